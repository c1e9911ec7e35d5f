#include "etl/files/text.hpp"

#include <fmt/core.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <memory>

#include "model/input/table.hpp"

namespace entrepot::etl::files {
namespace {

constexpr std::array<std::string_view, 8> wide_spaces{"\u00a0", "\u2007", "\u2009", "\u200b",
                                                      "\u202f", "\u2060", "\u3000", "\ufeff"};

bool is_high(char c) {
    return static_cast<unsigned char>(c) >= 0x80;
}

bool is_ascii_space(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

std::size_t leading_space(std::string_view text) {
    if (text.empty()) return 0;
    if (!is_high(text.front())) return is_ascii_space(text.front()) ? 1 : 0;
    for (const std::string_view space : wide_spaces) {
        if (text.starts_with(space)) return space.size();
    }
    return 0;
}

std::size_t trailing_space(std::string_view text) {
    if (text.empty()) return 0;
    if (!is_high(text.back())) return is_ascii_space(text.back()) ? 1 : 0;
    for (const std::string_view space : wide_spaces) {
        if (text.ends_with(space)) return space.size();
    }
    return 0;
}

const utf8proc_uint8_t* utf8_bytes(std::string_view text) {
    return reinterpret_cast<const utf8proc_uint8_t*>(text.data());
}

std::string normalised(std::string_view text, int options) {
    if (is_ascii(text)) return std::string(text);
    utf8proc_uint8_t* mapped = nullptr;
    const auto length = utf8proc_map(utf8_bytes(text), static_cast<utf8proc_ssize_t>(text.size()), &mapped,
                                     static_cast<utf8proc_option_t>(options | UTF8PROC_STABLE | UTF8PROC_COMPOSE));
    const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> owner(mapped, &std::free);
    if (length < 0) return std::string(text);
    return {reinterpret_cast<const char*>(mapped), static_cast<std::size_t>(length)};
}

bool looks_like_formula(std::string_view text) {
    if (text.empty() || text == "-") return false;
    if (text.front() == '-') return !model::parse_number(text);
    return text.front() == '=' || text.front() == '+' || text.front() == '@';
}

bool needs_closing_mark(std::string_view text) {
    return text.ends_with('\'') || trailing_space(text) > 0;
}

std::string marked(std::string_view text) {
    return fmt::format("'{}{}", text, needs_closing_mark(text) ? "'" : "");
}

/// The text that `marked` would have made this from.
std::optional<std::string_view> inside_marks(std::string_view text) {
    if (text.size() < 2 || text.front() != '\'') return std::nullopt;
    text.remove_prefix(1);
    if (!needs_closing_mark(text)) return text;
    if (!text.ends_with('\'')) return std::nullopt;
    text.remove_suffix(1);
    return needs_closing_mark(text) ? std::optional(text) : std::nullopt;
}

/// Text that looks guarded needs a guard of its own. "'s-Hertogenbosch" does not, and is left as it is.
bool needs_guard(std::string_view text) {
    for (std::optional<std::string_view> rest = text; rest; rest = inside_marks(*rest)) {
        if (looks_like_formula(*rest) || trim(*rest).size() != rest->size()) return true;
    }
    return false;
}

}  // namespace

bool is_ascii(std::string_view text) {
    return std::none_of(text.begin(), text.end(), is_high);
}

bool all_digits(std::string_view text) {
    return !text.empty() && std::all_of(text.begin(), text.end(), is_digit);
}

std::string ascii_lower(std::string_view text) {
    std::string lower(text);
    for (char& c : lower) {
        if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
    }
    return lower;
}

bool is_among(std::string_view word, std::string_view spaced_words) {
    if (word.empty() || word.find(' ') != std::string_view::npos) return false;
    for (std::size_t at = 1; (at = spaced_words.find(word, at)) != std::string_view::npos; ++at) {
        if (spaced_words[at - 1] == ' ' && spaced_words[at + word.size()] == ' ') return true;
    }
    return false;
}

std::string count_of(std::size_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::size_t count_line_ends(std::string_view text) {
    std::size_t count = 0;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (text[at] == '\r' || (text[at] == '\n' && (at == 0 || text[at - 1] != '\r'))) ++count;
    }
    return count;
}

std::optional<std::size_t> first_bad_utf8(std::string_view bytes) {
    for (std::size_t at = 0; at < bytes.size();) {
        if (!is_high(bytes[at])) {
            ++at;
            continue;
        }
        utf8proc_int32_t character = 0;
        const auto length =
            utf8proc_iterate(utf8_bytes(bytes) + at, static_cast<utf8proc_ssize_t>(bytes.size() - at), &character);
        if (length <= 0) return at;
        at += length;
    }
    return std::nullopt;
}

std::string_view trim(std::string_view text) {
    while (const std::size_t length = leading_space(text)) text.remove_prefix(length);
    while (const std::size_t length = trailing_space(text)) text.remove_suffix(length);
    return text;
}

std::string composed(std::string_view text) {
    return normalised(text, 0);
}

std::string case_folded(std::string_view text) {
    return is_ascii(text) ? ascii_lower(text) : normalised(text, UTF8PROC_CASEFOLD);
}

std::string plain_forms(std::string_view text) {
    return normalised(text, UTF8PROC_COMPAT);
}

std::string excerpt(std::string_view text) {
    std::string shown;
    while (!text.empty() && shown.size() < 120) {
        utf8proc_int32_t character = 0;
        const auto length = utf8proc_iterate(utf8_bytes(text), static_cast<utf8proc_ssize_t>(text.size()), &character);
        if (length > 0 && character >= ' ' && character != 0x7F) {
            shown += text.substr(0, length);
            text.remove_prefix(length);
        } else {
            shown += fmt::format("\\x{:02x}", static_cast<unsigned char>(text.front()));
            text.remove_prefix(1);
        }
    }
    return text.empty() ? shown : shown + "...";
}

std::string guard_text(std::string_view text) {
    return needs_guard(text) ? marked(text) : std::string(text);
}

std::string_view unguard_text(std::string_view text) {
    const auto inside = inside_marks(text);
    return inside && needs_guard(*inside) ? *inside : text;
}

std::string guard_sheet_text(std::string_view text) {
    return unguard_text(trim(text)) == text ? std::string(text) : marked(text);
}

}  // namespace entrepot::etl::files
