#include "solver/bound/reduced_costs.hpp"

namespace entrepot::solver {

void ReducedCosts::set(const Multipliers& multipliers) {
    multipliers_ = multipliers.data();
    limit_prices_.resize(instance_.limits.size());
    for (const int limit : indexes(instance_.limits))
        limit_prices_[limit] = multipliers[layout_.limits + limit] / instance_.limits[limit].capacity;
    source_prices_.assign(instance_.sources.size(), 0);
    for (const int source : indexes(instance_.sources)) {
        for (const Use& use : instance_.sources[source].uses)
            source_prices_[source] += use.amount * limit_prices_[use.limit];
    }

    cheapest_routes_.assign(instance_.needs.size(), none);
    std::vector<double> material_prices(instance_.needs.size(), model::unlimited);
    for (const int need : indexes(instance_.needs)) {
        for (const int route : instance_.needs[need].routes) {
            const double price = usable(route) ? route_price(instance_.routes[route]) : model::unlimited;
            if (price >= material_prices[need]) continue;
            material_prices[need] = price;
            cheapest_routes_[need] = route;
        }
    }
    for (const int source : indexes(instance_.sources)) {
        for (const Source::Input& input : instance_.sources[source].inputs)
            source_prices_[source] += input.quantity * material_prices[input.need];
    }
}

double ReducedCosts::cheapest_price(const Stock& stock) const {
    double cheapest = model::unlimited;
    for (const int route : stock.routes) {
        if (usable(route)) cheapest = std::min(cheapest, route_price(instance_.routes[route]));
    }
    return cheapest;
}

double ReducedCosts::rent(int warehouse) const {
    const double price = multipliers_[layout_.spaces + warehouse];
    return price > 0 ? price / instance_.warehouses[warehouse].storage_m3 : 0;
}

}  // namespace entrepot::solver
