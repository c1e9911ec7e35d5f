#include "solver/bound/pooling.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace entrepot::solver {
namespace {

static_assert(sizeof(Quad) == quad_width * sizeof(double));

struct Shrunk {
    Totals totals;
    Slopes slopes;
    double bound = 0;
};

/// The cost f is concave, so for any load x within X, f(X) − f(X − x) ≥ f′(X)·x. A demand that does not pay at a pool's
/// tangent is therefore in no best pool within it, and f(x) ≥ f′(X)·x bounds them all.
/// Starting from all that pay at no slope, this leaves a pool that contains the best.
Shrunk shrink(const Candidates& candidates, const PoolCost& pooled, double wanted) {
    constexpr int most_passes = 8;
    Shrunk pool{totals_at(candidates, {})};
    pool.bound = pool.totals.cost;
    for (int pass = 0; pass < most_passes && pool.bound < wanted && pool.totals.units > 0; ++pass) {
        const Totals before = pool.totals;
        if (pooled.is_zero()) break;
        const Slopes tangent = pooled.tangent(before.load());
        pool.slopes = {tangent.units, std::max(tangent.variance, pool.slopes.variance)};
        pool.totals = totals_at(candidates, pool.slopes);
        pool.bound = pool.totals.cost + pool.slopes(pool.totals.load());
        if (pool.totals.units == before.units) break;
    }
    return pool;
}

/// How far the cost lies above its chord at a load, along one side of a box; 0 unless the load is strictly inside it.
double chord_error(const PoolCost& pooled, const LoadRange& box, Slopes slopes, Load load, double Load::*side) {
    if (load.*side <= box.low.*side || load.*side >= box.high.*side) return 0;
    Load step;
    step.*side = load.*side - box.low.*side;
    return pooled.rise(box.low, step) - slopes(step);
}

}  // namespace

Totals totals_at(const Candidates& candidates, Slopes slopes) {
    return totals_from(candidates, candidates.cost.data(), slopes);
}

ENTREPOT_VECTORISED Totals totals_from(const Candidates& candidates, const double* base, Slopes slopes) {
    Quad cost{};
    Quad units{};
    Quad variance{};
    const Quad zero{};
    for (int at = 0; at < candidates.count; at += quad_width) {
        const Quad each_cost = quad_at(base + at);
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
    for (int at = 0; at < candidates.count; at += quad_width) {
        const Quad net = quad_at(&candidates.cost[at]) + slopes.units * quad_at(&candidates.units[at]) +
                         slopes.variance * quad_at(&candidates.variance[at]);
        quad_at(shares + at) = net < zero ? zero + 1 : zero;
    }
}

ENTREPOT_VECTORISED bool offer_route(Candidates& candidates, const double* base, const double* surcharges,
                                     double unit_price, double route, double* routes, double ceiling) {
    const Quad zero{};
    Quad lowest = zero + ceiling;
    for (int at = 0; at < candidates.count; at += quad_width) {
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

namespace {

// Branch and bound on the two totals (Falk and Soland). Within a box the chord makes the problem linear. The box is
// split at the totals of that problem's answer, where the chords of both halves are then exact.
Pool best_concave_pool(const Candidates& candidates, const PoolCost& pooled, double most_units, double wanted,
                       int most_boxes) {
    const auto value = [&](const Totals& totals) { return totals.cost + pooled(totals.load()); };
    const Shrunk largest = shrink(candidates, pooled, std::min(wanted, 0.0));
    const bool capped = largest.totals.units > most_units;
    Pool best{capped ? 0 : std::min(value(largest.totals), 0.0), largest.slopes, largest.bound, false, pooled};
    if (largest.bound >= std::min(wanted, best.value)) return best;

    const double tolerance = 1e-13 * std::abs(largest.totals.cost);
    thread_local std::vector<LoadRange> boxes;
    boxes.assign(1, {{}, {std::min(largest.totals.units, most_units), largest.totals.variance}});
    best.bound = 0;
    for (int visited = 0; !boxes.empty(); ++visited) {
        const LoadRange box = boxes.back();
        boxes.pop_back();
        const auto [at_zero, slopes] = pooled.chord(box);
        Totals totals = totals_at(candidates, slopes);
        const bool overflows = totals.units > most_units;
        if (overflows) totals = fill_at(candidates, slopes, most_units);
        if (value(totals) < best.value) best = {value(totals), slopes, best.bound, overflows, pooled};
        const Load load = totals.load();
        const double bound = totals.cost + at_zero + slopes(load);
        const bool closed = bound >= std::min(wanted, best.value - tolerance) || visited >= most_boxes;
        const double units_error = closed ? 0 : chord_error(pooled, box, slopes, load, &Load::units);
        const double variance_error = closed ? 0 : chord_error(pooled, box, slopes, load, &Load::variance);
        if (std::max(units_error, variance_error) <= 0) {
            best.bound = std::min(best.bound, bound);
            continue;
        }
        const auto side = units_error > variance_error ? &Load::units : &Load::variance;
        boxes.emplace_back(box).high.*side = load.*side;
        boxes.emplace_back(box).low.*side = load.*side;
    }
    best.bound = std::min(best.bound, best.value);
    return best;
}

}  // namespace

// Each concave cost under the true one gives a bound, which is best if that cost is exact at its own best pool.
Pool best_pool(const Candidates& candidates, const PoolCost& pooled, double most_units, double wanted, int most_boxes) {
    if (pooled.common == 0) return best_concave_pool(candidates, pooled, most_units, wanted, most_boxes);
    constexpr int most_tries = 3;
    Load guess = totals_at(candidates, {pooled.per_unit, 0}).load();
    if (guess.units > 0) {
        const Load smaller = totals_at(candidates, pooled.concave_at(guess).tangent(guess)).load();
        if (smaller.units > 0) guess = smaller;
    }
    Pool best{.bound = -std::numeric_limits<double>::infinity()};
    for (int attempt = 0; attempt < most_tries; ++attempt) {
        const Pool pool = best_concave_pool(candidates, pooled.concave_at(guess), most_units, wanted, most_boxes);
        if (pool.bound <= best.bound) break;
        best = pool;
        if (pool.value >= std::min(wanted, 0.0)) break;
        guess = (pool.full ? fill_at(candidates, pool.slopes, most_units) : totals_at(candidates, pool.slopes)).load();
        if (pooled(guess) - pool.concave(guess) <= 1e-4 * pooled(guess)) break;
    }
    return best;
}

}  // namespace entrepot::solver
