#include "etl/input/plain_periods.hpp"

#include <algorithm>
#include <array>

#include "etl/input/period_checks.hpp"
#include "etl/input/periods.hpp"
#include "etl/scenario/plain_steps.hpp"
#include "model/input/assemble.hpp"

namespace entrepot::etl {
namespace {

/// A period's scenario may add a row to these.
constexpr std::array<std::string_view, 2> growing_tables{"settings", "coverage"};

/// The row with this key. If there is none, one is added that asks for nothing.
std::size_t row_for_rule(model::Table& table, std::string_view key) {
    for (std::size_t row = 0; row < table.size(); ++row) {
        if (table.cell(row, std::size_t{0}) == key) return row;
    }
    const std::size_t added = table.add_row();
    table.set(added, std::size_t{0}, key);
    if (table.spec().find("share")) table.set(added, "share", "0");
    return added;
}

/// A period's table in the rows of `all`, which gains those that it lacks. Both start with the input's own rows.
model::Table in_rows_of(model::Table& all, const model::Table& own, std::size_t input_rows) {
    for (std::size_t row = input_rows; row < own.size(); ++row) row_for_rule(all, own.cell(row, std::size_t{0}));
    model::Table table = all;
    for (std::size_t row = 0; row < own.size(); ++row) {
        const std::size_t place = row < input_rows ? row : row_for_rule(table, own.cell(row, std::size_t{0}));
        for (std::size_t column = 0; column < own.spec().columns.size(); ++column)
            table.set(place, column, own.cell(row, column));
    }
    return table;
}

}  // namespace

model::Input with_plain_periods(const model::Input& input) {
    const model::Table& periods = input["periods"];
    if (periods.empty() || model::has_errors(model::validate(input)) || model::has_errors(check_periods(input)))
        return input;
    model::Input plain = input;
    const auto meant_in = [&](std::size_t row) {
        model::Input own = period_input(input, periods.cell(row, "period"));
        for (const std::string_view name : growing_tables)
            own[name] = in_rows_of(plain[name], own[name], input[name].size());
        return own;
    };
    // All rows are added first, as a step with no filter reaches those that other periods need.
    for (std::size_t row = 0; row < periods.size(); ++row) static_cast<void>(meant_in(row));
    std::vector<std::vector<Change>> scenarios;
    for (std::size_t row = 0; row < periods.size(); ++row) {
        model::Input literal = with_period_demand(plain, periods.cell(row, "period"));
        std::vector<Change>& steps =
            scenarios.emplace_back(scenario_changes(input, std::string(periods.cell(row, "scenario"))));
        for (Change& step : steps) {
            step = plainly_spelt(step);
            apply_literally(literal, step);
        }
        literal["scenario_changes"] = model::Table(input["scenario_changes"].spec());
        std::ranges::copy(steps_between(literal, meant_in(row)), std::back_inserter(steps));
    }
    plain["scenario_changes"] = model::Table(input["scenario_changes"].spec());
    for (std::size_t row = 0; row < periods.size(); ++row) {
        const std::string name(periods.cell(row, "scenario"));
        if (scenario_changes(plain, name).empty()) add_scenario(plain, name, scenarios[row]);
    }
    for (std::size_t row = 0; row < periods.size(); ++row) {
        const std::string name(periods.cell(row, "scenario"));
        if (scenario_changes(plain, name) != scenarios[row]) give_period_a_scenario(plain, row, name, scenarios[row]);
    }
    return plain;
}

}  // namespace entrepot::etl
