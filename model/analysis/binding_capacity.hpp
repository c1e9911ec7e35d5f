#pragma once

#include "model/analysis/evaluated_plan.hpp"

namespace entrepot::model {

/// By site: whether it is an open warehouse that has no room for a demand which it would serve more cheaply.
/// Where a demand is served whole, this is how a warehouse's capacity binds before it is quite full.
[[nodiscard]] std::vector<bool> too_full_for_cheaper_demand(const EvaluatedPlan& evaluated);

}  // namespace entrepot::model
