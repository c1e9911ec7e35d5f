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

/// One customer's demand for one product, by month in the order of the columns.
struct MonthlySeries {
    std::size_t first_row = 0;
    std::vector<double> units;

    [[nodiscard]] double mean() const { return std::accumulate(units.begin(), units.end(), 0.0) / units.size(); }

    [[nodiscard]] double deviation() const {
        const double centre = mean();
        double squares = 0;
        for (const double one : units) squares += (one - centre) * (one - centre);
        return std::sqrt(squares / (units.size() - 1));
    }

    /// From the changes between neighbouring months, in which a season shows little.
    [[nodiscard]] double deviation_without_season() const {
        double squares = 0;
        for (std::size_t at = 1; at < units.size(); ++at) squares += std::pow(units[at] - units[at - 1], 2);
        return std::sqrt(squares / (2.0 * (units.size() - 1)));
    }
};

/// The months that have a figure in any row. The others have not come yet, or were not exported.
std::vector<std::string> months_with_figures(const model::Table& table) {
    std::set<std::string> months;
    for (std::size_t row = 0; row < table.size(); ++row) months.emplace(table.cell(row, "month"));
    return {months.begin(), months.end()};
}

/// A line is a series of its own, so that a pair that is on two lines is reported as any repeated key is.
std::vector<MonthlySeries> series_of(TablePart& monthly, const std::vector<std::string>& months) {
    std::vector<MonthlySeries> series;
    for (std::size_t row = 0; row < monthly.table.size(); ++row) {
        if (row == 0 || monthly.findings.line_of(row) != monthly.findings.line_of(row - 1))
            series.push_back({row, std::vector<double>(months.size())});
        const std::size_t month =
            std::lower_bound(months.begin(), months.end(), monthly.table.cell(row, "month")) - months.begin();
        series.back().units[month] = monthly.table.number(row, "quantity").value_or(0);
    }
    return series;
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
    for (std::size_t month = 0; month < month_labels.size(); ++month) {
        std::vector<std::size_t> columns;
        for (std::size_t at = 0; at < months.size(); ++at) {
            if (month_of_year(months[at]) == month) columns.push_back(at);
        }
        if (columns.empty()) continue;
        const std::size_t period = periods.table.add_row();
        periods.findings.note_row(0);
        periods.table.set(period, "period", month_labels[month]);
        periods.table.set(period, "weight", model::format_number(days_in_month[month]));
        const double days = days_in_month[month] * days_per_year / 365;
        for (const MonthlySeries& series : all) {
            double units = 0;
            for (const std::size_t at : columns) units += series.units[at] / columns.size();
            const double deviation = units > 0 ? series.deviation_without_season() / std::sqrt(days_per_year / 12) : 0;
            demand.table.set(add_demand_row(demand, monthly, series, units / days, deviation), "period",
                             month_labels[month]);
        }
    }
    periods.findings.note(0, fmt::format("made {}, one for each month and weighted by its days. Their deviation comes "
                                         "from the changes between neighbouring months",
                                         count_of(periods.table.size(), "period")));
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
    if (const auto month = month_in(text)) return month;
    if (all_digits(text.substr(0, 4))) return month_in(text + "-01");
    return is_letter(text.front())                                                        ? month_in("1 " + text)
           : all_digits(text.substr(text.size() - std::min<std::size_t>(text.size(), 4))) ? month_in("1." + text)
                                                                                          : std::nullopt;
}

void check_months(std::vector<std::string> months, std::size_t line) {
    std::ranges::sort(months);
    const auto twice = std::ranges::adjacent_find(months);
    if (twice == months.end()) return;
    throw Unreadable(
        fmt::format("has two columns for {}; give each month one column, with its year if there are several",
                    twice->starts_with("0000") ? month_labels[month_of_year(*twice)] : *twice),
        line);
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
    const std::vector<std::string> months = months_with_figures(monthly.table);
    if (months.size() < 2) {
        return monthly.findings.at_line(
            model::Severity::error, 0,
            "has figures for one month only, which give no deviation; head that column mean_per_month");
    }
    const std::vector<MonthlySeries> all = series_of(monthly, months);
    const double days = days_per_year / 12;
    TablePart& demand = add_part_beside(parts, monthly, *model::find_table("demand"));
    for (const MonthlySeries& series : all)
        add_demand_row(demand, monthly, series, series.mean() / days, series.deviation() / std::sqrt(days));
    demand.findings.note(
        0, fmt::format("takes mean_per_day and std_per_day from the {} months that have figures, with "
                       "a blank as 0 (a month is {:.4g} days; a deviation grows with the square root of the days){}",
                       months.size(), days, as_periods ? "" : ". To plan their seasons, give --months periods"));
    if (as_periods) add_month_periods(monthly, months, all, days_per_year, parts);
}

}  // namespace entrepot::etl::files
