#include "etl/places/name_key.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <unordered_map>
#include <vector>

namespace entrepot::etl::places {
namespace {

char plain_ascii(int letter) {
    if (letter >= 'A' && letter <= 'Z') return static_cast<char>(letter - 'A' + 'a');
    return (letter >= 'a' && letter <= 'z') || (letter >= '0' && letter <= '9') ? static_cast<char>(letter) : ' ';
}

/// A character without its accents, or a space for one that is no letter.
std::string plain_character(utf8proc_int32_t character) {
    // Unicode does not take these apart.
    static const std::unordered_map<utf8proc_int32_t, std::string_view> whole{
        {U'ł', "l"}, {U'ø', "o"}, {U'đ', "d"}, {U'ð', "d"}, {U'æ', "ae"}, {U'œ', "oe"}, {U'ı', "i"}, {U'þ', "th"}};
    constexpr auto options =
        static_cast<utf8proc_option_t>(UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD | UTF8PROC_STRIPMARK);
    std::array<utf8proc_int32_t, 32> parts{};
    const utf8proc_ssize_t count = utf8proc_decompose_char(character, parts.data(), parts.size(), options, nullptr);
    std::string plain;
    for (utf8proc_ssize_t index = 0; index < std::min(count, std::ssize(parts)); ++index) {
        const utf8proc_int32_t part = parts[index];
        const utf8proc_category_t category = utf8proc_category(part);
        if (part < 128) {
            plain += plain_ascii(part);
        } else if (const auto found = whole.find(part); found != whole.end()) {
            plain += found->second;
        } else if (category > UTF8PROC_CATEGORY_NO || category == UTF8PROC_CATEGORY_LM) {
            plain += ' ';
        } else {
            std::array<utf8proc_uint8_t, 4> bytes{};
            plain.append(bytes.begin(), bytes.begin() + utf8proc_encode_char(part, bytes.data()));
        }
    }
    return plain;
}

std::string_view short_form(std::string_view word, bool is_last) {
    using Form = std::pair<std::string_view, std::string_view>;
    static constexpr std::array<Form, 2> endings{{{"township", "twp"}, {"heights", "hts"}}};
    static constexpr std::array<Form, 11> beginnings{{{"saint", "st"},
                                                      {"sainte", "st"},
                                                      {"ste", "st"},
                                                      {"sankt", "st"},
                                                      {"sint", "st"},
                                                      {"fort", "ft"},
                                                      {"mount", "mt"},
                                                      {"north", "n"},
                                                      {"south", "s"},
                                                      {"east", "e"},
                                                      {"west", "w"}}};
    for (const auto& [full, brief] : endings) {
        if (word == full) return brief;
    }
    if (is_last) return word;
    for (const auto& [full, brief] : beginnings) {
        if (word == full) return brief;
    }
    return word;
}

}  // namespace

std::string plain_words(std::string_view name) {
    thread_local std::unordered_map<utf8proc_int32_t, std::string> known;
    std::string words;
    const auto add = [&](char letter) {
        if (letter != ' ' || (!words.empty() && words.back() != ' ')) words += letter;
    };
    while (!name.empty()) {
        utf8proc_int32_t character = static_cast<unsigned char>(name.front());
        utf8proc_ssize_t length = 1;
        if (character < 128) {
            add(plain_ascii(character));
        } else if (length = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(name.data()), std::ssize(name),
                                             &character);
                   length > 0) {
            const auto [entry, is_new] = known.try_emplace(character);
            if (is_new) entry->second = plain_character(character);
            for (const char letter : entry->second) add(letter);
        }
        name.remove_prefix(std::max<utf8proc_ssize_t>(length, 1));
    }
    if (words.ends_with(' ')) words.pop_back();
    return words;
}

std::string name_key(std::string_view name) {
    std::string words = plain_words(name);
    if (words.find(' ') == std::string::npos) return words;
    std::string key;
    for (std::string_view rest = words; !rest.empty();) {
        const std::string_view word = rest.substr(0, rest.find(' '));
        rest.remove_prefix(std::min(word.size() + 1, rest.size()));
        key += short_form(word, rest.empty());
    }
    return key;
}

bool is_near_miss(std::string_view key, std::string_view other) {
    const std::size_t allowed = std::min<std::size_t>(3, (key.size() + 2) / 4);
    if (key.size() > other.size() + allowed || other.size() > key.size() + allowed) return false;
    std::vector<std::size_t> edits(other.size() + 1);  // a row of Levenshtein's table
    std::iota(edits.begin(), edits.end(), 0);
    for (const char letter : key) {
        std::size_t diagonal = edits[0]++;
        for (std::size_t at = 1; at < edits.size(); ++at) {
            const std::size_t replaced = diagonal + (letter == other[at - 1] ? 0 : 1);
            diagonal = edits[at];
            edits[at] = std::min({replaced, edits[at] + 1, edits[at - 1] + 1});
        }
    }
    return edits.back() <= allowed;
}

}  // namespace entrepot::etl::places
