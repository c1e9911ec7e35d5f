#pragma once

#include "solver/context/search_context.hpp"
#include "solver/instance/scope.hpp"

namespace entrepot::solver {

/// Whether the multipliers of the capacities prove that the scope has no plan. With any prices p ≥ 0, a plan has
///     Σ p·room  ≥  Σ p·use  ≥  Σ over the demands of the least p·use of any way to serve it,
/// so there is none if the last is more than the first. The bound would take long to show that by rising without end.
[[nodiscard]] bool overloads_every_plan(const SearchContext& context, const Scope& scope,
                                        const Multipliers& multipliers);

}  // namespace entrepot::solver
