#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace entrepot::etl::files {

/// A name without its letter case, spaces and punctuation: "Weight (kg)" and "weight_kg" both give "weightkg".
[[nodiscard]] std::string name_key(std::string_view name);

/// In lower case. A capital after a small letter starts a word too.
[[nodiscard]] std::vector<std::string> words_of(std::string_view name);

/// Whether a name is probably meant as the known one: a slip of typing, an abbreviation, or more or fewer words.
[[nodiscard]] bool looks_like(std::string_view name, std::string_view known);

/// Whether a name is the known one but for a slip of typing or a plural.
[[nodiscard]] bool is_misspelling(std::string_view name, std::string_view known);

/// Whether two names differ only in spelling, in abbreviations, and in words such as "per" that tell nothing.
[[nodiscard]] bool has_same_words(std::string_view name, std::string_view known);

/// The last word that tells something and that the known name lacks, as "stone" in weight_stone. Empty if none does.
[[nodiscard]] std::string extra_word(std::string_view name, std::string_view known);

/// Whether a name gives a unit that the known one does not, as weight_lb does beside weight_kg.
[[nodiscard]] bool has_other_unit(std::string_view name, std::string_view known);

/// The known name that is most like this one. There must be at least one.
[[nodiscard]] std::string_view nearest_name(std::string_view name, std::span<const std::string_view> known);

}  // namespace entrepot::etl::files
