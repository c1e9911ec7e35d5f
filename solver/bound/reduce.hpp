#pragma once

#include "solver/bound/decomposition.hpp"

namespace entrepot::solver {

/// Reduced-cost fixing: removes from a scope each gate setting, level and arc that would lift the Lagrangian bound at
/// these multipliers to the cutoff. Returns the least bound among all that was removed. The scope then needs
/// tightening.
[[nodiscard]] double reduce(SearchContext& context, Scope& scope, const Multipliers& multipliers, double cutoff);

}  // namespace entrepot::solver
