#include "solver/bound/knapsack.hpp"

#include <algorithm>
#include <limits>

namespace entrepot::solver {

// Dynamic programming that works outwards from the first item that does not fit (Pisinger 1997). Items far from it are
// seldom looked at, as the states die out before they are reached.
void Knapsack::solve(const Candidates& candidates, double capacity) {
    items_.clear();
    for (int at = 0; at < candidates.count; ++at) {
        if (candidates.cost[at] < 0 && candidates.units[at] <= capacity)
            items_.push_back(
                {candidates.cost[at], candidates.units[at], candidates.cost[at] / candidates.units[at], at});
    }
    std::sort(items_.begin(), items_.end(), [](const Item& a, const Item& b) { return a.rate < b.rate; });
    const int count = static_cast<int>(items_.size());
    State greedy;
    int split = 0;
    for (; split < count && greedy.units + items_[split].units <= capacity; ++split)
        greedy = {greedy.value + items_[split].cost, greedy.units + items_[split].units};
    fractional_rate_ = split < count ? items_[split].rate : 0;
    fractional_value_ = greedy.value + fractional_rate_ * (capacity - greedy.units);

    best_value_ = greedy.value;
    best_change_ = -1;
    changes_.clear();
    states_.assign(split < count ? 1 : 0, greedy);
    int next_in = split;
    int next_out = split - 1;
    const auto is_worth_changing = [&](int item) {
        return fractional_value_ + std::abs(items_[item].cost - fractional_rate_ * items_[item].units) < best_value_;
    };
    for (int steps = 0; !states_.empty() && steps < most_steps_; steps += static_cast<int>(states_.size())) {
        const bool adds = next_out < 0 || (next_in < count && next_in - split < split - next_out);
        const int item = adds ? next_in++ : next_out--;
        if (is_worth_changing(item)) extend(item, adds ? 1 : -1);
        prune(next_in, next_out, capacity);
    }
    bound_ = states_.empty() ? best_value_ : std::min(best_value_, fractional_value_);

    best_.clear();
    for (int change = best_change_; change >= 0; change = changes_[change].before) {
        Item& item = items_[changes_[change].item];
        if (changes_[change].item >= split) best_.push_back(item.position);
        item.position = -1;
    }
    for (int item = 0; item < split; ++item) {
        if (items_[item].position >= 0) best_.push_back(items_[item].position);
    }
}

/// Merges the states with the same ones that have an item more, or one less, and drops those that another beats.
void Knapsack::extend(int item, double sign) {
    const double cost = sign * items_[item].cost;
    const double units = sign * items_[item].units;
    merged_.clear();
    double least = std::numeric_limits<double>::infinity();
    for (auto same = states_.begin(), changed = same; same != states_.end() || changed != states_.end();) {
        const bool is_changed =
            same == states_.end() || (changed != states_.end() && changed->units + units < same->units);
        State state = is_changed ? State{changed->value + cost, changed->units + units, changed->change} : *same;
        ++(is_changed ? changed : same);
        if (state.value >= least) continue;
        least = state.value;
        if (is_changed) {
            changes_.push_back({item, state.change});
            state.change = static_cast<int>(changes_.size()) - 1;
        }
        if (!merged_.empty() && merged_.back().units == state.units) merged_.pop_back();
        merged_.push_back(state);
    }
    states_.swap(merged_);
}

/// A state with room left gains at most the next item's rate on it. One that overflows loses at least the rate of the
/// next item that it could leave out.
void Knapsack::prune(int next_in, int next_out, double capacity) {
    for (const State& state : states_) {
        if (state.units > capacity) break;
        if (state.value >= best_value_) continue;
        best_value_ = state.value;
        best_change_ = state.change;
    }
    const double gain_rate = next_in < std::ssize(items_) ? items_[next_in].rate : 0;
    std::erase_if(states_, [&](const State& state) {
        const double room = capacity - state.units;
        return (room < 0 && next_out < 0) ||
               state.value + room * (room >= 0 ? gain_rate : items_[next_out].rate) >= best_value_;
    });
}

// With r ≤ 0 the rate at which the capacity fills, a pick that fits is worth at least
// Σ (cost − r·units) over the pick + r·capacity ≥ fractional_value + max(0, cost − r·units) of any one of its items.
double Knapsack::bound_with(double cost, double units) const {
    return std::max(bound() + std::max(0.0, cost), fractional_value_ + std::max(0.0, cost - fractional_rate_ * units));
}

}  // namespace entrepot::solver
