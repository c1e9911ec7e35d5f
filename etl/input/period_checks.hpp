#pragma once

#include "model/input/problem.hpp"
#include "model/input/table.hpp"

namespace entrepot::etl {

/// For an input in which model::validate finds no error: the changes that a period's scenario may not make, the errors
/// of each period's own input, and doubts about its scenario's steps.
[[nodiscard]] std::vector<model::Problem> check_periods(const model::Input& input);

/// Doubts about a run's own scenario in a network with periods: it is a period's too, or period_demand undoes it.
/// Call it before the scenario is applied.
[[nodiscard]] std::vector<model::Problem> doubt_scenario_with_periods(const model::Input& input,
                                                                      const std::string& scenario);

}  // namespace entrepot::etl
