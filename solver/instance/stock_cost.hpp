#pragma once

#include <cmath>

#include "model/network/inventory.hpp"
#include "model/network/records.hpp"

// All that the solver knows of what a stock costs. The evaluator keeps a copy of its own, so that each checks the
// other.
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

/// cycle·√units + safety·√variance: a cost, or a space, that grows with a stock's load.
/// It is concave, and over whole demands submodular. The bound and the cuts rest on both.
struct PoolCost {
    /// A plane that lies under the cost throughout a range of loads.
    struct Chord {
        double at_zero = 0;
        Slopes slopes;
    };

    double cycle = 0;
    double safety = 0;

    [[nodiscard]] bool is_zero() const { return cycle == 0 && safety == 0; }
    [[nodiscard]] double of_units(double units) const { return cycle * std::sqrt(units); }
    [[nodiscard]] double of_variance(double variance) const { return safety * std::sqrt(variance); }
    [[nodiscard]] double operator()(Load load) const { return of_units(load.units) + of_variance(load.variance); }
    [[nodiscard]] PoolCost operator*(double factor) const { return {factor * cycle, factor * safety}; }

    /// What adding a load costs. It is no less on top of a smaller one.
    [[nodiscard]] double rise(Load from, Load added) const { return (*this)(from + added) - (*this)(from); }

    /// The marginal cost. A part of the load that is 0 gets no slope.
    [[nodiscard]] Slopes tangent(Load load) const {
        return {load.units > 0 ? cycle / (2 * std::sqrt(load.units)) : 0,
                load.variance > 0 ? safety / (2 * std::sqrt(load.variance)) : 0};
    }

    /// For l ≤ x ≤ h, √x ≥ (√(l·h) + x) / (√l + √h), with equality at both ends.
    [[nodiscard]] Chord chord(const LoadRange& range) const {
        Chord chord;
        const auto add = [&](double factor, double low, double high, double& slope) {
            // A range of 0 alone admits nothing, which a prohibitive slope says.
            slope = factor * (high > 0 ? 1 / (std::sqrt(low) + std::sqrt(high)) : 1e100);
            chord.at_zero += factor * std::sqrt(low) - slope * low;
        };
        add(cycle, range.low.units, range.high.units, chord.slopes.units);
        add(safety, range.low.variance, range.high.variance, chord.slopes.variance);
        return chord;
    }
};

/// What it costs to keep one product at one warehouse, and the space that it takes.
class StockCost {
public:
    StockCost() = default;
    /// The volume is 0 where the warehouse has no storage limit.
    StockCost(const model::Stocking& policy, double volume_m3) : policy_(policy), volume_m3_(volume_m3) {}

    [[nodiscard]] double fixed() const { return policy_.fixed_cost_per_year; }
    [[nodiscard]] double volume_m3() const { return volume_m3_; }
    [[nodiscard]] double holding() const { return policy_.holding_cost_per_year; }
    /// Whether its order quantity competes for space.
    [[nodiscard]] bool orders_take_space() const { return volume_m3_ > 0 && policy_.order_cost > 0; }

    /// The stock's lead time when goods take so many days to arrive. It is 0 if no cost or space depends on it, so
    /// that a route that is no dearer then dominates a quicker one.
    [[nodiscard]] double lead_days(double inbound_days, bool demand_varies) const {
        const bool matters = demand_varies && policy_.safety_factor > 0 && (holding() > 0 || volume_m3_ > 0);
        return matters ? policy_.lead_days + inbound_days : 0;
    }

    /// Ordering and cycle stock, with the best order quantity when space costs this rent per cubic metre.
    [[nodiscard]] PoolCost ordering(double rent = 0) const {
        return {std::sqrt(2 * policy_.order_cost * (holding() + 2 * rent * volume_m3_)), 0};
    }
    /// In units.
    [[nodiscard]] PoolCost safety_stock(double lead_days) const {
        return {0, policy_.safety_factor * std::sqrt(lead_days)};
    }
    /// Ordering, cycle stock and safety stock, with the rent on their space.
    [[nodiscard]] PoolCost pooled(double lead_days, double rent = 0) const {
        return {ordering(rent).cycle, (holding() + rent * volume_m3_) * safety_stock(lead_days).safety};
    }

    [[nodiscard]] model::OrderTerms order_terms(double units) const {
        return {policy_.order_cost, units, holding(), volume_m3_};
    }
    /// The slope of `pooled` in the rent.
    [[nodiscard]] double space_m3(double lead_days, Load load, double rent) const {
        return volume_m3_ *
               (model::order_quantity_at_rent(order_terms(load.units), rent) + safety_stock(lead_days)(load));
    }

private:
    model::Stocking policy_;
    double volume_m3_ = 0;
};

}  // namespace entrepot::solver
