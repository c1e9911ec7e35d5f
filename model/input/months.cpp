#include "model/input/months.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <vector>

namespace entrepot::model {
namespace {

constexpr int months_in_year = 12;

std::string_view without_spaces(std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
    return text.substr(0, text.find_last_not_of(' ') + 1);
}

std::optional<int> month_numbered(std::string_view word) {
    int number = 0;
    const char* end = word.data() + word.size();
    const auto [stop, error] = std::from_chars(word.data(), end, number);
    if (error != std::errc() || stop != end || number < 1 || number > months_in_year) return std::nullopt;
    return number - 1;
}

std::optional<int> month_named(std::string_view word) {
    constexpr std::array<std::string_view, months_in_year> names{"january",   "february", "march",    "april",
                                                                 "may",       "june",     "july",     "august",
                                                                 "september", "october",  "november", "december"};
    for (int month = 0; month < months_in_year; ++month) {
        if (word.size() >= 3 && names.at(month).starts_with(word)) return month;
    }
    return std::nullopt;
}

/// In lower case, with commas between the parts and hyphens in the ranges.
std::string plain_months(std::string_view text) {
    std::string plain(text);
    for (char& letter : plain) {
        if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
        if (letter == ';') letter = ',';
    }
    for (const std::string_view dash : {"–", " to "}) {
        for (std::size_t at = plain.find(dash); at != std::string::npos; at = plain.find(dash, at))
            plain.replace(at, dash.size(), "-");
    }
    return plain;
}

}  // namespace

std::optional<Months> parse_months(std::string_view text) {
    Months months;
    if (text.empty()) return months;
    const std::string plain = plain_months(text);
    // Names and numbers do not mix, as 12-Oct is how a spreadsheet shows a date.
    const auto month = plain.find_first_of("0123456789") == std::string::npos ? month_named : month_numbered;
    for (std::size_t start = 0; start <= plain.size();) {
        const std::string_view part = std::string_view(plain).substr(start, plain.find(',', start) - start);
        start += part.size() + 1;
        const std::size_t dash = part.find('-');
        const auto first = month(without_spaces(part.substr(0, dash)));
        const auto last = dash == std::string_view::npos ? first : month(without_spaces(part.substr(dash + 1)));
        if (!first || !last) return std::nullopt;
        for (int each = *first; each != *last; each = (each + 1) % months_in_year) months.set(each);
        months.set(*last);
    }
    return months;
}

std::string months_text(Months months) {
    std::vector<std::string> parts;
    for (int month = 0; month < months_in_year; ++month) {
        if (!months[month]) continue;
        const int first = month;
        while (month + 1 < months_in_year && months[month + 1]) ++month;
        parts.push_back(first == month ? std::to_string(first + 1) : fmt::format("{}-{}", first + 1, month + 1));
    }
    return fmt::format("{}", fmt::join(parts, ","));
}

int days_in(Months months) {
    constexpr std::array<int, months_in_year> lengths{31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    int days = 0;
    for (int month = 0; month < months_in_year; ++month) days += months[month] ? lengths.at(month) : 0;
    return days;
}

}  // namespace entrepot::model
