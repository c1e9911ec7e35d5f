#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace entrepot::etl::files {

[[nodiscard]] constexpr bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

[[nodiscard]] constexpr bool is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

[[nodiscard]] bool is_ascii(std::string_view text);
[[nodiscard]] bool all_digits(std::string_view text);
[[nodiscard]] std::string ascii_lower(std::string_view text);

/// Whether a word is in a list that has a space before and after each: " kg km ".
[[nodiscard]] bool is_among(std::string_view word, std::string_view spaced_words);

/// "1 line" or "2 lines".
[[nodiscard]] std::string count_of(std::size_t count, std::string_view noun);

/// CR, LF and CR LF each count once.
[[nodiscard]] std::size_t count_line_ends(std::string_view text);

/// The offset of the first byte that is not part of a UTF-8 character.
[[nodiscard]] std::optional<std::size_t> first_bad_utf8(std::string_view bytes);

/// Without the spaces at either end, no-break and zero-width ones included.
[[nodiscard]] std::string_view trim(std::string_view text);

/// Accents joined to their letters (NFC), so that texts which look the same compare the same.
[[nodiscard]] std::string composed(std::string_view text);

/// Composed, and without letter case in any script.
[[nodiscard]] std::string case_folded(std::string_view text);

/// Full-width, no-break and superscript characters replaced by their plain forms (NFKC).
[[nodiscard]] std::string plain_forms(std::string_view text);

/// The start of a text for a message, with control characters and bytes that are not UTF-8 written as \x1b.
[[nodiscard]] std::string excerpt(std::string_view text);

/// Text for a CSV cell. What a spreadsheet would run as a formula, or an import would trim, gets an apostrophe.
[[nodiscard]] std::string guard_text(std::string_view text);

/// Undoes guard_text, and leaves any other text alone.
[[nodiscard]] std::string_view unguard_text(std::string_view text);

/// As guard_text, for a workbook's text cell, which is never run.
[[nodiscard]] std::string guard_sheet_text(std::string_view text);

}  // namespace entrepot::etl::files
