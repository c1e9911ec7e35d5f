#pragma once

#include "solver/bound/decomposition.hpp"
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

struct AscentOptions {
    int most_iterations = 0;
    int patience = 0;       ///< it stops when so many iterations have gained too little
    double least_gain = 0;  ///< as a share of the distance to the cutoff
    bool from_scratch = false;
    std::function<void(int iteration, const Ascent&)> on_pause;  ///< if set, is called after each stretch of patience
};

/// Multipliers at which each demand just pays for its cheapest way of being served.
[[nodiscard]] Multipliers opening_multipliers(const SearchContext& context, const Scope& scope);

/// Raises the Lagrangian bound by the volume algorithm (Barahona and Anbil).
[[nodiscard]] Ascent ascend(SearchContext& context, const Scope& scope, Multipliers multipliers, const Goal& goal,
                            const AscentOptions& options);

}  // namespace entrepot::solver
