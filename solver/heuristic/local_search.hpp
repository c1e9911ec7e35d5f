#pragma once

#include <optional>

#include "solver/bound/decomposition.hpp"

namespace entrepot::solver {

/// Assigns every demand within a tightened scope, and improves that by moving demands, by pushing others out to make
/// room, and by emptying stocks. A demand starts at its preferred warehouse, if it has one. Returns each demand's lane,
/// or nothing if the capacities could not be met.
[[nodiscard]] std::optional<std::vector<int>> assign_demands(SearchContext& context, const Scope& scope,
                                                             const Multipliers& multipliers,
                                                             const std::vector<int>& preferred);

}  // namespace entrepot::solver
