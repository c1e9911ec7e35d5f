#include "tests/oracle/stock_cost.hpp"

#include <algorithm>

namespace entrepot::oracle {

double order_quantity(const Pool& pool, double rent) {
    const double ordering = pool.terms.order_cost * pool.units_per_year;
    const double holding = pool.terms.holding_cost_per_year + 2 * rent * pool.volume_m3;
    return std::max(pool.least_order(), ordering > 0 ? std::sqrt(2 * ordering / holding) : 0);
}

double rent_of(const std::vector<Pool>& pools, model::SiteId warehouse, double storage_m3) {
    if (std::isinf(storage_m3)) return 0;
    const auto space = [&](const auto& units_of) {
        double m3 = 0;
        for (const Pool& pool : pools) m3 += pool.warehouse == warehouse ? pool.volume_m3 * units_of(pool) : 0;
        return m3;
    };
    const auto order_m3 = [&](double rent) { return space([&](const Pool& p) { return order_quantity(p, rent); }); };
    const double safety_m3 = space([](const Pool& pool) { return pool.safety_stock(); });
    const double minimums_m3 = space([](const Pool& pool) { return pool.least_order(); });
    // An order that costs something cannot shrink to nothing, so with no minimum it needs some room to spare.
    const bool needs_room = space([](const Pool& p) { return p.least_order() == 0 ? order_quantity(p, 0) : 0; }) > 0;
    const double least_m3 = safety_m3 + minimums_m3;
    if (needs_room ? least_m3 >= storage_m3 : !fits(least_m3, storage_m3)) return model::unlimited;
    const double free_m3 = std::max(storage_m3 - safety_m3, minimums_m3);
    if (order_m3(0) <= free_m3) return 0;
    double low = 1e-100;
    double high = 1e100;
    for (int step = 0; step < 64; ++step) {
        const double middle = std::sqrt(low * high);
        (order_m3(middle) > free_m3 ? low : high) = middle;
    }
    return high;
}

double stock_cost(const Pool& pool, double quantity) {
    const model::Stocking& terms = pool.terms;
    const double ordering = quantity > 0 ? terms.order_cost * pool.units_per_year / quantity : 0;
    return terms.fixed_cost_per_year + ordering + terms.holding_cost_per_year * (quantity / 2 + pool.safety_stock());
}

}  // namespace entrepot::oracle
