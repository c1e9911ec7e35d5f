#include "etl/input/period_checks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "etl/input/periods.hpp"
#include "etl/input/seasons.hpp"
#include "etl/scenario/change.hpp"
#include "etl/scenario/filter.hpp"
#include "etl/scenario/scenario.hpp"
#include "model/input/assemble.hpp"
#include "model/input/period_problems.hpp"
#include "model/input/period_rows.hpp"
#include "model/input/size_limits.hpp"

namespace entrepot::etl {
namespace {

constexpr std::string_view all_periods_share = "all periods share that. Change it in the input, or in a run's scenario";

bool is_shared_by_periods(std::string_view table, std::string_view column) {
    static const std::set<std::pair<std::string_view, std::string_view>> shared{
        {"sites", "site"},         {"sites", "kind"},         {"sites", "site_group"},
        {"sites", "exists_today"}, {"sites", "opening_cost"}, {"sites", "closing_cost"},
        {"site_sizes", "site"},    {"site_sizes", "size"},    {"site_sizes", "opening_cost"},
        {"sites", "city"},         {"sites", "region"},       {"sites", "country"},
        {"sites", "postcode"},     {"items", "item"},         {"items", "kind"}};
    return table == "site_groups" || table == "periods" || table == "period_demand" || shared.contains({table, column});
}

bool is_setting_shared_by_periods(std::string_view name) {
    return name.ends_with("_plants") || name.ends_with("_warehouses") || name.starts_with("orders_") ||
           name == "horizon_years" || name == "discount_rate";
}

/// The steps of periods' scenarios that are wrong whatever rows they match.
std::vector<model::Problem> forbidden_steps(const model::Input& input) {
    const model::Table& changes = input["scenario_changes"];
    std::vector<model::Problem> problems;
    for (std::size_t row = 0; row < changes.size(); ++row) {
        if (!model::is_scenario_of_a_period(input["periods"], changes.cell(row, "scenario"))) continue;
        const std::string_view table = changes.cell(row, "table_name");
        const std::string column = plain_name(changes.cell(row, "column_name"));
        if (is_shared_by_periods(table, column)) {
            const std::string_view why =
                table == "period_demand" ? "it works on the period's own demand. Change demand" : all_periods_share;
            problems.push_back(model::cell_problem(
                changes, row, "column_name",
                fmt::format("a period's scenario may not change {} in {}, as {}", column, table, why)));
        } else if (table == "sites" && column == "status" && plain_name(changes.cell(row, "value")) != "closed") {
            problems.push_back(model::cell_problem(
                changes, row, "value",
                "a period's scenario may set a status only to closed, which makes the site lost in that period"));
        }
    }
    return problems;
}

std::set<std::string_view> modes_of(const model::Input& input) {
    std::set<std::string_view> modes;
    for (const model::Table* table : {&input["rates"], &input["lanes"]}) {
        for (std::size_t row = 0; row < table->size(); ++row) modes.insert(table->cell(row, "mode"));
    }
    return modes;
}

/// What a period's scenario has changed and may not, where only its result shows it.
std::vector<model::Problem> forbidden_results(const model::Input& input, std::size_t row, const model::Input& own) {
    std::vector<model::Problem> problems;
    const auto fault = [&](const std::string& what) {
        problems.push_back(model::cell_problem(input["periods"], row, "scenario",
                                               fmt::format("may not change {}, as {}", what, all_periods_share)));
    };
    for (const model::ColumnSpec& setting : model::input_settings()) {
        if (!is_setting_shared_by_periods(setting.name)) continue;
        const std::string_view before = input.setting(setting.name);
        const std::string_view after = own.setting(setting.name);
        const auto number = model::parse_number(before);
        if (number ? number != model::parse_number(after) : before != after)
            fault(fmt::format("the setting {}", setting.name));
    }
    if (modes_of(own) != modes_of(input)) fault("the list of modes");
    return problems;
}

/// Whether a step on demand changes a figure that period_demand replaces, with no step on period_demand to match.
bool is_undone_by_period_demand(const model::Input& input, const std::vector<Change>& changes, const Change& change) {
    const std::string column = plain_name(change.column);
    if (change.table != "demand" || (column != "mean_per_day" && column != "std_per_day")) return false;
    const auto matches = [&](const Change& other) {
        return other.table == "period_demand" && plain_name(other.column) == column;
    };
    if (std::ranges::any_of(changes, matches)) return false;
    model::Input changed = input;
    try {
        static_cast<void>(apply_change(changed, change));
    } catch (const BadChange&) {
        return false;  // apply_scenario reports it
    }
    const auto places = demand_rows(input["demand"]);
    const model::Table& rows = input["period_demand"];
    for (std::size_t row = 0; row < rows.size(); ++row) {
        const auto place = places.find(demand_key(rows, row));
        // A step with no filter is meant for all demand, that which only a period has too.
        if (place == places.end()
                ? trimmed(change.filter).empty()
                : changed["demand"].cell(place->second, column) != input["demand"].cell(place->second, column))
            return true;
    }
    return false;
}

}  // namespace

std::vector<model::Problem> check_periods(const model::Input& input) {
    const model::Table& periods = input["periods"];
    std::vector<model::Problem> problems = forbidden_steps(input);
    if (!problems.empty()) return problems;
    model::PeriodProblems of_periods;
    for (std::size_t row = 0; row < periods.size(); ++row) {
        const std::string name(periods.cell(row, "period"));
        std::vector<model::Problem> found;
        const model::Input own = period_input(input, name, found);
        append(problems, forbidden_results(input, row, own));
        if (!model::has_errors(found)) append(found, model::validate(own));
        if (!model::has_errors(found)) append(found, model::check_size(own, periods.size()));
        of_periods.add(name, found);
    }
    append(problems, of_periods.merged("in every period: "));
    return problems;
}

std::vector<model::Problem> doubt_scenario_with_periods(const model::Input& input, const std::string& scenario) {
    if (input["periods"].empty() || scenario == base_scenario) return {};
    std::vector<model::Problem> doubts;
    const auto doubt = [&](std::string message) {
        doubts.push_back(model::doubt(
            {.table = "scenario_changes", .column = "scenario", .value = scenario, .message = std::move(message)}));
    };
    if (model::is_scenario_of_a_period(table_after(input, scenario, "periods"), scenario)) {
        doubt(
            "is a period's scenario too, so its changes are made in every period, and twice in that one. Plan the "
            "base to have them in that period alone");
    }
    if (input["period_demand"].empty()) return doubts;
    const std::vector<Change> changes = scenario_changes(input, scenario);
    for (const Change& change : changes) {
        if (!is_undone_by_period_demand(input, changes, change)) continue;
        doubt(
            fmt::format("changes {} in demand, which has no effect where period_demand gives the demand. To change "
                        "that too, add a step on period_demand",
                        plain_name(change.column)));
        break;
    }
    return doubts;
}

}  // namespace entrepot::etl
