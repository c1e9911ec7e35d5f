#include "solver/bound/pooling.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "solver/bound/vectors.hpp"

namespace entrepot::solver {
namespace {

static_assert(sizeof(Quad) == Candidates::width * sizeof(double));

struct RootCosts {
    double cycle = 0;
    double safety = 0;

    [[nodiscard]] double value(const Totals& totals) const {
        return totals.cost + cycle * std::sqrt(totals.units) + safety * std::sqrt(totals.variance);
    }
};

struct Shrunk {
    Totals totals;
    Slopes slopes;
    double bound = 0;
};

/// A root is steeper on a smaller pool, so a demand that does not pay at a pool's tangent is in no best pool within it.
/// Starting from all that pay at no slope, this leaves a pool that contains the best.
Shrunk shrink(const Candidates& candidates, RootCosts roots, double wanted) {
    constexpr int most_passes = 8;
    Shrunk pool{totals_at(candidates, {})};
    pool.bound = pool.totals.cost;
    for (int pass = 0; pass < most_passes && pool.bound < wanted && pool.totals.units > 0; ++pass) {
        const Totals before = pool.totals;
        if (roots.cycle == 0 && roots.safety == 0) break;
        pool.slopes.units = roots.cycle / (2 * std::sqrt(before.units));
        if (before.variance > 0) pool.slopes.variance = roots.safety / (2 * std::sqrt(before.variance));
        pool.totals = totals_at(candidates, pool.slopes);
        pool.bound =
            pool.totals.cost + pool.slopes.units * pool.totals.units + pool.slopes.variance * pool.totals.variance;
        if (pool.totals.units == before.units) break;
    }
    return pool;
}

/// The range of a pool's total units or variance, over which a root lies above its secant.
struct Interval {
    double low = 0;
    double high = 0;

    [[nodiscard]] double slope() const { return high > 0 ? 1 / (std::sqrt(low) + std::sqrt(high)) : 1e100; }
    [[nodiscard]] double secant(double at) const { return std::sqrt(low) + (at - low) * slope(); }
    [[nodiscard]] double error(double at) const { return at > low && at < high ? std::sqrt(at) - secant(at) : 0; }
};

struct Box {
    Interval units;
    Interval variance;
};

}  // namespace

ENTREPOT_VECTORISED Totals totals_at(const Candidates& candidates, Slopes slopes) {
    Quad cost{};
    Quad units{};
    Quad variance{};
    const Quad zero{};
    for (int at = 0; at < candidates.count; at += Candidates::width) {
        const Quad each_cost = quad_at(&candidates.cost[at]);
        const Quad each_units = quad_at(&candidates.units[at]);
        const Quad each_variance = quad_at(&candidates.variance[at]);
        const auto pays = each_cost + slopes.units * each_units + slopes.variance * each_variance < zero;
        cost += pays ? each_cost : zero;
        units += pays ? each_units : zero;
        variance += pays ? each_variance : zero;
    }
    return {sum_of(cost), sum_of(units), sum_of(variance)};
}

ENTREPOT_VECTORISED void shares_at(const Candidates& candidates, Slopes slopes, double* shares) {
    const Quad zero{};
    for (int at = 0; at < candidates.count; at += Candidates::width) {
        const Quad net = quad_at(&candidates.cost[at]) + slopes.units * quad_at(&candidates.units[at]) +
                         slopes.variance * quad_at(&candidates.variance[at]);
        quad_at(shares + at) = net < zero ? zero + 1 : zero;
    }
}

ENTREPOT_VECTORISED bool offer_route(Candidates& candidates, const double* base, const double* surcharges,
                                     double unit_price, double route, double* routes, double ceiling) {
    const Quad zero{};
    Quad lowest = zero + ceiling;
    for (int at = 0; at < candidates.count; at += Candidates::width) {
        const Quad offered =
            quad_at(base + at) + unit_price * quad_at(&candidates.units[at]) + quad_at(surcharges + at);
        Quad& cost = quad_at(&candidates.cost[at]);
        const auto cheaper = offered < cost;
        const Quad fallen = cheaper ? offered : lowest;
        lowest = fallen < lowest ? fallen : lowest;
        quad_at(routes + at) = cheaper ? zero + route : quad_at(routes + at);
        cost = cheaper ? offered : cost;
    }
    return std::min({lowest[0], lowest[1], lowest[2], lowest[3]}) < ceiling;
}

Totals fill_at(const Candidates& candidates, Slopes slopes, double most_units, double* shares) {
    thread_local std::vector<std::pair<double, int>> paying;  // the net cost per unit, and the position
    paying.clear();
    for (int at = 0; at < candidates.count; ++at) {
        const double net =
            candidates.cost[at] + slopes.units * candidates.units[at] + slopes.variance * candidates.variance[at];
        if (net < 0) paying.emplace_back(net / candidates.units[at], at);
    }
    if (shares != nullptr) std::fill_n(shares, candidates.count, 0.0);
    Totals totals;
    const auto take = [&](int at, double share) {
        totals = {totals.cost + share * candidates.cost[at], totals.units + share * candidates.units[at],
                  totals.variance + share * candidates.variance[at]};
        if (shares != nullptr) shares[at] = share;
    };
    // Halving finds the one that overflows without a full sort.
    auto first = paying.begin();
    auto last = paying.end();
    while (last - first > 1) {
        const auto middle = first + (last - first) / 2;
        std::nth_element(first, middle, last);
        double units = totals.units;
        for (auto each = first; each != middle; ++each) units += candidates.units[each->second];
        if (units > most_units) last = middle;
        for (; units <= most_units && first != middle; ++first) take(first->second, 1);
    }
    if (first != last)
        take(first->second, std::clamp((most_units - totals.units) / candidates.units[first->second], 0.0, 1.0));
    return totals;
}

// Branch and bound on the two totals (Falk and Soland). Within a box the secants make the problem linear. The box is
// split at the totals of that problem's answer, where the secants of both halves are then exact.
Pool best_pool(const Candidates& candidates, double cycle, double safety, double most_units, double wanted) {
    constexpr int most_boxes = 2000;
    const RootCosts roots{cycle, safety};
    const Shrunk largest = shrink(candidates, roots, std::min(wanted, 0.0));
    const bool capped = largest.totals.units > most_units;
    Pool best{capped ? 0 : std::min(roots.value(largest.totals), 0.0), largest.slopes, largest.bound};
    if (largest.bound >= std::min(wanted, best.value)) return best;

    const double tolerance = 1e-13 * std::abs(largest.totals.cost);
    thread_local std::vector<Box> boxes;
    boxes.assign(1, {{0, std::min(largest.totals.units, most_units)}, {0, largest.totals.variance}});
    best.bound = 0;
    for (int visited = 0; !boxes.empty(); ++visited) {
        Box box = boxes.back();
        boxes.pop_back();
        const Slopes slopes{cycle * box.units.slope(), safety * box.variance.slope()};
        Totals totals = totals_at(candidates, slopes);
        const bool overflows = totals.units > most_units;
        if (overflows) totals = fill_at(candidates, slopes, most_units);
        if (roots.value(totals) < best.value) best = {roots.value(totals), slopes, best.bound, overflows};
        const double bound =
            totals.cost + cycle * box.units.secant(totals.units) + safety * box.variance.secant(totals.variance);
        const double units_error = cycle * box.units.error(totals.units);
        const double variance_error = safety * box.variance.error(totals.variance);
        if (bound >= std::min(wanted, best.value - tolerance) || std::max(units_error, variance_error) <= 0 ||
            visited > most_boxes) {
            best.bound = std::min(best.bound, bound);
            continue;
        }
        Interval& split = units_error > variance_error ? box.units : box.variance;
        const Interval whole = split;
        const double at = units_error > variance_error ? totals.units : totals.variance;
        split = {whole.low, at};
        boxes.push_back(box);
        split = {at, whole.high};
        boxes.push_back(box);
    }
    best.bound = std::min(best.bound, best.value);
    return best;
}

}  // namespace entrepot::solver
