#pragma once

#include "solver/bound/scope_dual.hpp"
#include "solver/context/incumbent.hpp"

namespace entrepot::solver {

/// A weighted mean of the decomposition's recent answers: near to a best fractional plan.
struct FractionalPlan {
    std::vector<double> gates;
    std::vector<double> levels;            ///< by route
    std::vector<std::vector<float>> arcs;  ///< by stock, then position in the scope's list
};

struct Ascent {
    Multipliers multipliers;
    double bound = 0;  ///< the decomposition's value at the multipliers; infinite if that proves that there is no plan
    FractionalPlan fractional;
};

/// Multipliers at which each demand just pays for its cheapest way of being served.
[[nodiscard]] Multipliers opening_multipliers(const SearchContext& context, const Scope& scope);

/// Raises the Lagrangian bound by the volume algorithm.
[[nodiscard]] Ascent ascend(SearchContext& context, const Scope& scope, Multipliers multipliers, const Goal& goal,
                            const AscentOptions& options,
                            const std::function<void(int iteration, const Ascent&)>& on_pause = nullptr);

}  // namespace entrepot::solver
