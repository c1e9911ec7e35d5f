#pragma once

#include "solver/instance/scope.hpp"

namespace entrepot::solver {

struct SiteChoice {
    double bound = 0;       ///< no allowed choice has a lower sum; infinite if there is none
    std::vector<int> open;  ///< gates
};

/// Chooses the sites of an echelon with the least sum of values (by gate), within its counts and covering its volume.
[[nodiscard]] SiteChoice choose_sites(const Echelon& echelon, std::span<const State> states,
                                      std::span<const double> values, int most_steps);

}  // namespace entrepot::solver
