#pragma once

#include "model/analysis/evaluated_plan.hpp"

namespace entrepot::model {

/// One delivery, or what a plan leaves unserved of one demand, and its share of every cost of the plan.
struct ServedDemand {
    Flow flow;               ///< with no origin or mode if it is unserved
    std::optional<Leg> leg;  ///< nothing if it is unserved
    double transit_days = 0;
    double delivery_days = 0;
    Costs costs;
};

/// Shares out the whole cost of a plan, so that each component adds up to the plan's. Costs follow the goods
/// downstream; docs/questions.md states the allocation.
[[nodiscard]] std::vector<ServedDemand> cost_to_serve(const EvaluatedPlan& evaluated);

}  // namespace entrepot::model
