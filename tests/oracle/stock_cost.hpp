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
    double units_per_year = 0;
    double variance_per_day = 0;
    double inbound_days = 0;  ///< of the slowest lane that feeds it, with its source's lead time

    [[nodiscard]] double safety_stock() const {
        return terms.safety_factor * std::sqrt((terms.lead_days + inbound_days) * variance_per_day);
    }
};

/// The multiplier of a warehouse's storage limit: 0 if it does not bind, and infinite if the pools do not fit.
[[nodiscard]] double rent_of(const std::vector<Pool>& pools, model::SiteId warehouse, double storage_m3);

/// The cheapest order quantity when a cubic metre costs this rent.
[[nodiscard]] double order_quantity(const Pool& pool, double rent);

/// The yearly cost of ordering, holding and stocking.
[[nodiscard]] double stock_cost(const Pool& pool, double quantity);

}  // namespace entrepot::oracle
