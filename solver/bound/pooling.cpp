#include "solver/bound/pooling.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "solver/bound/fill.hpp"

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

/// A box of loads, with the chord that lies under a concave cost throughout it.
class ChordBox {
public:
    ChordBox(const PoolCost& pooled, const LoadRange& range)
        : pooled_(pooled), range_(range), chord_(pooled.chord(range)) {}

    [[nodiscard]] double at_zero() const { return chord_.at_zero; }
    [[nodiscard]] Slopes slopes() const { return chord_.slopes; }

    /// How far the cost lies above the chord at a load, along each side; 0 unless the load is strictly inside that.
    [[nodiscard]] Load errors(Load load) const {
        const auto& [low, high] = range_;
        Load errors;
        if (load.units > low.units && load.units < high.units)
            errors.units = pooled_.of_ordering(load.units) - pooled_.of_ordering(low.units) -
                           (chord_.slopes.units - pooled_.per_unit) * (load.units - low.units);
        if (load.variance > low.variance && load.variance < high.variance)
            errors.variance = pooled_.of_spread(load) - pooled_.of_spread(low) -
                              chord_.slopes.variance * (load.variance - low.variance);
        return errors;
    }

private:
    const PoolCost& pooled_;
    LoadRange range_;
    PoolCost::Chord chord_;
};

/// The candidates that these slopes pick, in scratch space of the thread's own.
const Candidates& picked_by(const Candidates& candidates, Slopes slopes, Filling filling) {
    thread_local Candidates picked;
    if (std::ssize(picked.cost) < candidates.count + quad_width) {
        for (auto* list : {&picked.cost, &picked.units, &picked.variance, &picked.uses})
            list->resize(candidates.count + quad_width);
    }
    const std::vector<double>& amounts = candidates.*filling.amounts;
    int count = 0;
    for (int at = 0; at < candidates.count; ++at) {
        const double cost = picked.cost[count] = candidates.cost[at];
        const Load load{picked.units[count] = candidates.units[at], picked.variance[count] = candidates.variance[at]};
        picked.uses[count] = amounts[at];
        count += cost + slopes.units * load.units + slopes.variance * load.variance < 0 ? 1 : 0;
    }
    for (; count % quad_width != 0; ++count) {
        picked.cost[count] = model::unlimited;
        picked.units[count] = picked.variance[count] = picked.uses[count] = 0;
    }
    picked.count = count;
    return picked;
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

ENTREPOT_VECTORISED double sum_of_gains(const Candidates& candidates, const double* base, double unit_price,
                                        const double* asked, const int* places) {
    const Quad zero{};
    Quad sum{};
    for (int at = 0; at < candidates.count; at += quad_width) {
        const Quad surcharges{asked[places[at]], asked[places[at + 1]], asked[places[at + 2]], asked[places[at + 3]]};
        const Quad net = quad_at(base + at) + unit_price * quad_at(&candidates.units[at]) + surcharges;
        sum += net < zero ? net : zero;
    }
    return sum_of(sum);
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

namespace {

/// The limit that the pool passes by the largest share, or none.
Filling binding_limit(const Candidates& candidates, const Shrunk& pool, PoolLimits limits) {
    const double units_share = pool.totals.units / limits.most_units;
    const double use_share =
        std::isfinite(limits.most_use) ? amount_at(candidates, pool.slopes, candidates.uses) / limits.most_use : 0;
    if (use_share > std::max(1.0, units_share)) return {&Candidates::uses, limits.most_use};
    return {&Candidates::units, limits.most_units};
}

// Branch and bound on the two totals (Falk and Soland). Within a box the chord makes the problem linear. The box is
// split at the totals of that problem's answer, where the chords of both halves are then exact.
Pool best_concave_pool(const Candidates& candidates, const PoolCost& pooled, PoolLimits limits, double wanted,
                       int most_boxes) {
    const auto value = [&](const Totals& totals) { return totals.cost + pooled(totals.load()); };
    const Shrunk largest = shrink(candidates, pooled, std::min(wanted, 0.0));
    if (largest.bound >= std::min(wanted, 0.0)) return {0, largest.slopes, largest.bound, false, pooled};
    Filling filling = binding_limit(candidates, largest, limits);
    const bool by_use = filling.amounts == &Candidates::uses;
    const bool capped = by_use || largest.totals.units > filling.most;
    Pool best{capped ? 0 : std::min(value(largest.totals), 0.0), largest.slopes, largest.bound, false, pooled, filling};
    if (largest.bound >= best.value) return best;

    // The last demand of a full pool is taken in part, and to pin that share down takes many boxes for little gain.
    const double slack = std::max(by_use ? 2e-4 : 0, limits.tolerance) * pooled(largest.totals.load());
    const double tolerance = 1e-13 * std::abs(largest.totals.cost) + slack;
    // No chord is flatter than the slopes that picked the largest pool, so none picks any other candidate.
    const Candidates& within = capped ? picked_by(candidates, largest.slopes, filling) : candidates;
    thread_local std::vector<LoadRange> boxes;
    boxes.assign(1, {{}, {std::min(largest.totals.units, limits.most_units), largest.totals.variance}});
    best.bound = 0;
    for (int visited = 0; !boxes.empty(); ++visited) {
        const LoadRange range = boxes.back();
        boxes.pop_back();
        const ChordBox box(pooled, range);
        const auto enough = [&] { return std::min(wanted - slack, best.value - tolerance); };
        // A box that must be split in any case needs no exact answer.
        const auto is_near_enough = [&](const Totals& totals, double doubt) {
            const Load errors = box.errors(totals.load());
            return std::max(errors.units, errors.variance) > doubt + tolerance && visited < most_boxes;
        };
        Fill fill(within, box.slopes(), filling);
        const bool is_exact = fill.solve(enough() - box.at_zero(), is_near_enough);
        filling.price = fill.price();
        const Totals totals = fill.totals();
        if (is_exact && value(totals) < best.value)
            best = {value(totals), box.slopes(), best.bound, fill.is_full(), pooled, filling};
        const double bound = box.at_zero() + fill.bound();
        const Load errors = bound >= enough() || visited >= most_boxes ? Load() : box.errors(totals.load());
        if (std::max(errors.units, errors.variance) <= 0) {
            best.bound = std::min(best.bound, bound);
            continue;
        }
        const auto side = errors.units > errors.variance ? &Load::units : &Load::variance;
        boxes.emplace_back(range).high.*side = totals.load().*side;
        boxes.emplace_back(range).low.*side = totals.load().*side;
    }
    best.bound = std::min(best.bound, best.value);
    return best;
}

}  // namespace

// Each concave cost under the true one gives a bound, which is best if that cost is exact at its own best pool.
Pool best_pool(const Candidates& candidates, const PoolCost& pooled, PoolLimits limits, double wanted, int most_boxes) {
    if (pooled.common == 0) return best_concave_pool(candidates, pooled, limits, wanted, most_boxes);
    constexpr int most_tries = 3;
    Load guess = totals_at(candidates, {pooled.per_unit, 0}).load();
    if (guess.units > 0) {
        const Load smaller = totals_at(candidates, pooled.concave_at(guess).tangent(guess)).load();
        if (smaller.units > 0) guess = smaller;
    }
    Pool best{.bound = -std::numeric_limits<double>::infinity()};
    for (int attempt = 0; attempt < most_tries; ++attempt) {
        const Pool pool = best_concave_pool(candidates, pooled.concave_at(guess), limits, wanted, most_boxes);
        if (pool.bound <= best.bound) break;
        best = pool;
        if (pool.value >= std::min(wanted, 0.0)) break;
        guess =
            (pool.full ? fill_at(candidates, pool.slopes, pool.filling) : totals_at(candidates, pool.slopes)).load();
        if (pooled(guess) - pool.concave(guess) <= 1e-4 * pooled(guess)) break;
    }
    return best;
}

}  // namespace entrepot::solver
