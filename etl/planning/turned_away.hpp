#pragma once

#include "etl/planning/flow_totals.hpp"

namespace entrepot::etl::planning {

/// By site: whether it is an open warehouse that has no room for a demand which it would serve more cheaply.
/// A demand is served whole, so this is how a warehouse's capacity binds before it is quite full.
[[nodiscard]] std::vector<bool> turns_demand_away(const FlowTotals& totals);

}  // namespace entrepot::etl::planning
