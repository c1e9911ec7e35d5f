#include "solver/context/catchments.hpp"

namespace entrepot::solver {

Catchments::Catchments(const Instance& instance) : of_demand(instance.demands.size()) {
    std::vector<std::pair<double, int>> cheapest(instance.demands.size(), {model::unlimited, 0});
    for (const int id : indexes(instance.stocks)) {
        const Stock& stock = instance.stocks[id];
        if (instance.role_of(stock) != Warehouse::Role::stocks) continue;
        for (const Arc& arc : *instance.arcs[id]) {
            if (arc.cost < cheapest[arc.demand].first) cheapest[arc.demand] = {arc.cost, stock.warehouse};
        }
    }
    std::vector<int> of_warehouse(instance.warehouses.size(), none);
    for (const Product& product : instance.products) {
        const int first = indexes(units).last;
        for (const int demand : product.demands) {
            int& catchment = of_warehouse[cheapest[demand].second];
            if (catchment < first) {
                catchment = indexes(units).last;
                units.push_back(0);
            }
            of_demand[demand] = catchment;
            units[catchment] += instance.demands[demand].units;
        }
        of_product.push_back({first, indexes(units).last});
    }
}

}  // namespace entrepot::solver
