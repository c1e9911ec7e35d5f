#pragma once

#include <span>

#include "solver/bound/knapsack.hpp"

namespace entrepot::solver::packing {

/// A knapsack that is solved again and again at slightly different costs. With r the last price of its capacity and
/// net = cost + r·units, any pick that fits costs at least
///     Σ min(0, net) − r·capacity  +  Σ |net| over the items on which it goes against the sign of net.
/// The first part is a quick bound. Only the few items whose net is near 0, the core, then need a search.
class CoreKnapsack {
public:
    /// Shared between knapsacks.
    struct Scratch {
        explicit Scratch(int most_steps) : knapsack(most_steps) {}

        Knapsack knapsack;
        Candidates core;
        std::vector<int> positions;
        double work = 0;
    };
    struct Items {
        std::span<const double> cost;
        std::span<const double> units;
        double capacity = 0;
    };

    [[nodiscard]] double net(double cost, double units) const { return cost + price_ * units; }
    [[nodiscard]] double price() const { return price_; }
    /// How far from 0 a net was in the last core.
    [[nodiscard]] double margin() const { return margin_; }
    [[nodiscard]] double quick_bound(const Items& items) const;
    /// Returns a bound, which is the pick's cost unless the search was cut short.
    double solve(const Items& items, Scratch& scratch, std::vector<int>& picked);

private:
    double price_ = 0;
    double margin_ = 0;
};

}  // namespace entrepot::solver::packing
