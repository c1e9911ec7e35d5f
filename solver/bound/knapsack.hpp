#pragma once

#include "solver/bound/pooling.hpp"

namespace entrepot::solver {

/// Picks the candidates with the least sum of costs whose units fit a capacity: a stock's problem if it has no roots.
class Knapsack {
public:
    explicit Knapsack(int most_steps) : most_steps_(most_steps) {}

    void solve(const Candidates& candidates, double capacity);

    [[nodiscard]] double value() const { return best_value_; }
    /// No pick has a lower value. It is below value only if the search was cut short.
    [[nodiscard]] double bound() const { return bound_; }
    /// The same for picks that include a candidate with this cost and these units.
    [[nodiscard]] double bound_with(double cost, double units) const;
    /// The cost per unit at which the capacity fills, if a candidate could be split. 0 if all fit.
    [[nodiscard]] double rate() const { return fractional_rate_; }
    /// Positions among the candidates.
    [[nodiscard]] const std::vector<int>& picked() const { return best_; }

private:
    struct Item {
        double cost = 0;
        double units = 0;
        double rate = 0;
        int position = 0;
    };
    /// A pick among the items looked at so far, and the change that made it from an earlier one.
    struct State {
        double value = 0;
        double units = 0;
        int change = -1;
    };
    struct Change {
        int item = 0;
        int before = -1;
    };

    void extend(int item, double sign);
    void prune(int next_in, int next_out, double capacity);

    int most_steps_;
    std::vector<Item> items_;    // best rate first
    std::vector<State> states_;  // by units, each cheaper than the one before it
    std::vector<State> merged_;
    std::vector<Change> changes_;
    std::vector<int> best_;
    int best_change_ = -1;
    double best_value_ = 0;
    double bound_ = 0;
    double fractional_value_ = 0;  // if the first item that does not fit could be split
    double fractional_rate_ = 0;   // that item's
};

}  // namespace entrepot::solver
