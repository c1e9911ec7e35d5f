#include "solver/instance/instance.hpp"

#include <algorithm>

#include "solver/instance/parts.hpp"

namespace entrepot::solver {
namespace parts {

int add_gate(Instance& instance, double cost, int parent) {
    instance.gates.push_back({cost, parent});
    return static_cast<int>(instance.gates.size()) - 1;
}

int add_limit(Instance& instance, double capacity, int gate) {
    instance.limits.push_back({capacity, gate});
    return static_cast<int>(instance.limits.size()) - 1;
}

namespace {

void add_demands(Instance& instance, Places& places) {
    const model::Network& network = *instance.network;
    std::vector<std::vector<Demand>> by_item(network.items().size());
    for (const model::Demand& demand : network.demands()) {
        if (instance.customers.empty() || instance.customers.back().site != demand.customer)
            instance.customers.push_back({demand.customer});
        by_item[demand.product].push_back({.customer = static_cast<int>(instance.customers.size()) - 1,
                                           .units = network.units_per_year(demand),
                                           .variance = demand.std_per_day * demand.std_per_day});
    }
    places.products.assign(by_item.size(), none);
    for (model::ItemId id{0}; id < std::ssize(by_item); ++id) {
        if (by_item[id].empty()) continue;
        const model::Item& item = network.item(id);
        Product product{.item = id,
                        .tonnes_per_unit = item.tonnes(),
                        .volume_m3 = item.volume_m3,
                        .capacity_use = item.capacity_use};
        places.products[id] = static_cast<int>(instance.products.size());
        product.demands.first = static_cast<int>(instance.demands.size());
        for (Demand demand : by_item[id]) {
            std::vector<int>& siblings = instance.customers[demand.customer].demands;
            demand.product = places.products[id];
            demand.place = static_cast<int>(siblings.size());
            siblings.push_back(static_cast<int>(instance.demands.size()));
            instance.demands.push_back(demand);
            product.units += demand.units;
        }
        product.demands.last = static_cast<int>(instance.demands.size());
        instance.products.push_back(product);
    }
}

void add_volumes(Instance& instance) {
    const model::Network& network = *instance.network;
    std::vector<bool> can_be_bought(network.items().size(), network.distribution_only());
    for (const model::Source& source : network.sources()) {
        const model::Site& site = network.site(source.site);
        if (site.kind == model::SiteKind::supplier && site.status != model::SiteStatus::closed)
            can_be_bought[source.item] = true;
    }
    for (const Product& product : instance.products) {
        instance.warehouse_echelon.volume += product.units * product.capacity_use;
        if (!can_be_bought[product.item]) instance.plant_echelon.volume += product.units * product.capacity_use;
    }
}

void add_sites(Instance& instance, Places& places) {
    const model::Network& network = *instance.network;
    places.gates.assign(network.sites().size(), none);
    places.limits = places.warehouses = places.gates;
    for (model::SiteId id{0}; id < std::ssize(network.sites()); ++id) {
        const model::Site& site = network.site(id);
        if (site.kind == model::SiteKind::customer || site.status == model::SiteStatus::closed) continue;
        const int gate = places.gates[id] = static_cast<int>(instance.gates.size());
        instance.gates.push_back({site.fixed_cost_per_year, none, id, site.status == model::SiteStatus::open});

        // A supplier's volume includes materials, so it may pass that of all products.
        const bool is_supplier = site.kind == model::SiteKind::supplier;
        if (site.capacity_per_year > 0 &&
            site.capacity_per_year < (is_supplier ? model::unlimited : instance.warehouse_echelon.volume)) {
            places.limits[id] = add_limit(instance, site.capacity_per_year, gate);
        }
        if (is_supplier) continue;
        Echelon& echelon = site.kind == model::SiteKind::plant ? instance.plant_echelon : instance.warehouse_echelon;
        echelon.gates.push_back(gate);
        echelon.capacities.push_back(std::min(site.capacity_per_year, echelon.volume));
        if (site.kind == model::SiteKind::warehouse) {
            places.warehouses[id] = static_cast<int>(instance.warehouses.size());
            instance.warehouses.push_back({id, gate, places.limits[id], site.storage_m3});
        }
    }
}

}  // namespace
}  // namespace parts

int Instance::find_stock(int warehouse, int product) const {
    const Slice slice = products[product].stocks;
    const auto last = stocks.begin() + slice.last;
    const auto found = std::partition_point(stocks.begin() + slice.first, last,
                                            [&](const Stock& stock) { return stock.warehouse < warehouse; });
    return found != last && found->warehouse == warehouse ? static_cast<int>(found - stocks.begin()) : none;
}

Instance make_instance(const model::Network& network) {
    const model::Settings& settings = network.settings();
    Instance instance;
    instance.network = &network;
    instance.single_inbound = settings.single_inbound;
    instance.plant_echelon.count = settings.plants;
    instance.warehouse_echelon.count = settings.warehouses;

    parts::Places places;
    parts::add_demands(instance, places);
    instance.one_warehouse = settings.one_warehouse && instance.demands.size() > instance.customers.size();
    parts::add_volumes(instance);
    parts::add_sites(instance, places);
    parts::add_supply(instance, places);
    parts::add_deliveries(instance, places);
    return instance;
}

}  // namespace entrepot::solver
