#pragma once

#include <random>

#include "solver/packing/problem.hpp"

namespace entrepot::solver::packing {

struct TabuStart {
    std::vector<bool> open;               ///< by site
    std::vector<double> capacity_prices;  ///< by site; each demand starts where it is cheapest at these
    double to_beat = model::unlimited;
    double most_regret = model::unlimited;  ///< no demand goes where it is dearer than that by more than this
};

/// Tabu search over moves and swaps of demands. A site may be overfilled at a price, which rises while it is.
/// Returns the cheapest packing found that fits the open sites and costs less than `to_beat`, or an empty one.
[[nodiscard]] Packing tabu_search(const Problem& problem, const TabuStart& start, std::mt19937& random, double& work);

}  // namespace entrepot::solver::packing
