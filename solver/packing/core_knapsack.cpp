#include "solver/packing/core_knapsack.hpp"

#include <algorithm>
#include <cmath>

#include "model/network/unlimited.hpp"

namespace entrepot::solver::packing {
namespace {

ENTREPOT_VECTORISED double sum_of_paying(const double* cost, const double* units, int count, double price) {
    const Quad zero{};
    Quad sums{};
    int at = 0;
    for (; at + quad_width <= count; at += quad_width) {
        const Quad net = quad_at(cost + at) + price * quad_at(units + at);
        sums += net < zero ? net : zero;
    }
    double sum = sum_of(sums);
    for (; at < count; ++at) sum += std::min(0.0, cost[at] + price * units[at]);
    return sum;
}

}  // namespace

double CoreKnapsack::quick_bound(const Items& items) const {
    return sum_of_paying(items.cost.data(), items.units.data(), static_cast<int>(items.cost.size()), price_) -
           price_ * items.capacity;
}

double CoreKnapsack::solve(const Items& items, Scratch& scratch, std::vector<int>& picked) {
    const int count = static_cast<int>(items.cost.size());
    Candidates& core = scratch.core;
    if (std::ssize(scratch.positions) < count) {
        scratch.positions.resize(count);
        core.cost.resize(count);
        core.units.resize(count);
    }
    int* positions = scratch.positions.data();
    for (double margin = margin_;;) {
        int near = 0;
        for (int at = 0; at < count; ++at) {
            positions[near] = at;
            near += net(items.cost[at], items.units[at]) <= margin ? 1 : 0;
        }
        picked.clear();
        core.count = 0;
        double quick = -price_ * items.capacity;
        double value = 0;
        double room = items.capacity;
        for (const int at : std::span(positions, near)) {
            const double own = net(items.cost[at], items.units[at]);
            quick += std::min(0.0, own);
            if (own < -margin) {
                picked.push_back(at);
                value += items.cost[at];
                room -= items.units[at];
            } else {
                core.cost[core.count] = items.cost[at];
                core.units[core.count] = items.units[at];
                positions[core.count++] = at;
            }
        }
        scratch.work += 100 + count + 60.0 * core.count;
        if (room < 0) {
            margin = 3 * margin + std::abs(value) / static_cast<double>(20 * picked.size());
            continue;
        }
        scratch.knapsack.solve(core, room);
        // A pick that differs outside the core costs more than quick + margin.
        if (const double excess = value + scratch.knapsack.bound() - quick; excess > margin) {
            margin = margin > 0 ? std::min(excess, 4 * margin) : excess;
            continue;
        }
        for (const int at : scratch.knapsack.picked()) picked.push_back(positions[at]);
        margin_ = 0.7 * margin_ + 0.6 * std::max(0.0, value + scratch.knapsack.bound() - quick);
        price_ =
            scratch.knapsack.rate() < 0 ? -scratch.knapsack.rate() : std::max(0.0, price_ - margin / items.capacity);
        return value + scratch.knapsack.bound();
    }
}

}  // namespace entrepot::solver::packing
