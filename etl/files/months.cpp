#include "etl/files/months.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "etl/files/text.hpp"

namespace entrepot::etl::files {
namespace {

constexpr std::array<double, 12> days_in_month{31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
constexpr std::array<std::string_view, 12> month_labels{"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                                                        "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};

/// From 0.
std::size_t month_of_year(std::string_view month) {
    return (month[5] - '0') * 10 + (month[6] - '0') - 1;
}

/// Of a numbered week or a quarter.
int number_in(const std::string& label) {
    return std::stoi(label.substr(label.find(' ')));
}

/// One customer's demand for one product, by month in the order of the columns.
struct MonthlySeries {
    std::size_t first_row = 0;
    std::vector<double> units;

    /// These three are per day, given the days of each month.
    [[nodiscard]] double mean(const std::vector<double>& days) const {
        return std::accumulate(units.begin(), units.end(), 0.0) / std::accumulate(days.begin(), days.end(), 0.0);
    }

    [[nodiscard]] double deviation(const std::vector<double>& days) const {
        const double rate = mean(days);
        double squares = 0;
        for (std::size_t at = 0; at < units.size(); ++at)
            squares += std::pow(units[at] / days[at] - rate, 2) * days[at];
        return root_mean(squares, rate);
    }

    /// From the changes between neighbouring months, in which a season shows little.
    [[nodiscard]] double deviation_without_season(const std::vector<double>& days) const {
        double squares = 0;
        for (std::size_t at = 1; at < units.size(); ++at) {
            const double change = units[at] / days[at] - units[at - 1] / days[at - 1];
            squares += change * change / (1 / days[at] + 1 / days[at - 1]);
        }
        return root_mean(squares, mean(days));
    }

    /// Rounding is no deviation.
    [[nodiscard]] double root_mean(double squares, double rate) const {
        const double root = std::sqrt(squares / (units.size() - 1));
        return root < 1e-12 * rate ? 0 : root;
    }
};

/// Which days have demand is known only if all of them have.
std::vector<double> days_of_months(const std::vector<std::string>& months, double days_per_year) {
    const std::string_view span = span_of(months.front());
    std::vector<double> days(months.size(), days_per_year / (span == "week" ? 365.0 / 7 : span == "quarter" ? 4 : 12));
    if (span != "month") return days;
    for (std::size_t at = 0; at < months.size() && days_per_year == 365; ++at) {
        const std::size_t month = month_of_year(months[at]);
        const int year = std::stoi(months[at].substr(0, 4));
        const bool is_leap = year > 0 && year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
        days[at] = days_in_month[month] + (month == 1 && is_leap ? 1 : 0);
    }
    return days;
}

int month_number(std::string_view month) {
    return std::stoi(std::string(month.substr(0, 4))) * 12 + static_cast<int>(month_of_year(month));
}

std::string month_label(const std::string& month) {
    return month.starts_with("0000") ? std::string(month_labels[month_of_year(month)]) : month;
}

/// A line is a series of its own, so that a pair that is on two lines is reported as any repeated key is.
std::vector<MonthlySeries> series_of(const TablePart& monthly) {
    std::vector<MonthlySeries> series;
    for (std::size_t row = 0; row < monthly.table.size(); ++row) {
        if (row == 0 || monthly.findings.line_of(row) != monthly.findings.line_of(row - 1)) series.push_back({row});
        series.back().units.push_back(monthly.table.number(row, "quantity").value_or(0));
    }
    return series;
}

/// Months at either end that are blank in every row have most likely not come yet. Returns the others.
std::vector<std::string> trim_blank_months(TablePart& monthly, std::vector<MonthlySeries>& all) {
    const std::size_t count = all.front().units.size();
    std::size_t first = count;
    std::size_t end = 0;
    for (const MonthlySeries& series : all) {
        for (std::size_t at = 0; at < series.units.size(); ++at) {
            if (monthly.table.cell(series.first_row + at, "quantity").empty()) continue;
            first = std::min(first, at);
            end = std::max(end, at + 1);
        }
    }
    std::vector<std::string> months;
    std::vector<std::string> blank;
    for (std::size_t at = 0; at < count; ++at) {
        const std::string month(monthly.table.cell(at, "month"));
        if (at >= first && at < end) months.push_back(month);
        if (at < first || at >= end) blank.push_back(month_label(month));
    }
    if (blank.empty() || months.empty()) return months;
    for (MonthlySeries& series : all) {
        series.units.resize(end);
        series.units.erase(series.units.begin(), series.units.begin() + first);
    }
    monthly.findings.doubt_line(0, fmt::format("has no figures for {}, so the mean is that of the other {}s. Remove "
                                               "such a column, or write 0 in it if nothing is sold then",
                                               fmt::join(blank, ", "), span_of(months.front())));
    return months;
}

std::size_t add_demand_row(TablePart& part, const TablePart& monthly, const MonthlySeries& series, double mean,
                           double deviation) {
    const std::size_t row = part.table.add_row();
    part.findings.note_row(monthly.findings.line_of(series.first_row));
    for (const std::string_view key : {"customer", "product"})
        part.table.set(row, key, monthly.table.cell(series.first_row, key));
    part.table.set(row, "mean_per_day", format_converted(mean));
    part.table.set(row, "std_per_day", format_converted(deviation));
    return row;
}

void add_month_periods(const TablePart& monthly, const std::vector<std::string>& months,
                       const std::vector<MonthlySeries>& all, double days_per_year, TableParts& parts) {
    TablePart& periods = add_part_beside(parts, monthly, *model::find_table("periods"));
    TablePart& demand = add_part_beside(parts, monthly, *model::find_table("period_demand"));
    const std::vector<double> lengths = days_of_months(months, days_per_year);
    const std::string_view span = span_of(months.front());
    const bool has_months = span == "month";
    for (std::size_t season = 0; season < (has_months ? month_labels.size() : 4); ++season) {
        std::vector<std::size_t> columns;
        for (std::size_t at = 0; at < months.size(); ++at) {
            if ((has_months ? month_of_year(months[at]) : number_in(months[at]) - 1) == season) columns.push_back(at);
        }
        if (columns.empty()) continue;
        // A company's quarters need not be the calendar's.
        const std::string name = has_months ? std::string(month_labels[season]) : fmt::format("Q{}", season + 1);
        const double weight = has_months ? days_in_month[season] : 365.0 / 4;
        const std::size_t period = periods.table.add_row();
        periods.findings.note_row(0);
        periods.table.set(period, "period", name);
        periods.table.set(period, "weight", model::format_number(weight));
        double days = 0;
        for (const std::size_t at : columns) days += days_per_year == 365 ? lengths[at] : weight * days_per_year / 365;
        for (const MonthlySeries& series : all) {
            double units = 0;
            for (const std::size_t at : columns) units += series.units[at];
            const double deviation = units > 0 ? series.deviation_without_season(lengths) : 0;
            demand.table.set(add_demand_row(demand, monthly, series, units / days, deviation), "period", name);
        }
    }
    periods.findings.note(0, fmt::format("made {0}, one for each {1} and weighted by its days. Their deviation comes "
                                         "from the changes between neighbouring {1}s",
                                         count_of(periods.table.size(), "period"), span));
}

/// 1 if the second label comes just after the first, and -1 if just before.
int step_between(const std::string& from, const std::string& to) {
    const std::string_view span = span_of(to);
    // Weeks with dates are labelled only if they are in step.
    if (span == "week" && to.find('-') != std::string::npos) return to > from ? 1 : -1;
    const int step = span == "month" ? month_number(to) - month_number(from) : number_in(to) - number_in(from);
    const int size = std::abs(step);
    const bool turns_year = span == "month"  ? to.starts_with("0000") && size == 11
                            : span == "week" ? size >= 51 && std::min(number_in(from), number_in(to)) == 1
                                             : size == 3;
    return turns_year ? -step / size : step;
}

}  // namespace

std::optional<std::string> read_month(std::string_view heading) {
    if (heading.size() < 3 || heading.size() > 30) return std::nullopt;
    const std::string text(heading);
    const auto month_in = [](const std::string& date) -> std::optional<std::string> {
        const Readings readings = read_date(date);
        // Of 01/03/2027, the reading that is the first of a month.
        const std::string& day =
            readings.first.empty() || readings.second.ends_with("-01") ? readings.second : readings.first;
        return day.empty() ? std::nullopt : std::optional(day.substr(0, 7));
    };
    if (std::ranges::none_of(text, is_digit)) {
        const auto month = month_in("1 " + text + " 2000");
        return month ? std::optional("0000" + month->substr(4)) : std::nullopt;
    }
    if (text.size() == 6 && all_digits(text)) return month_in(text + "01");
    if (const auto date = date_of_day_number(text, false))
        return date->ends_with("-01") ? std::optional(date->substr(0, 7)) : std::nullopt;
    if (auto month = month_in(text)) return month;
    if (all_digits(text.substr(0, 4))) return month_in(text + "-01");
    if (is_letter(text.front())) return month_in("1 " + text);
    const bool ends_in_year = text.size() > 4 && all_digits(text.substr(text.size() - 4));
    return ends_in_year ? month_in("1." + text) : std::nullopt;
}

std::string_view span_of(std::string_view label) {
    return label.starts_with("week") ? "week" : label.starts_with("quarter") ? "quarter" : "month";
}

void check_months(const std::vector<std::string>& months, const std::vector<std::string>& headings, std::size_t line) {
    for (std::size_t at = 1; at < months.size(); ++at) {
        const int step = step_between(months[at - 1], months[at]);
        if (std::abs(step) == 1 && step == step_between(months[0], months[1])) continue;
        throw Unreadable(fmt::format("has the column \"{}\" after \"{}\"; across the top, each month, week or quarter "
                                     "needs one column, in order. Head quarters Q1 to Q4",
                                     excerpt(headings[at]), excerpt(headings[at - 1])),
                         line);
    }
}

const model::TableSpec& monthly_demand_columns() {
    static const model::TableSpec spec = [] {
        const model::TableSpec& demand = *model::find_table("demand");
        return model::TableSpec{"demand",
                                "",
                                3,
                                {demand.columns[0],
                                 demand.columns[1],
                                 {"month", model::ValueType::text},
                                 {"quantity", model::ValueType::number, "Units in the month"}}};
    }();
    return spec;
}

void summarise_months(TablePart& monthly, double days_per_year, bool as_periods, TableParts& parts) {
    if (monthly.findings.incomplete() || monthly.table.empty()) return;
    std::vector<MonthlySeries> all = series_of(monthly);
    const std::vector<std::string> months = trim_blank_months(monthly, all);
    const std::string span(span_of(monthly.table.cell(0, "month")));
    if (months.size() < 2) {
        return monthly.findings.at_line(
            model::Severity::error, 0,
            fmt::format("has figures for fewer than two {0}s; head a single {0} mean_per_{0}", span));
    }
    if (as_periods && span == "week") {
        return monthly.findings.at_line(model::Severity::error, 0,
                                        "has weeks across the top, but --months periods needs months or quarters");
    }

    const std::vector<double> days = days_of_months(months, days_per_year);
    const std::string length = days_per_year == 365 && span == "month" ? "has its days of the calendar"
                                                                       : fmt::format("is {:.4g} days", days[0]);
    TablePart& demand = add_part_beside(parts, monthly, *model::find_table("demand"));
    for (const MonthlySeries& series : all)
        add_demand_row(demand, monthly, series, series.mean(days), series.deviation(days));
    demand.findings.note(
        0, fmt::format("takes mean_per_day and std_per_day from {0} {1}s, with "
                       "a blank as 0 (a {1} {2}; a deviation grows with the square root of the days){3}",
                       months.size(), span, length,
                       as_periods || span == "week" ? "" : ". To plan their seasons, give --months periods"));
    if (as_periods) add_month_periods(monthly, months, all, days_per_year, parts);
}

}  // namespace entrepot::etl::files
