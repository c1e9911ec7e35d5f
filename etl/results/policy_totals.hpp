#pragma once

#include <algorithm>

namespace entrepot::etl {

/// What the stock of a plan, or of one warehouse, costs and takes up: as modelled, and with the policies.
struct PolicyTotals {
    int stocks = 0;
    double modelled_cost = 0;  ///< a year: ordering, cycle_stock, safety_stock and stocking_fixed
    double cost = 0;
    double modelled_space_m3 = 0;
    double space_m3 = 0;

    /// Costs count by the period's weight. Stocks and space are the most of any period.
    void add_period(const PolicyTotals& period, double weight) {
        stocks = std::max(stocks, period.stocks);
        modelled_cost += weight * period.modelled_cost;
        cost += weight * period.cost;
        modelled_space_m3 = std::max(modelled_space_m3, period.modelled_space_m3);
        space_m3 = std::max(space_m3, period.space_m3);
    }
};

}  // namespace entrepot::etl
