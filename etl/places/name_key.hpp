#pragma once

#include <string>
#include <string_view>

namespace entrepot::etl::places {

/// The words of a name in lower case, without accents or punctuation, and with one space between them.
[[nodiscard]] std::string plain_words(std::string_view name);

/// What the usual spellings of a name have in common: "St. Étienne" and "SAINT-ETIENNE" have the same key.
[[nodiscard]] std::string name_key(std::string_view name);

/// Whether one key is a few slips of the keyboard from another: one for each four letters, and at most three.
[[nodiscard]] bool is_near_miss(std::string_view key, std::string_view other);

}  // namespace entrepot::etl::places
