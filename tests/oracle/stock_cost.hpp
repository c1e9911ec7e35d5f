#pragma once

#include "model/network/network.hpp"
#include "model/network/plan.hpp"

namespace entrepot::oracle {

/// Room for rounding: a limit that equals a sum of demands holds, whatever the order of the sum.
[[nodiscard]] inline bool fits(double amount, double limit) {
    return amount <= limit * (1 + 1e-10);
}

/// The demands for one product that one warehouse serves.
struct Pool {
    model::SiteId warehouse;
    model::ItemId product;
    double units_per_year = 0;
    double variance_per_day = 0;
    double inbound_days = 0;  ///< of the slowest lane that feeds it, with its source's lead time
};

struct StockCost {
    double per_year = 0;  ///< infinite if some warehouse has too little space
    std::vector<model::OrderQuantity> order_quantities;
};

/// The least cost of ordering, holding and stocking. It never falls when a pool's inbound_days rise.
[[nodiscard]] StockCost stock_cost(const model::Network& network, const std::vector<Pool>& pools);

}  // namespace entrepot::oracle
