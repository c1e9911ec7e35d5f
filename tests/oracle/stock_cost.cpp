#include "tests/oracle/stock_cost.hpp"

#include <cmath>

namespace entrepot::oracle {
namespace {

struct Ordering {
    model::ItemId product;
    double cost_times_units = 0;  // order cost times units a year
    double holding = 0;
    double volume_m3 = 0;

    [[nodiscard]] double quantity(double rent) const {
        return cost_times_units > 0 ? std::sqrt(2 * cost_times_units / (holding + 2 * rent * volume_m3)) : 0;
    }
};

double order_space(const std::vector<Ordering>& orderings, double rent) {
    double m3 = 0;
    for (const Ordering& ordering : orderings) m3 += ordering.volume_m3 * ordering.quantity(rent);
    return m3;
}

// The multiplier of the storage limit, by bisection.
double rent_that_fits(const std::vector<Ordering>& orderings, double free_m3) {
    if (order_space(orderings, 0) <= free_m3) return 0;
    double low = 1e-100;
    double high = 1e100;
    for (int step = 0; step < 64; ++step) {
        const double middle = std::sqrt(low * high);
        (order_space(orderings, middle) > free_m3 ? low : high) = middle;
    }
    return high;
}

void add_warehouse(const model::Network& network, model::SiteId warehouse, const std::vector<Pool>& pools,
                   StockCost& total) {
    std::vector<Ordering> orderings;
    double safety_m3 = 0;
    for (const Pool& pool : pools) {
        if (pool.warehouse != warehouse) continue;
        const model::Stocking terms = network.stocking(warehouse, pool.product);
        const double volume = network.item(pool.product).volume_m3;
        const double safety =
            terms.safety_factor * std::sqrt((terms.lead_days + pool.inbound_days) * pool.variance_per_day);
        safety_m3 += volume * safety;
        total.per_year += terms.fixed_cost_per_year + terms.holding_cost_per_year * safety;
        orderings.push_back(
            {pool.product, terms.order_cost * pool.units_per_year, terms.holding_cost_per_year, volume});
    }
    const double storage_m3 = network.site(warehouse).storage_m3;
    const bool orders_need_space = order_space(orderings, 0) > 0;
    if (orders_need_space ? safety_m3 >= storage_m3 : !fits(safety_m3, storage_m3)) {
        total.per_year = model::unlimited;
        return;
    }
    const double rent = orders_need_space ? rent_that_fits(orderings, storage_m3 - safety_m3) : 0;
    for (const Ordering& ordering : orderings) {
        const double quantity = ordering.quantity(rent);
        if (quantity > 0) total.per_year += ordering.cost_times_units / quantity + ordering.holding * quantity / 2;
        total.order_quantities.push_back({warehouse, ordering.product, quantity});
    }
}

}  // namespace

StockCost stock_cost(const model::Network& network, const std::vector<Pool>& pools) {
    StockCost total;
    for (const model::SiteId warehouse : network.sites_of(model::SiteKind::warehouse)) {
        add_warehouse(network, warehouse, pools, total);
    }
    return total;
}

}  // namespace entrepot::oracle
