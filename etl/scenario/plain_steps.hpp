#pragma once

#include "etl/scenario/filter.hpp"
#include "etl/scenario/scenario.hpp"

// Scenarios that the program writes for periods.
namespace entrepot::etl {

[[nodiscard]] std::string filter_text(const std::vector<Condition>& conditions);

/// The filter that finds this row by its key.
[[nodiscard]] std::string filter_for(const model::Table& table, std::size_t row);

/// A step that sets each cell in which two inputs differ. Their tables must have the same rows, in the same places.
[[nodiscard]] std::vector<Change> steps_between(const model::Input& before, const model::Input& after);

/// The same step with names and values as the tables spell them, and with a setting's name in its filter.
/// The step must be valid.
[[nodiscard]] Change plainly_spelt(Change step);

/// Makes a plainly spelt step with no regard for defaults: a filter matches text exactly, and a blank can only be set.
void apply_literally(model::Input& input, const Change& step);

/// Gives a row of periods a new scenario with these steps, named "<about> in <period>".
void give_period_a_scenario(model::Input& input, std::size_t row, std::string_view about,
                            const std::vector<Change>& steps);

}  // namespace entrepot::etl
