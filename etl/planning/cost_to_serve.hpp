#pragma once

#include "etl/planning/flow_totals.hpp"

namespace entrepot::etl::planning {

/// One demand, how it is served, and its share of every cost of the plan.
struct ServedDemand {
    model::Flow flow;
    double transit_days = 0;
    model::Costs costs;
};

/// Shares out the whole cost of a plan, so that each component adds up to the plan's. Costs follow the goods
/// downstream; docs/questions.md states the allocation.
[[nodiscard]] std::vector<ServedDemand> cost_to_serve(const FlowTotals& totals);

}  // namespace entrepot::etl::planning
