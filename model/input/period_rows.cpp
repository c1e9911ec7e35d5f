#include "model/input/period_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "model/input/assemble.hpp"

namespace entrepot::model {
namespace {

// Further apart than this, two years are more likely 1 and 2027 than a plan.
constexpr double most_years_apart = 999;
// Weights by trading days, or by round months, stay within this factor of the calendar's.
constexpr double widest_ratio_to_days = 1.25;

using PeriodRows = std::vector<std::size_t>;

std::map<std::optional<double>, PeriodRows> periods_by_year(const Table& periods) {
    std::map<std::optional<double>, PeriodRows> years;
    for (std::size_t row = 0; row < periods.size(); ++row) years[periods.number(row, "year")].push_back(row);
    return years;
}

std::set<std::string_view> texts_in(const Table& table, std::string_view column) {
    std::set<std::string_view> texts;
    for (std::size_t row = 0; row < table.size(); ++row) texts.insert(table.cell(row, column));
    return texts;
}

void check_period_years(const Table& periods, std::vector<Problem>& problems) {
    std::optional<double> first;
    for (std::size_t row = 0; row < periods.size(); ++row) {
        if (const auto year = periods.number(row, "year")) first = std::min(*year, first.value_or(*year));
    }
    for (std::size_t row = 0; first && row < periods.size(); ++row) {
        if (periods.cell(row, "year").empty()) {
            problems.push_back(cell_problem(
                periods, row, "year", "is blank where other periods have a year; give every period one, or none"));
        } else if (periods.number(row, "year") > *first + most_years_apart) {
            problems.push_back(cell_problem(
                periods, row, "year", fmt::format("is over {} years after the first, {}", most_years_apart, *first)));
        }
    }
}

void check_period_scenarios(const Input& input, std::vector<Problem>& problems) {
    const Table& periods = input["periods"];
    std::set<std::string_view> known = texts_in(input["scenario_changes"], "scenario");
    known.insert("base");
    for (std::size_t row = 0; row < periods.size(); ++row) {
        const std::string_view scenario = periods.cell(row, "scenario");
        if (scenario.empty() || known.contains(scenario)) continue;
        problems.push_back(
            cell_problem(periods, row, "scenario",
                         fmt::format("there is no such scenario; this network has {}", fmt::join(known, ", "))));
    }
}

/// Two periods of a year may have the very same months if they differ otherwise: they are futures of one season.
void check_period_months(const Input& input, const PeriodRows& year, std::vector<Problem>& problems) {
    const Table& periods = input["periods"];
    const std::set<std::string_view> with_demand = texts_in(input["period_demand"], "period");
    const auto overlap = [&](std::size_t row, std::size_t other) {
        const Months months = period_months(periods, row);
        const bool are_futures =
            months == period_months(periods, other) &&
            (periods.cell(row, "scenario") != periods.cell(other, "scenario") ||
             with_demand.contains(periods.cell(row, "period")) || with_demand.contains(periods.cell(other, "period")));
        return are_futures ? Months() : months & period_months(periods, other);
    };
    for (auto row = year.begin(); row != year.end(); ++row) {
        if (!parse_months(periods.cell(*row, "months"))) {
            problems.push_back(cell_problem(periods, *row, "months",
                                            "must be months such as 10-12, 11-2 or 1,3. If a spreadsheet has made a "
                                            "date or a number of them, write their names, as in Oct-Dec"));
        }
        const auto other = std::find_if(year.begin(), row, [&](std::size_t each) { return overlap(*row, each).any(); });
        if (other == row) continue;
        problems.push_back(cell_problem(
            periods, *row, "months",
            fmt::format("shares months {} with period {} of the same year, so they would count twice. Only futures of "
                        "one season may share months, and then all of them",
                        months_text(overlap(*row, *other)), periods.cell(*other, "period"))));
    }
}

/// The first period of a season that weighs much more or less among the seasons than its days do.
std::optional<Problem> weight_unlike_days(const Table& periods, const PeriodRows& year, Months all) {
    std::map<unsigned long, double> seasons;
    double total = 0;
    for (const std::size_t row : year) {
        if (period_months(periods, row).none()) continue;
        seasons[period_months(periods, row).to_ulong()] += period_weight(periods, row);
        total += period_weight(periods, row);
    }
    for (const std::size_t row : year) {
        const Months months = period_months(periods, row);
        if (months.none()) continue;
        const double of_weights = seasons[months.to_ulong()] / total;
        const double of_days = static_cast<double>(days_in(months)) / days_in(all);
        if (std::max(of_weights / of_days, of_days / of_weights) <= widest_ratio_to_days) continue;
        return cell_problem(periods, row, "weight",
                            fmt::format("months {} have {:.0f}% of the seasons' weights and {:.0f}% of their days, so "
                                        "the total is not a year's cost. Give each period its days times its chance",
                                        months_text(months), 100 * of_weights, 100 * of_days));
    }
    return std::nullopt;
}

/// The first period that weighs a day or less beside seasons that weigh their days.
std::optional<Problem> weight_not_in_days(const Table& periods, const PeriodRows& year) {
    const bool has_days = std::ranges::any_of(
        year, [&](std::size_t row) { return period_weight(periods, row) == days_in(period_months(periods, row)); });
    for (const std::size_t row : year) {
        if (!has_days || period_weight(periods, row) > 1) continue;
        return cell_problem(periods, row, "weight",
                            "other periods weigh their days, so this one hardly counts. Give it its days, times its "
                            "chance if it has one");
    }
    return std::nullopt;
}

}  // namespace

Months period_months(const Table& periods, std::size_t row) {
    return parse_months(periods.cell(row, "months")).value_or(Months());
}

double period_weight(const Table& periods, std::size_t row) {
    return periods.number(row, "weight").value_or(std::max(1, days_in(period_months(periods, row))));
}

bool is_scenario_of_a_period(const Table& periods, std::string_view scenario) {
    for (std::size_t row = 0; row < periods.size(); ++row) {
        if (periods.cell(row, "scenario") == scenario) return true;
    }
    return false;
}

std::vector<Problem> check_period_rows(const Input& input) {
    const Table& periods = input["periods"];
    std::vector<Problem> problems;
    if (periods.size() > most_periods) return problems;  // check_size says so
    check_period_years(periods, problems);
    check_period_scenarios(input, problems);
    for (const auto& year : periods_by_year(periods)) check_period_months(input, year.second, problems);
    return problems;
}

std::vector<Problem> doubtful_seasons(const Table& periods) {
    std::vector<Problem> doubts;
    bool has_seasons = false;
    for (std::size_t row = 0; row < periods.size(); ++row)
        has_seasons = has_seasons || (period_months(periods, row).any() && !period_months(periods, row).all());
    for (const auto& [year, rows] : periods_by_year(periods)) {
        Months all;
        for (const std::size_t row : rows) all |= period_months(periods, row);
        if (all.none() && has_seasons) {
            doubts.push_back(doubt(
                cell_problem(periods, rows.front(), "months",
                             "is blank, though another year has seasons, so this year is planned for its average and "
                             "may be short in its peak. Give it seasons too, or months 1-12 if the average is meant")));
        }
        if (all.none()) continue;
        if (!all.all()) {
            doubts.push_back(doubt(
                {.table = "periods",
                 .key = year ? fmt::format("year={}", *year) : "",
                 .column = "months",
                 .message = fmt::format("no period has months {}, so the plan is not made for them, and the other "
                                        "months stand for the whole year. Give them a period",
                                        months_text(~all))}));
        }
        for (const auto& found : {weight_unlike_days(periods, rows, all), weight_not_in_days(periods, rows)}) {
            if (found) doubts.push_back(doubt(*found));
        }
    }
    return doubts;
}

}  // namespace entrepot::model
