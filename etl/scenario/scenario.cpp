#include "etl/scenario/scenario.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "etl/scenario/change.hpp"
#include "etl/scenario/filter.hpp"
#include "model/input/assemble.hpp"

namespace entrepot::etl {
namespace {

std::vector<std::size_t> rows_in_step_order(const model::Table& changes, const std::string& scenario) {
    std::vector<std::size_t> rows;
    for (std::size_t row = 0; row < changes.size(); ++row) {
        if (changes.cell(row, "scenario") == scenario) rows.push_back(row);
    }
    // A step that is missing or repeated is for validation to report.
    const auto step = [&](std::size_t row) { return changes.number(row, "step").value_or(0); };
    std::stable_sort(rows.begin(), rows.end(), [&](std::size_t a, std::size_t b) { return step(a) < step(b); });
    return rows;
}

Change change_in(const model::Table& changes, std::size_t row) {
    const auto text = [&](std::string_view column) { return std::string(changes.cell(row, column)); };
    return {plain_name(text("table_name")), text("filter"), text("column_name"), plain_name(text("operation")),
            text("value")};
}

model::Problem unknown_scenario(const model::Input& input, const std::string& scenario) {
    std::vector<std::string> known = scenario_names(input);
    known.insert(known.begin(), base_scenario);
    return {.table = "scenario_changes",
            .column = "scenario",
            .value = scenario,
            .message = fmt::format("there is no such scenario; this network has {}", fmt::join(known, ", "))};
}

/// Warns of a step that changes a site's value where its sizes have their own, unless another step changes those.
std::vector<model::Problem> sizes_left_unchanged(const model::Input& input, const std::string& scenario,
                                                 std::size_t row) {
    const Change change = change_in(input["scenario_changes"], row);
    const std::vector<std::string> sites = sites_whose_sizes_override(input, change);
    const auto changes_sizes = [&](const Change& other) {
        return other.table == "site_sizes" && plain_name(other.column) == plain_name(change.column);
    };
    if (sites.empty() || std::ranges::any_of(scenario_changes(input, scenario), changes_sizes)) return {};
    return {model::doubt(model::cell_problem(
        input["scenario_changes"], row, "column_name",
        fmt::format("has no effect on the sizes of {}{} that have a value of their own. To change those, add a step on "
                    "site_sizes",
                    sites.front(), sites.size() > 1 ? fmt::format(" and {} more", sites.size() - 1) : "")))};
}

/// A price that is set may be meant as the whole price. A step that changes the rate's price too says which is meant.
std::vector<model::Problem> rate_prices_left_unchanged(const model::Input& input, const std::string& scenario,
                                                       std::size_t row) {
    std::set<std::string_view> kept = rate_prices_kept_beside(input, change_in(input["scenario_changes"], row));
    for (const Change& other : scenario_changes(input, scenario)) {
        if (other.table == "lanes") kept.erase(plain_name(other.column));
    }
    if (kept.empty()) return {};
    return {model::doubt(model::cell_problem(
        input["scenario_changes"], row, "column_name",
        fmt::format("is paid on top of the {} that a lane with no price takes from its rate. Add a step that sets that "
                    "to 0, or use add if both are paid",
                    fmt::join(kept, " and "))))};
}

}  // namespace

std::vector<model::Problem> apply_scenario(model::Input& input, const std::string& scenario) {
    const model::Table& changes = input["scenario_changes"];
    const std::vector<std::size_t> rows = rows_in_step_order(changes, scenario);
    if (rows.empty() && scenario != base_scenario) return {unknown_scenario(input, scenario)};

    std::vector<model::Problem> problems;
    for (const std::size_t row : rows) {
        try {
            if (scenario == base_scenario) {
                throw BadChange("scenario", "base is the input with no changes: give this scenario another name");
            }
            append(problems, sizes_left_unchanged(input, scenario, row));
            append(problems, rate_prices_left_unchanged(input, scenario, row));
            if (apply_change(input, change_in(changes, row))) continue;
            problems.push_back(model::doubt(model::cell_problem(
                changes, row, "operation", "changes nothing: every matching cell is blank and has no default value")));
        } catch (const BadChange& fault) {
            problems.push_back(model::cell_problem(changes, row, fault.column(), fault.what()));
        }
    }
    return problems;
}

model::Table table_after(const model::Input& input, const std::string& scenario, std::string_view table) {
    std::vector<Change> changes = scenario_changes(input, scenario);
    std::erase_if(changes, [&](const Change& change) { return change.table != table; });
    model::Input alone;
    alone[table] = input[table];
    add_scenario(alone, scenario, changes);
    static_cast<void>(apply_scenario(alone, scenario));
    return alone[table];
}

std::vector<std::string> scenario_names(const model::Input& input) {
    const model::Table& changes = input["scenario_changes"];
    std::set<std::string> names;
    for (std::size_t row = 0; row < changes.size(); ++row) names.emplace(changes.cell(row, "scenario"));
    names.erase(base_scenario);
    return {names.begin(), names.end()};
}

std::vector<Change> scenario_changes(const model::Input& input, const std::string& scenario) {
    const model::Table& table = input["scenario_changes"];
    std::vector<Change> changes;
    for (const std::size_t row : rows_in_step_order(table, scenario)) changes.push_back(change_in(table, row));
    return changes;
}

void add_scenario(model::Input& input, const std::string& scenario, const std::vector<Change>& changes) {
    model::Table& table = input["scenario_changes"];
    int step = 0;
    for (const Change& change : changes) {
        const std::size_t row = table.add_row();
        table.set(row, "scenario", scenario);
        table.set(row, "step", std::to_string(++step));
        table.set(row, "table_name", change.table);
        table.set(row, "filter", change.filter);
        table.set(row, "column_name", change.column);
        table.set(row, "operation", change.operation);
        table.set(row, "value", change.value);
    }
}

}  // namespace entrepot::etl
