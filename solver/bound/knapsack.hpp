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
    [[nodiscard]] double bound() const;
    /// The same for picks that include a candidate with this cost and these units.
    [[nodiscard]] double bound_with(double cost, double units) const;
    /// Positions among the candidates.
    [[nodiscard]] const std::vector<int>& picked() const { return best_; }

private:
    struct Item {
        double cost = 0;
        double units = 0;
        double rate = 0;
        int position = 0;
    };

    void search(std::size_t next, double value, double room);

    int most_steps_;
    std::vector<Item> items_;  // best rate first
    std::vector<int> path_;
    std::vector<int> best_;
    double best_value_ = 0;
    double fractional_value_ = 0;  // if the first item that does not fit could be split
    double fractional_rate_ = 0;   // that item's
    int steps_left_ = 0;
};

}  // namespace entrepot::solver
