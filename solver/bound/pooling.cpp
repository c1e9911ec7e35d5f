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

/// The candidates that still pay at some slopes, with a price on what they take of a limit.
struct Picked {
    double price = 0;
    Totals totals;
    double amount = 0;
    double net = 0;  // their cost with the slopes, and without the price

    /// No pool within the limit has a lower net cost, since  net ≥ net + price·(amount − most)  for each.
    [[nodiscard]] double bound(double most) const { return net + price * (amount - most); }
};

ENTREPOT_VECTORISED void pick_at(const Candidates& candidates, Slopes slopes, const double* amounts, Picked& picked) {
    const Quad zero{};
    const double price = picked.price;
    Quad cost{};
    Quad units{};
    Quad variance{};
    Quad amount{};
    for (int at = 0; at < candidates.count; at += quad_width) {
        const Quad each_cost = quad_at(&candidates.cost[at]);
        const Quad each_units = quad_at(&candidates.units[at]);
        const Quad each_variance = quad_at(&candidates.variance[at]);
        const Quad each_amount = quad_at(amounts + at);
        const auto pays =
            each_cost + slopes.units * each_units + slopes.variance * each_variance + price * each_amount < zero;
        cost += pays ? each_cost : zero;
        units += pays ? each_units : zero;
        variance += pays ? each_variance : zero;
        amount += pays ? each_amount : zero;
    }
    picked.totals.cost = sum_of(cost);
    picked.totals.units = sum_of(units);
    picked.totals.variance = sum_of(variance);
    picked.amount = sum_of(amount);
    picked.net = picked.totals.cost + slopes.units * picked.totals.units + slopes.variance * picked.totals.variance;
}

/// The best pool at some slopes within a limit: a mixture of a pick that fits and one that overflows.
class Fill {
public:
    Fill(const Candidates& candidates, Slopes slopes, Filling filling)
        : candidates_(candidates),
          slopes_(slopes),
          amounts_((candidates.*filling.amounts).data()),
          most_(filling.most) {}

    /// Closes in on the price at which the two picks tie. It stops early if the bound reaches what is wanted.
    void solve(double first_price, double wanted) {
        constexpr int most_passes = 40;
        try_price(first_price);
        if (bound_ < wanted && first_price > 0 && overflowing_.amount == 0) try_price(0);
        for (int pass = 0; pass < most_passes && bound_ < wanted && overflowing_.amount > 0; ++pass) {
            const double price =
                std::max(0.0, (fitting_.net - overflowing_.net) / (overflowing_.amount - fitting_.amount));
            const double tie = fitting_.net + price * (fitting_.amount - most_);
            try_price(price);
            if (bound_ >= tie - 1e-13 * std::abs(overflowing_.net)) break;
        }
    }

    /// On the net cost of any pool that fits.
    [[nodiscard]] double bound() const { return bound_; }
    [[nodiscard]] double price() const { return best_price_; }
    [[nodiscard]] bool is_full() const { return overflowing_.amount > 0 || fitting_.price > 0; }
    [[nodiscard]] Totals totals() const {
        const auto mix = [&](double Totals::*part) {
            return fitting_.totals.*part + overflowing_share() * (overflowing_.totals.*part - fitting_.totals.*part);
        };
        return {mix(&Totals::cost), mix(&Totals::units), mix(&Totals::variance)};
    }
    void note_shares(double* shares) const {
        const double share = overflowing_share();
        for (int at = 0; at < candidates_.count; ++at) {
            const double net = candidates_.cost[at] + slopes_.units * candidates_.units[at] +
                               slopes_.variance * candidates_.variance[at];
            const bool fits = fitting_.totals.units > 0 && net + fitting_.price * amounts_[at] < 0;
            shares[at] = fits ? 1 : net + overflowing_.price * amounts_[at] < 0 ? share : 0;
        }
    }

private:
    void try_price(double price) {
        Picked picked{price};
        pick_at(candidates_, slopes_, amounts_, picked);
        if (const double bound = price == 0 ? picked.net : picked.bound(most_); bound > bound_) {
            bound_ = bound;
            best_price_ = price;
        }
        (picked.amount > most_ ? overflowing_ : fitting_) = picked;
    }
    [[nodiscard]] double overflowing_share() const {
        return overflowing_.amount == 0 ? 0 : (most_ - fitting_.amount) / (overflowing_.amount - fitting_.amount);
    }

    const Candidates& candidates_;
    Slopes slopes_;
    const double* amounts_;
    double most_;
    Picked fitting_;      // at first the empty pool
    Picked overflowing_;  // its amount is 0 until there is one
    double bound_ = -model::unlimited;
    double best_price_ = 0;
};

/// The limit that the pool passes by the largest share, or none.
Filling binding_limit(const Candidates& candidates, const Shrunk& pool, PoolLimits limits) {
    const double units_share = pool.totals.units / limits.most_units;
    Picked picked;
    if (std::isfinite(limits.most_use)) pick_at(candidates, pool.slopes, candidates.uses.data(), picked);
    const double use_share = picked.amount / limits.most_use;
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
    const Filling filling = binding_limit(candidates, largest, limits);
    const bool by_use = filling.amounts == &Candidates::uses;
    const bool capped = by_use || largest.totals.units > filling.most;
    Pool best{capped ? 0 : std::min(value(largest.totals), 0.0), largest.slopes, largest.bound, false, pooled, filling};
    if (largest.bound >= best.value) return best;

    // The last demand of a full pool is taken in part, and to pin that share down takes many boxes for little gain.
    const double tolerance =
        1e-13 * std::abs(largest.totals.cost) + (by_use ? 1e-4 * pooled(largest.totals.load()) : 0);
    double price = 0;
    thread_local std::vector<LoadRange> boxes;
    boxes.assign(1, {{}, {std::min(largest.totals.units, limits.most_units), largest.totals.variance}});
    best.bound = 0;
    for (int visited = 0; !boxes.empty(); ++visited) {
        const LoadRange box = boxes.back();
        boxes.pop_back();
        const auto [at_zero, slopes] = pooled.chord(box);
        Fill fill(candidates, slopes, filling);
        fill.solve(price, std::min(wanted, best.value - tolerance) - at_zero);
        price = fill.price();
        const Totals totals = fill.totals();
        if (value(totals) < best.value) best = {value(totals), slopes, best.bound, fill.is_full(), pooled, filling};
        const double bound = at_zero + fill.bound();
        const Load load = totals.load();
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

Totals fill_at(const Candidates& candidates, Slopes slopes, Filling filling, double* shares) {
    Fill fill(candidates, slopes, filling);
    fill.solve(0, model::unlimited);
    if (shares != nullptr) fill.note_shares(shares);
    return fill.totals();
}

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
