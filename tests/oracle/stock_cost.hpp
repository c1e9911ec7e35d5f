#pragma once

#include <cmath>

#include "model/network/network.hpp"

namespace entrepot::oracle {

/// Room for rounding: a limit that equals a sum of demands holds, whatever the order of the sum.
[[nodiscard]] inline bool fits(double amount, double limit) {
    return amount <= limit * (1 + 1e-10);
}

/// The demand for one product that passes through one warehouse.
struct Pool {
    model::SiteId warehouse;
    model::ItemId product;
    model::Stocking terms;
    double volume_m3 = 0;  ///< of a unit
    double days_per_year = 0;
    double common_variation = 0;
    double units_per_year = 0;
    double variance_per_day = 0;
    double inbound_days = 0;      ///< of the slowest lane that feeds it, with its source's lead time
    double inbound_variance = 0;  ///< of the days of the least steady one
    bool stocked = false;

    /// The days of demand that safety stock must cover.
    [[nodiscard]] double days_at_risk() const { return terms.lead_days + inbound_days + terms.review_days; }

    /// Demand in those days deviates by two independent parts. Pooling shrinks the first, and not the second.
    [[nodiscard]] double own_deviation() const { return std::sqrt(days_at_risk() * variance_per_day); }
    [[nodiscard]] double shared_deviation() const { return shared_deviation_per_unit() * units_per_year; }
    [[nodiscard]] double shared_deviation_per_unit() const {
        return std::sqrt(days_at_risk() * common_variation * common_variation +
                         terms.lead_days_std * terms.lead_days_std + inbound_variance) /
               days_per_year;
    }
    [[nodiscard]] double review_stock_per_unit() const { return terms.review_days / days_per_year / 2; }

    [[nodiscard]] double safety_stock() const {
        return review_stock_per_unit() * units_per_year +
               terms.safety_factor * std::hypot(own_deviation(), shared_deviation());
    }
    [[nodiscard]] double least_order() const { return stocked ? terms.min_order_quantity : 0; }
};

/// The multiplier of a warehouse's storage limit: 0 if it does not bind, and infinite if the pools do not fit.
[[nodiscard]] double rent_of(const std::vector<Pool>& pools, model::SiteId warehouse, double storage_m3);

/// The cheapest order quantity when a cubic metre costs this rent.
[[nodiscard]] double order_quantity(const Pool& pool, double rent);

/// The yearly cost of ordering, holding and stocking.
[[nodiscard]] double stock_cost(const Pool& pool, double quantity);

}  // namespace entrepot::oracle
