#pragma once

#include "model/network/inventory.hpp"
#include "model/network/records.hpp"
#include "solver/instance/pool_cost.hpp"

// All that the solver knows of what a stock costs. The evaluator keeps a copy of its own, so that each checks the
// other.
namespace entrepot::solver {

/// The time that goods take. No cost or space is lower when either part is larger.
struct Lead {
    double days = 0;
    double variance = 0;

    [[nodiscard]] bool within(Lead other) const { return days <= other.days && variance <= other.variance; }
};

/// What it costs to keep one product at one warehouse, and the space that it takes.
class StockCost {
public:
    StockCost() = default;
    /// The volume is 0 where the warehouse has no storage limit.
    StockCost(const model::Stocking& policy, double volume_m3, double common_variation, double days_per_year)
        : policy_(policy), volume_m3_(volume_m3), common_variation_(common_variation), days_per_year_(days_per_year) {}

    [[nodiscard]] double volume_m3() const { return volume_m3_; }
    [[nodiscard]] double holding() const { return policy_.holding_cost_per_year; }
    /// Whether its order quantity competes for space.
    [[nodiscard]] bool orders_take_space() const { return volume_m3_ > 0 && policy_.order_cost > 0; }
    /// The space of its minimum order.
    [[nodiscard]] double least_order_m3() const { return volume_m3_ * policy_.min_order_quantity; }
    [[nodiscard]] double stocking_fixed() const { return policy_.fixed_cost_per_year; }
    /// What it costs to be in use at all, with space at this rent per cubic metre: its minimum order is held in any
    /// case.
    [[nodiscard]] double fixed(double rent = 0) const {
        return stocking_fixed() + (holding() / 2 + rent * volume_m3_) * policy_.min_order_quantity;
    }

    /// The stock's lead time when goods take so long to arrive. A part on which no cost or space depends is 0, so that
    /// a route that is no dearer then dominates a quicker or a steadier one.
    [[nodiscard]] Lead lead(Lead inbound, bool demand_varies) const {
        if (policy_.safety_factor == 0 || (holding() == 0 && volume_m3_ == 0)) return {};
        return {demand_varies || common_variation_ > 0 ? policy_.lead_days + inbound.days : 0,
                policy_.lead_days_std * policy_.lead_days_std + inbound.variance};
    }

    /// Ordering and cycle stock beyond `fixed`, with the best order quantity at this rent.
    [[nodiscard]] PoolCost ordering(double rent = 0) const {
        if (policy_.order_cost == 0) return {};
        const double holding_cost = holding() + 2 * rent * volume_m3_;
        const double least = policy_.min_order_quantity;
        return {.cycle = std::sqrt(2 * policy_.order_cost * holding_cost),
                .least_units = least * least * holding_cost / (2 * policy_.order_cost)};
    }
    /// In units: μ·R/2 + z·√((L + R)·(V + c²·μ²) + σ²·μ²).
    [[nodiscard]] PoolCost safety_stock(Lead lead) const {
        const double days = lead.days + policy_.review_days;
        const double spread = days * common_variation_ * common_variation_ + lead.variance;
        return {.safety = policy_.safety_factor * std::sqrt(days),
                .per_unit = policy_.review_days / 2 / days_per_year_,
                .common = spread > 0 ? policy_.safety_factor * std::sqrt(spread) / days_per_year_ : 0};
    }
    /// Ordering, cycle stock and safety stock beyond `fixed`, with the rent on their space.
    [[nodiscard]] PoolCost pooled(Lead lead, double rent = 0) const {
        PoolCost cost = safety_stock(lead) * (holding() + rent * volume_m3_);
        const PoolCost orders = ordering(rent);
        cost.cycle = orders.cycle;
        cost.least_units = orders.least_units;
        return cost;
    }

    [[nodiscard]] model::OrderTerms order_terms(double units) const {
        return {policy_.order_cost, units, holding(), volume_m3_, policy_.min_order_quantity};
    }
    /// The slope of `fixed` and `pooled` in the rent.
    [[nodiscard]] double space_m3(Lead lead, Load load, double rent) const {
        return volume_m3_ * (model::order_quantity_at_rent(order_terms(load.units), rent) + safety_stock(lead)(load));
    }

private:
    model::Stocking policy_;
    double volume_m3_ = 0;
    double common_variation_ = 0;
    double days_per_year_ = 1;
};

}  // namespace entrepot::solver
