#pragma once

#include "solver/packing/tree.hpp"

namespace entrepot::solver::packing {

/// Large neighbourhood search (Kong 2021): frees the demands of a few sites that lie near each other, and solves that
/// smaller problem, in which any closed site may open and the others offer the room that they have left.
class RegionSearch {
public:
    RegionSearch(const Problem& problem, BestPacking& best, const StepLimits& limits, unsigned seed)
        : problem_(problem), best_(best), limits_(limits), random_(seed) {}

    /// Searches one region of the best packing, and returns the work that it took.
    double improve(const Multipliers& multipliers);

private:
    [[nodiscard]] std::vector<bool> choose_region();

    const Problem& problem_;
    BestPacking& best_;
    StepLimits limits_;
    std::mt19937 random_;
    double demands_ = 25;  // in a region
};

}  // namespace entrepot::solver::packing
