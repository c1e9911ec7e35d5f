#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <chrono>
#include <cmath>
#include <tuple>
#include <vector>

#include "etl/files/spelling.hpp"
#include "etl/files/text.hpp"

namespace entrepot::etl::files {
namespace {

constexpr std::array<std::string_view, 12> month_names{"january",   "february", "march",    "april",
                                                       "may",       "june",     "july",     "august",
                                                       "september", "october",  "november", "december"};
constexpr std::array<std::string_view, 7> weekday_names{"monday", "tuesday",  "wednesday", "thursday",
                                                        "friday", "saturday", "sunday"};

/// The position of a name or its abbreviation, counted from 1; 0 if it is none of them.
template <std::size_t count>
int position_in(const std::array<std::string_view, count>& names, std::string_view word) {
    const auto found = std::find_if(names.begin(), names.end(), [&](auto name) { return name.starts_with(word); });
    return word.size() < 3 || found == names.end() ? 0 : static_cast<int>(found - names.begin()) + 1;
}

/// -1 unless the text is one to four digits.
int small_number(std::string_view digits) {
    int value = -1;
    if (digits.size() <= 4 && all_digits(digits)) std::from_chars(digits.begin(), digits.end(), value);
    return value;
}

std::string iso_date(int year, int month, int day) {
    if (year < 1000 || year > 9999 || month < 1 || month > 12 || day < 1 || day > 31) return "";
    if (!(std::chrono::year(year) / month / day).ok()) return "";
    return fmt::format("{}-{:02}-{:02}", year, month, day);
}

std::string date_of_parts(std::string_view year, int month, std::string_view day) {
    int full_year = small_number(year);
    if (year.size() == 2 && full_year >= 0) full_year += full_year < 70 ? 2000 : 1900;
    return day.size() > 2 ? "" : iso_date(full_year, month, small_number(day));
}

/// Cuts off " 14:30", "T14:30:00Z" and the like.
std::string_view without_time(std::string_view text) {
    const std::size_t colon = text.find(':');
    if (colon == std::string_view::npos || colon < 2) return text;
    const std::size_t before = text.find_last_not_of("0123456789", colon - 1);
    const bool is_time = before != std::string_view::npos && colon - before >= 2 && colon - before <= 3 &&
                         (text[before] == ' ' || text[before] == 't');
    return is_time ? text.substr(0, before) : text;
}

/// Runs of digits and of letters, without a weekday and the "th" of "4th". Empty if anything else is there.
std::vector<std::string_view> date_parts(std::string_view text) {
    std::vector<std::string_view> parts;
    for (std::size_t at = 0; at < text.size();) {
        const auto same_kind = is_digit(text[at]) ? is_digit : is_letter;
        const std::size_t end = std::find_if_not(text.begin() + at, text.end(), same_kind) - text.begin();
        if (end == at && std::string_view(" /.,-").find(text[at]) == std::string_view::npos) return {};
        const std::string_view part = text.substr(at, end - at);
        const bool ordinal = part == "st" || part == "nd" || part == "rd" || part == "th";
        if (!part.empty() && !ordinal && position_in(weekday_names, part) == 0) parts.push_back(part);
        at = std::max(end, at + 1);
    }
    return parts;
}

Readings both_ways(const std::string& date) {
    return {date, date};
}

Readings read_date_parts(std::string_view text, const std::vector<std::string_view>& parts) {
    const auto [a, b, c] = std::tuple(parts[0], parts[1], parts[2]);
    if (const int month = position_in(month_names, a)) return both_ways(date_of_parts(c, month, b));
    if (const int month = position_in(month_names, b)) {
        return both_ways(a.size() == 4 ? date_of_parts(a, month, c) : date_of_parts(c, month, a));
    }
    if (a.size() == 4) return both_ways(date_of_parts(a, small_number(b), c));
    if (c.size() == 2 && text.find('-') != std::string_view::npos) {
        return {.fault = "could start or end with its year; write the year in four digits"};
    }
    Readings readings{date_of_parts(c, small_number(b), a), date_of_parts(c, small_number(a), b)};
    // Countries that write dates with dots put the day first.
    if (text.find('.') != std::string_view::npos) readings.second.clear();
    return readings;
}

std::string with_plain_separators(std::string_view text) {
    std::string plain = ascii_lower(plain_forms(text));
    for (const std::string_view sign : {"年", "月", "日"}) {
        if (const std::size_t at = plain.find(sign); at != std::string::npos) plain.replace(at, sign.size(), " ");
    }
    return plain;
}

}  // namespace

Readings read_date(std::string_view text) {
    const std::string plain = with_plain_separators(text);
    const std::string_view date = without_time(plain);
    const auto parts = date_parts(date);
    Readings readings;
    if (parts.size() == 3) {
        readings = read_date_parts(date, parts);
    } else if (date.size() == 8 && all_digits(date) && (date.starts_with("19") || date.starts_with("20"))) {
        readings = both_ways(date_of_parts(date.substr(0, 4), small_number(date.substr(4, 2)), date.substr(6)));
    } else if (!parts.empty() && parts[0].size() == 5 && all_digits(parts[0])) {
        readings.fault = "is no spreadsheet's day number of the years 1990 to 2099; write it like 2027-04-30";
    }
    if (readings.first.empty() && readings.second.empty() && readings.fault.empty()) {
        readings.fault = "is not a date; write it like 2027-04-30";
    }
    return readings;
}

std::optional<std::string> date_of_serial(double serial, bool from_1904) {
    using namespace std::chrono;
    // Before day 61 the 1900 system counts a 29 February that never was.
    if (!(serial >= (from_1904 ? 1 : 61) && serial < 2'950'000)) return std::nullopt;
    const sys_days zero = from_1904 ? sys_days(1904y / 1 / 1) : sys_days(1899y / 12 / 30);
    const year_month_day date(zero + days(static_cast<int>(std::floor(serial + 1e-9))));
    return iso_date(static_cast<int>(date.year()), static_cast<int>(static_cast<unsigned>(date.month())),
                    static_cast<int>(static_cast<unsigned>(date.day())));
}

std::optional<std::string> date_of_day_number(std::string_view text, bool from_1904) {
    const bool has_time = text.size() > 6 && (text[5] == '.' || text[5] == ',') && all_digits(text.substr(6));
    if ((text.size() != 5 && !has_time) || !all_digits(text.substr(0, 5))) return std::nullopt;
    const auto date = date_of_serial(small_number(text.substr(0, 4)) * 10 + (text[4] - '0'), from_1904);
    return date && *date >= "1990" && *date < "2100" ? date : std::nullopt;
}

}  // namespace entrepot::etl::files
