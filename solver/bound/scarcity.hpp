#pragma once

#include "solver/context/search_context.hpp"
#include "solver/instance/scope.hpp"

namespace entrepot::solver {

/// Where capacity is so short that some demand must go unserved, its price is about the cost of that, which is far from
/// where an ascent would start. This gives the capacities those prices, from a small linear program over the totals of
/// each source. It changes nothing where they can serve all demand.
void price_scarce_capacity(const SearchContext& context, const Scope& scope, Multipliers& multipliers);

/// By product: the units that the same program serves. Empty where the capacities can serve all demand.
[[nodiscard]] std::vector<double> scarce_units(const Instance& instance, const Scope& scope);

}  // namespace entrepot::solver
