#pragma once

#include "etl/alternatives/remaining_decisions.hpp"
#include "model/input/problem.hpp"

namespace entrepot::etl {

/// For kept sites that are proven to have no plan: what they cannot do, as errors. Never empty.
[[nodiscard]] std::vector<model::Problem> explain_kept_sites(const model::Horizon& horizon,
                                                             const model::HorizonPlan& sites,
                                                             const SolveBudget& budget);

}  // namespace entrepot::etl
