#include "solver/bound/knapsack.hpp"

#include <algorithm>

namespace entrepot::solver {

void Knapsack::solve(const Candidates& candidates, double capacity) {
    items_.clear();
    for (int at = 0; at < candidates.count; ++at) {
        if (candidates.cost[at] < 0)
            items_.push_back(
                {candidates.cost[at], candidates.units[at], candidates.cost[at] / candidates.units[at], at});
    }
    std::sort(items_.begin(), items_.end(), [](const Item& a, const Item& b) {
        return std::pair(a.rate, a.position) < std::pair(b.rate, b.position);
    });

    fractional_value_ = fractional_rate_ = 0;
    double room = capacity;
    for (const Item& item : items_) {
        fractional_value_ += item.units <= room ? item.cost : item.rate * room;
        room -= item.units;
        if (room >= 0) continue;
        fractional_rate_ = item.rate;
        break;
    }
    best_value_ = 0;
    best_.clear();
    steps_left_ = most_steps_;
    search(0, 0, capacity);
}

void Knapsack::search(std::size_t next, double value, double room) {
    // Take all that fit in a row, and then leave them out again from the last, while the bound allows.
    std::size_t last = next;
    for (; last < items_.size() && items_[last].units <= room; ++last) {
        value += items_[last].cost;
        room -= items_[last].units;
        path_.push_back(items_[last].position);
    }
    if (value < best_value_) {
        best_value_ = value;
        best_ = path_;
    }
    for (std::size_t skipped = last;; --skipped) {
        double hope = value;
        double left = room;
        for (std::size_t at = skipped + 1; at < items_.size() && left > 0; ++at) {
            hope += std::min(left, items_[at].units) * items_[at].rate;
            left -= items_[at].units;
        }
        if (hope < best_value_ && --steps_left_ > 0) search(skipped + 1, value, room);
        if (skipped == next) break;
        value -= items_[skipped - 1].cost;
        room += items_[skipped - 1].units;
        path_.pop_back();
    }
}

double Knapsack::bound() const {
    return steps_left_ > 0 ? best_value_ : std::min(best_value_, fractional_value_);
}

// With r ≤ 0 the rate at which the capacity fills, a pick that fits is worth at least
// Σ (cost − r·units) over the pick + r·capacity ≥ fractional_value + max(0, cost − r·units) of any one of its items.
double Knapsack::bound_with(double cost, double units) const {
    return std::max(bound() + std::max(0.0, cost), fractional_value_ + std::max(0.0, cost - fractional_rate_ * units));
}

}  // namespace entrepot::solver
