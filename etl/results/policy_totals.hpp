#pragma once

namespace entrepot::etl {

/// What the stock of a plan, or of one warehouse, costs and takes up: as modelled, and with the policies.
struct PolicyTotals {
    int stocks = 0;
    double modelled_cost = 0;  ///< a year: ordering, cycle_stock, safety_stock and stocking_fixed
    double cost = 0;
    double modelled_space_m3 = 0;
    double space_m3 = 0;
};

}  // namespace entrepot::etl
