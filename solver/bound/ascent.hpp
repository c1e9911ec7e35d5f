#pragma once

#include "solver/bound/decomposition.hpp"

namespace entrepot::solver {

/// A weighted mean of the decomposition's recent answers: near to a best fractional plan.
struct Blend {
    std::vector<double> gates;
    std::vector<double> levels;            ///< by route
    std::vector<std::vector<float>> arcs;  ///< by stock, then position in the scope's list
};

struct Ascent {
    Prices prices;
    double bound = 0;  ///< the decomposition's value at the prices; infinite if that proves that there is no plan
    Blend blend;
};

/// What an ascent aims at. Both may fall while it pauses.
struct Goal {
    double best_cost = model::unlimited;  ///< of any plan, which sets the length of the steps
    double cutoff = model::unlimited;     ///< it stops on proving this much
};

struct AscentOptions {
    int most_iterations = 0;
    int patience = 0;       ///< it stops when so many iterations have gained too little
    double least_gain = 0;  ///< as a share of the distance to the cutoff
    bool from_scratch = false;
    std::function<void(int iteration, const Ascent&)> on_pause;  ///< if set, is called after each stretch of patience
};

/// Prices at which each demand just pays for its cheapest way of being served.
[[nodiscard]] Prices opening_prices(const Workshop& shop, const Scope& scope);

/// Raises the Lagrangian bound by the volume algorithm (Barahona and Anbil).
[[nodiscard]] Ascent ascend(Workshop& shop, const Scope& scope, Prices prices, const Goal& goal,
                            const AscentOptions& options);

}  // namespace entrepot::solver
