#pragma once

#include "solver/bound/decomposition.hpp"

namespace entrepot::solver {

struct Assigned {
    std::vector<int> lanes;  ///< by demand
    bool keeps_limits = false;
};

/// Assigns every demand whole within a tightened scope, and improves that by moving demands, by pushing others out to
/// make room, and by emptying stocks. A demand starts at its preferred warehouse, if it has one.
[[nodiscard]] Assigned assign_demands(SearchContext& context, const Scope& scope, const Multipliers& multipliers,
                                      const std::vector<int>& preferred);

}  // namespace entrepot::solver
