#pragma once

#include "solver/bound/decomposition.hpp"

namespace entrepot::solver {

/// Reduced-cost fixing: removes from a scope each gate setting, level and arc that would lift the Lagrangian bound at
/// these prices to the cutoff. Returns the least bound among all that was removed. The scope then needs tightening.
[[nodiscard]] double reduce(Workshop& shop, Scope& scope, const Prices& prices, double cutoff);

}  // namespace entrepot::solver
