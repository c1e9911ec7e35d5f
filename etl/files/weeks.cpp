#include "etl/files/weeks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <optional>

#include "etl/files/spelling.hpp"
#include "etl/files/text.hpp"

namespace entrepot::etl::files {
namespace {

constexpr std::size_t longest_heading = 40;

/// The runs of letters and of digits, in lower case.
std::vector<std::string> runs_of(std::string_view heading) {
    std::vector<std::string> runs;
    const std::string text = ascii_lower(plain_forms(heading.substr(0, longest_heading)));
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (!is_letter(text[at]) && !is_digit(text[at])) continue;
        const bool goes_on = at > 0 && (is_digit(text[at]) ? is_digit(text[at - 1]) : is_letter(text[at - 1]));
        if (!goes_on) runs.emplace_back();
        runs.back() += text[at];
    }
    return runs;
}

/// The number that goes with one of these words, in a heading that has nothing else but a year.
std::optional<int> number_with(std::string_view heading, std::string_view words, int largest) {
    std::vector<std::string> runs = runs_of(heading);
    std::erase_if(runs, [](const std::string& run) { return run == "fy" || run == "cy"; });
    const auto word = std::ranges::find_if(runs, [&](const std::string& run) { return is_among(run, words); });
    if (word == runs.end() || runs.size() < 2 || runs.size() > 3) return std::nullopt;
    // The number follows its word, but for 3Q and 3Q27.
    const bool comes_first = word + 1 == runs.end() || (word != runs.begin() && runs.front().size() == 1);
    const auto number = comes_first ? word - 1 : word + 1;
    for (auto run = runs.begin(); run != runs.end(); ++run) {
        const bool fits = run == number ? run->size() <= 2 : run->size() == 2 || run->size() == 4;
        if (run != word && !(fits && all_digits(*run))) return std::nullopt;
    }
    const int value = std::stoi(*number);
    return value >= 1 && value <= largest ? std::optional(value) : std::nullopt;
}

std::vector<std::string> numbered(std::span<const std::string> headings, std::string_view noun, std::string_view words,
                                  int largest) {
    std::vector<std::string> labels(headings.size());
    std::size_t count = 0;
    for (std::size_t at = 0; at < headings.size(); ++at) {
        const std::optional<int> number = number_with(headings[at], words, largest);
        if (!number) continue;
        labels[at] = fmt::format("{} {}", noun, *number);
        ++count;
    }
    return count < 2 ? std::vector<std::string>() : labels;
}

/// Empty unless the heading is a date, perhaps after words such as "Week of".
std::string date_in(std::string_view heading, bool day_first) {
    const std::string lower = ascii_lower(heading.substr(0, longest_heading));
    std::string_view text = lower;
    for (const std::string_view start : {"week of", "week ending", "week starting", "week commencing", "w/c", "w/e"}) {
        if (text.starts_with(start)) text = trim(text.substr(start.size()));
    }
    if (const auto date = date_of_day_number(text, false)) return *date;
    const Readings readings = read_date(text);
    return day_first ? readings.first : readings.second;
}

int day_count(const std::string& date) {
    const auto part = [&](std::size_t start, std::size_t length) { return std::stoi(date.substr(start, length)); };
    const std::chrono::sys_days day = std::chrono::year(part(0, 4)) / part(5, 2) / part(8, 2);
    return static_cast<int>(day.time_since_epoch().count());
}

}  // namespace

std::vector<std::string> read_dated_weeks(std::span<const std::string> headings) {
    for (const bool day_first : {true, false}) {
        std::vector<std::string> labels(headings.size());
        std::vector<int> days;
        bool is_weekly = true;
        for (std::size_t at = 0; at < headings.size() && is_weekly; ++at) {
            const std::string date = date_in(headings[at], day_first);
            if (date.empty()) {
                is_weekly = date_in(headings[at], !day_first).empty();
                continue;
            }
            labels[at] = "week " + date;
            days.push_back(day_count(date));
            if (days.size() < 2) continue;
            const int step = days.back() - days[days.size() - 2];
            is_weekly = std::abs(step) == 7 && step == days[1] - days[0];
        }
        if (is_weekly && days.size() > 1) return labels;
    }
    return {};
}

std::vector<std::string> read_numbered_weeks(std::span<const std::string> headings) {
    return numbered(headings, "week", " w wk week cw kw ww ", 53);
}

std::vector<std::string> read_quarters(std::span<const std::string> headings) {
    return numbered(headings, "quarter", " q qtr quarter ", 4);
}

}  // namespace entrepot::etl::files
