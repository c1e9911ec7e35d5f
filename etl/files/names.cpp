#include "etl/files/names.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "etl/files/text.hpp"

namespace entrepot::etl::files {
namespace {

// Longer texts are no names, and comparing them would only take time.
constexpr std::size_t longest_name = 200;

bool in_word(char c) {
    return is_letter(c) || is_digit(c) || static_cast<unsigned char>(c) >= 0x80;
}

/// The catalog's word, for the other words that planners use for the same thing.
std::string_view usual_word(std::string_view word) {
    if (word == "throughput") return "capacity";
    if (word == "sigma" || word == "sd" || word == "deviation") return "std";
    if (word == "average" || word == "avg") return "mean";
    return word == "mass" ? "weight" : word;
}

/// The words that tell one column from another.
std::vector<std::string> telling_words(std::string_view name) {
    static constexpr std::array<std::string_view, 15> fillers{
        "per", "year", "day", "days", "unit", "units", "max", "in", "of", "a", "the", "kg", "m3", "tonnes", "use"};
    std::vector<std::string> words = words_of(name);
    std::erase_if(words, [](const std::string& word) {
        return word.empty() || std::find(fillers.begin(), fillers.end(), word) != fillers.end();
    });
    for (std::string& word : words) word = std::string(usual_word(word));
    return words;
}

/// Insertions, deletions, changes and swaps of neighbours.
std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::vector<std::size_t>> cost(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
    for (std::size_t i = 0; i <= a.size(); ++i) {
        for (std::size_t j = 0; j <= b.size(); ++j) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            const std::size_t change = a[i - 1] == b[j - 1] ? 0 : 1;
            cost[i][j] = std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1, cost[i - 1][j - 1] + change});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
            }
        }
    }
    return cost[a.size()][b.size()];
}

/// "lat" and "lng" for latitude and longitude, "qty" for quantity.
bool abbreviates(std::string_view brief, std::string_view word) {
    if (brief.size() < 3 || brief.front() != word.front()) return false;
    if (word.starts_with(brief)) return true;
    if (brief.find_first_of("aeiou", 1) != std::string_view::npos) return false;
    std::size_t matched = 0;
    for (const char c : word) matched += matched < brief.size() && c == brief[matched] ? 1 : 0;
    return matched == brief.size();
}

bool has_all_words(const std::vector<std::string>& words, const std::vector<std::string>& wanted) {
    return !wanted.empty() && std::all_of(wanted.begin(), wanted.end(), [&](const std::string& one) {
        return std::any_of(words.begin(), words.end(), [&](const std::string& word) {
            return abbreviates(word, one) || abbreviates(one, word) || is_misspelling(word, one);
        });
    });
}

}  // namespace

std::vector<std::string> words_of(std::string_view name) {
    const std::string plain = plain_forms(name.substr(0, longest_name));
    std::vector<std::string> words(1);
    for (std::size_t at = 0; at < plain.size(); ++at) {
        const bool hump = at > 0 && plain[at] >= 'A' && plain[at] <= 'Z' && plain[at - 1] >= 'a';
        if (!in_word(plain[at]) || hump) words.emplace_back();
        if (in_word(plain[at])) words.back() += ascii_lower({&plain[at], 1});
    }
    return words;
}

std::string name_key(std::string_view name) {
    std::string key = ascii_lower(plain_forms(trim(name)));
    std::erase_if(key, [](char c) { return !in_word(c); });
    return key;
}

bool is_misspelling(std::string_view name, std::string_view known) {
    const std::string key = name_key(name.substr(0, longest_name));
    const std::string known_key = name_key(known);
    // The allowance grows with length, so that "state" is not taken for "status".
    const std::size_t size = known_key.size();
    return edit_distance(key, known_key) <= (size < 3 ? 0U : size < 8 ? 1U : size < 13 ? 2U : 3U);
}

bool looks_like(std::string_view name, std::string_view known) {
    const auto words = telling_words(name);
    const auto known_words = telling_words(known);
    return is_misspelling(name, known) || has_all_words(words, known_words) || has_all_words(known_words, words);
}

bool has_same_words(std::string_view name, std::string_view known) {
    const auto words = telling_words(name);
    const auto known_words = telling_words(known);
    return is_misspelling(name, known) || (has_all_words(words, known_words) && has_all_words(known_words, words));
}

std::string extra_word(std::string_view name, std::string_view known) {
    if (is_misspelling(name, known)) return "";
    const auto known_words = telling_words(known);
    const auto words = telling_words(name);
    // A unit comes last.
    const auto extra = std::find_if(words.rbegin(), words.rend(),
                                    [&](const std::string& word) { return !has_all_words(known_words, {word}); });
    return extra == words.rend() ? "" : *extra;
}

bool has_other_unit(std::string_view name, std::string_view known) {
    static constexpr std::array<std::string_view, 24> units{
        "hour", "day",   "daily", "week", "weekly", "month", "monthly", "year", "yearly", "annual", "g",      "kg",
        "lb",   "pound", "oz",    "ton",  "tonne",  "km",    "mi",      "mile", "ft3",    "litre",  "pallet", "case"};
    const auto unit_of = [](std::string word) {
        if (word.ends_with('s')) word.pop_back();
        if (std::ranges::find(units, word) == units.end()) return std::string();
        if (word == "yearly" || word == "annual") return std::string("year");
        return word == "daily" ? "day" : word;
    };
    std::vector<std::string> known_units{""};
    for (const std::string& word : words_of(known)) known_units.push_back(unit_of(word));
    return std::ranges::any_of(words_of(name), [&](const std::string& word) {
        return std::ranges::find(known_units, unit_of(word)) == known_units.end();
    });
}

std::string_view nearest_name(std::string_view name, std::span<const std::string_view> known) {
    const std::string key = name_key(name.substr(0, longest_name));
    const auto remoteness = [&](std::string_view other) {
        const std::string other_key = name_key(other);
        const double share = static_cast<double>(edit_distance(key, other_key)) /
                             static_cast<double>(std::max(key.size(), other_key.size()));
        return (looks_like(name, other) ? 0 : 1) + share;
    };
    return *std::min_element(known.begin(), known.end(),
                             [&](std::string_view a, std::string_view b) { return remoteness(a) < remoteness(b); });
}

}  // namespace entrepot::etl::files
