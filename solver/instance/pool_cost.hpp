#pragma once

#include <cmath>

namespace entrepot::solver {

/// What a stock pools.
struct Load {
    double units = 0;     ///< a year
    double variance = 0;  ///< of a day's demand

    Load& operator+=(Load other) {
        units += other.units;
        variance += other.variance;
        return *this;
    }
    [[nodiscard]] Load operator+(Load other) const { return other += *this; }
    [[nodiscard]] Load operator*(double share) const { return {share * units, share * variance}; }
};

/// The cost of one more unit, and of one more of variance.
struct Slopes {
    double units = 0;
    double variance = 0;

    [[nodiscard]] double operator()(Load load) const { return units * load.units + variance * load.variance; }
};

/// All loads from `low` to `high`.
struct LoadRange {
    Load low;
    Load high;
};

/// A cost, or a space, that grows with a stock's load of U units and variance V:
///     cycle·√U + per_unit·U + √(safety²·V + common²·U²).
/// With a minimum order, the first term is what ordering costs beyond holding that minimum: a line up to least_units,
/// and cycle·(√U − √least_units / 2) from there on.
///
/// With no common part it is concave, and over whole demands submodular. The bound and the cuts rest on both, so they
/// work on concave_at.
struct PoolCost {
    /// A plane that lies under the cost throughout a range of loads.
    struct Chord {
        double at_zero = 0;
        Slopes slopes;
    };

    double cycle = 0;
    double safety = 0;
    double per_unit = 0;
    double common = 0;
    double least_units = 0;  ///< the demand at which the minimum order is the economic one

    [[nodiscard]] bool is_zero() const { return cycle == 0 && safety == 0 && per_unit == 0 && common == 0; }

    [[nodiscard]] double of_ordering(double units) const {
        if (least_units == 0) return cycle * std::sqrt(units);
        const double root = std::sqrt(least_units);
        return cycle * (units < least_units ? units / (2 * root) : std::sqrt(units) - root / 2);
    }
    [[nodiscard]] double of_spread(Load load) const {
        if (common == 0) return safety * std::sqrt(load.variance);
        return std::sqrt(safety * safety * load.variance + common * load.units * common * load.units);
    }
    [[nodiscard]] double operator()(Load load) const {
        return of_ordering(load.units) + of_spread(load) + per_unit * load.units;
    }
    [[nodiscard]] PoolCost operator*(double factor) const {
        return {factor * cycle, factor * safety, factor * per_unit, factor * common, least_units};
    }

    /// What adding a load costs. If the cost is concave, that is no less on top of a smaller one.
    [[nodiscard]] double rise(Load from, Load added) const { return (*this)(from + added) - (*this)(from); }

    /// A concave cost that is nowhere above this one, and equal to it at the load. For any a² + b² = 1,
    ///     √(safety²·V + common²·U²) ≥ a·safety·√V + b·common·U.
    [[nodiscard]] PoolCost concave_at(Load load) const {
        if (common == 0) return *this;
        const double spread = of_spread(load);
        if (spread == 0) return {cycle, 0, per_unit + common, 0, least_units};
        return {cycle, safety * (safety * std::sqrt(load.variance) / spread),
                per_unit + common * (common * load.units / spread), 0, least_units};
    }

    /// No load within this one has a lower marginal cost. If the cost is concave, this is the marginal cost here.
    /// A part of the load that is 0 gets no slope.
    [[nodiscard]] Slopes tangent(Load load) const {
        const double spread = of_spread(load);
        return {per_unit + (load.units > 0 ? cycle / (2 * std::sqrt(std::max(load.units, least_units))) : 0),
                load.variance > 0 && spread > 0 ? safety * safety / (2 * spread) : 0};
    }

    /// Of a concave cost. For l ≤ x ≤ h, √x ≥ (√(l·h) + x) / (√l + √h), with equality at both ends.
    [[nodiscard]] Chord chord(const LoadRange& range) const {
        // A range of 0 alone admits nothing, which a prohibitive slope says.
        const auto slope = [](double low, double high) {
            return high > 0 ? 1 / (std::sqrt(low) + std::sqrt(high)) : 1e100;
        };
        const double low = range.low.units;
        const double high = range.high.units;
        Slopes slopes{cycle * slope(std::max(low, least_units), std::max(high, least_units)),
                      safety * slope(range.low.variance, range.high.variance)};
        if (low < least_units && least_units < high)
            slopes.units = (of_ordering(high) - of_ordering(low)) / (high - low);
        const double at_zero = of_ordering(low) + of_spread(range.low) - slopes(range.low);
        return {at_zero, {slopes.units + per_unit, slopes.variance}};
    }
};

}  // namespace entrepot::solver
