#include "model/analysis/demand_totals.hpp"

#include <algorithm>

namespace entrepot::model {

double demand_per_year(const Network& network) {
    double units = 0;
    for (const Demand& demand : network.demands()) units += network.units_per_year(demand);
    return units;
}

double unavoidable_cost(const Network& network) {
    if (network.distribution_only()) return 0;
    std::vector<double> cheapest(network.items().size(), unlimited);
    // Suppliers come first, since plants use their materials.
    for (const SiteKind kind : {SiteKind::supplier, SiteKind::plant}) {
        for (const Source& source : network.sources()) {
            const Site& site = network.site(source.site);
            if (site.kind != kind || site.status == SiteStatus::closed) continue;
            double cost = source.unit_cost;
            if (kind == SiteKind::plant) {
                for (const Ingredient& part : network.bom(source.item)) cost += part.quantity * cheapest[part.material];
            }
            cheapest[source.item] = std::min(cheapest[source.item], cost);
        }
    }
    double total = 0;
    for (const Demand& demand : network.demands()) {
        const double per_unit = std::min(cheapest[demand.product], demand.unserved_cost_per_unit);
        if (per_unit < unlimited) total += network.units_per_year(demand) * per_unit;
    }
    return total;
}

double weighted(const Horizon& horizon, double (*figure)(const Network&)) {
    double sum = 0;
    for (const Period& period : horizon.periods()) sum += period.weight * figure(period.network);
    return sum;
}

}  // namespace entrepot::model
