#pragma once

#include "model/analysis/evaluated_plan.hpp"

namespace entrepot::model {

/// One demand, how it is served, and its share of every cost of the plan.
struct ServedDemand {
    Flow flow;
    double transit_days = 0;
    Costs costs;
};

/// Shares out the whole cost of a plan, so that each component adds up to the plan's. Costs follow the goods
/// downstream; docs/questions.md states the allocation.
[[nodiscard]] std::vector<ServedDemand> cost_to_serve(const EvaluatedPlan& evaluated);

}  // namespace entrepot::model
