#pragma once

#include <vector>

#include "solver/context/vectors.hpp"
#include "solver/instance/stock_cost.hpp"

namespace entrepot::solver {

/// The demands that a stock might pool, in flat arrays that are padded to whole vectors.
struct Candidates {
    int count = 0;             ///< a multiple of quad_width; padding has a positive cost and no load
    std::vector<double> cost;  ///< of pooling the demand, inventory apart; negative where it pays
    std::vector<double> units;
    std::vector<double> variance;
    /// Of the warehouse's capacity, with all else that must come along. Only read if a pool has a limit on that.
    std::vector<double> uses;
};

struct PoolLimits {
    double most_units = model::unlimited;
    double most_use = model::unlimited;
    double tolerance = 0;  ///< as a share of the cost of the largest pool
};

/// The one limit that a pool is filled up to.
struct Filling {
    std::vector<double> Candidates::*amounts = &Candidates::units;
    double most = model::unlimited;
    double price = 0;  ///< for each unit of it, or a guess at that
};

struct Totals {
    double cost = 0;
    double units = 0;
    double variance = 0;

    [[nodiscard]] Load load() const { return {units, variance}; }
};

/// The sums over the candidates that the slopes pick: those that still pay at these marginal costs.
[[nodiscard]] Totals totals_at(const Candidates& candidates, Slopes slopes);

/// Sets each candidate's share to 1 if the slopes pick it, else to 0.
void shares_at(const Candidates& candidates, Slopes slopes, double* shares);

struct Pool {
    double value = 0;  ///< of the pool that the slopes pick; 0 for the empty pool, which picks nothing
    Slopes slopes;
    double bound = 0;   ///< no pool's value is lower
    bool full = false;  ///< the slopes pick more than fits, so the pool is what fill_at takes
    PoolCost concave;   ///< under the true cost: the bound holds for this one too
    Filling filling;
};

/// Minimises the sum of costs + the pool's cost over all subsets of the candidates.
/// The answer is exact if the cost is concave and it is below `wanted`; the bound holds in any case.
/// With limits, only the one that binds most is kept, and one candidate may be taken in part. That gives a bound.
[[nodiscard]] Pool best_pool(const Candidates& candidates, const PoolCost& pooled, PoolLimits limits, double wanted,
                             int most_boxes);

/// The same as totals_at, with these costs in place of their own.
[[nodiscard]] Totals totals_from(const Candidates& candidates, const double* base, Slopes slopes);

/// The sum of base + units × unit_price + asked[place], over the candidates for which that is under 0.
[[nodiscard]] double sum_of_gains(const Candidates& candidates, const double* base, double unit_price,
                                  const double* asked, const int* places);

/// Lowers each cost to base + units × unit_price + surcharge where that is less, and notes the route there.
/// Returns whether a cost fell that is now below the ceiling.
bool offer_route(Candidates& candidates, const double* base, const double* surcharges, double unit_price, double route,
                 double* routes, double ceiling);

}  // namespace entrepot::solver
