#pragma once

#include <vector>

namespace entrepot::solver {

/// The demands that a stock might pool, in flat arrays that are padded to whole vectors.
struct Candidates {
    static constexpr int width = 4;

    int count = 0;             ///< a multiple of the width; padding has a positive cost and no load
    std::vector<double> cost;  ///< of pooling the demand, inventory apart; negative where it pays
    std::vector<double> units;
    std::vector<double> variance;
};

/// The cost of one more unit and of one more of variance. They pick the candidates that still pay at these rates.
struct Slopes {
    double units = 0;
    double variance = 0;
};

struct Totals {
    double cost = 0;
    double units = 0;
    double variance = 0;
};

/// The sums over the candidates that the slopes pick.
[[nodiscard]] Totals totals_at(const Candidates& candidates, Slopes slopes);

struct Pool {
    double value = 0;  ///< of the pool that the slopes pick; 0 for the empty pool, which picks nothing
    Slopes slopes;
    double bound = 0;  ///< no pool's value is lower
};

/// Minimises the sum of costs + cycle·√(sum of units) + safety·√(sum of variance) over all subsets of the candidates.
/// The answer is exact if it is below `wanted`; the bound holds in any case.
[[nodiscard]] Pool best_pool(const Candidates& candidates, double cycle, double safety, double wanted);

/// Lowers each cost to base + units × unit_price + surcharge where that is less, and notes the route there.
/// Returns whether a cost fell that is now below the ceiling.
bool offer_route(Candidates& candidates, const double* base, const double* surcharges, double unit_price, double route,
                 double* routes, double ceiling);

}  // namespace entrepot::solver
