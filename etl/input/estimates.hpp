#pragma once

#include "model/input/problem.hpp"
#include "model/input/table.hpp"
#include "model/policy/history.hpp"

namespace entrepot::etl {

/// Fills in the blanks that model::policy::estimate_inputs can, and returns warnings that say so. Each period has
/// estimates of its own: they become the last steps of a scenario that takes the place of the period's.
/// Input that has errors is left as it is, for validation to list them.
[[nodiscard]] std::vector<model::Problem> add_estimates(model::Input& input, const model::policy::History& history);

}  // namespace entrepot::etl
