#include "solver/instance/instance.hpp"

#include <algorithm>

#include "solver/instance/parts.hpp"

namespace entrepot::solver {
namespace parts {

int add_gate(Instance& instance, double cost, int parent) {
    instance.gates.push_back({cost, parent});
    return static_cast<int>(instance.gates.size()) - 1;
}

int add_rule(Instance& instance, SideRule rule) {
    instance.rules.push_back(std::move(rule));
    return static_cast<int>(instance.rules.size()) - 1;
}

double lane_cost(const model::Network& network, const Places& places, const model::Lane& lane, model::ItemId item) {
    return places.sites[lane.origin].handling + network.freight_per_unit(lane, item) +
           network.in_transit_cost_per_unit_day(item) * lane.transit_days +
           lane.co2_kg_per_tonne * network.item(item).tonnes() / 1000 * network.settings().co2_cost_per_tonne;
}

namespace {

/// A place along a curve that fills the map (Morton order).
std::uint64_t place_on_map(const model::Site& site) {
    if (!site.position) return 0;
    constexpr int bits = 24;
    const auto cell = [](double degrees) { return static_cast<std::uint64_t>((degrees + 360) / 720 * (1 << bits)); };
    const std::uint64_t row = cell(site.position->latitude);
    const std::uint64_t column = cell(site.position->longitude);
    std::uint64_t place = 0;
    for (int bit = bits; bit >= 0; --bit) place = place << 2 | (row >> bit & 1) << 1 | (column >> bit & 1);
    return place;
}

/// Neighbours come together, so that the demands which a warehouse might serve lie together in memory.
std::vector<const model::Demand*> demands_by_neighbourhood(const model::Network& network) {
    std::vector<std::uint64_t> places;
    for (const model::Site& site : network.sites()) places.push_back(place_on_map(site));
    std::vector<const model::Demand*> demands;
    for (const model::Demand& demand : network.demands()) demands.push_back(&demand);
    std::ranges::stable_sort(demands, {}, [&](const model::Demand* demand) { return places[demand->customer]; });
    return demands;
}

void add_demands(Instance& instance, Places& places) {
    const model::Network& network = *instance.network;
    std::vector<std::vector<Demand>> by_item(network.items().size());
    std::vector<double> must_serve_units(by_item.size());
    for (const model::Demand* each : demands_by_neighbourhood(network)) {
        const model::Demand& demand = *each;
        if (instance.customers.empty() || instance.customers.back().site != demand.customer)
            instance.customers.push_back({demand.customer});
        by_item[demand.product].push_back({.customer = static_cast<int>(instance.customers.size()) - 1,
                                           .units = network.units_per_year(demand),
                                           .variance = demand.std_per_day * demand.std_per_day});
        if (demand.unserved_cost_per_unit == model::unlimited)
            must_serve_units[demand.product] += network.units_per_year(demand);
    }
    places.most_units.resize(by_item.size());
    for (model::ItemId id{0}; id < std::ssize(by_item); ++id) {
        if (by_item[id].empty()) continue;
        const model::Item& item = network.item(id);
        Product product{.item = id,
                        .must_serve_units = must_serve_units[id],
                        .tonnes_per_unit = item.tonnes(),
                        .volume_m3 = item.volume_m3,
                        .capacity_use = item.capacity_use};
        product.demands.first = static_cast<int>(instance.demands.size());
        for (Demand demand : by_item[id]) {
            std::vector<int>& siblings = instance.customers[demand.customer].demands;
            demand.product = static_cast<int>(instance.products.size());
            demand.place = static_cast<int>(siblings.size());
            siblings.push_back(static_cast<int>(instance.demands.size()));
            instance.demands.push_back(demand);
            product.load += demand.load();
        }
        product.demands.last = static_cast<int>(instance.demands.size());
        instance.products.push_back(product);
        places.most_units[id] = product.load.units;
        for (const model::Ingredient& line : network.bom(id))
            places.most_units[line.material] += line.quantity * product.load.units;
    }
}

void add_network_rules(Instance& instance) {
    const model::Network& network = *instance.network;
    instance.always = add_gate(instance, 0, none);
    instance.gates[instance.always].forced_open = true;
    double units = 0;
    for (const Product& product : instance.products) units += product.load.units;
    for (const model::Coverage& row : network.records().coverage) {
        if (row.share == 0 || units == 0) continue;
        const SideRule late{(1 - row.share) * units, instance.always, units,
                            (row.share * model::rule_tolerance + 4 * model::rounding_tolerance) * units};
        instance.coverage.push_back({row.within_days, add_rule(instance, late)});
    }
    if (const double tonnes = network.settings().max_co2_tonnes; std::isfinite(tonnes))
        instance.co2 = add_rule(instance, SideRule::at_most(1000 * tonnes, instance.always));
}

/// A cap of 0 has no size of its own to measure in, so it takes that of the most that one demand or site gives off.
void scale_zero_co2(Instance& instance) {
    if (instance.co2 == none || instance.rules[instance.co2].capacity > 0) return;
    SideRule& cap = instance.rules[instance.co2];
    double most = 0;
    const auto note = [&](double units) {
        return
            [&, units](int rule, double amount) { most = std::max(most, rule == instance.co2 ? amount * units : 0); };
    };
    for (const SideRule::Term& term : cap.terms) most = std::max(most, -term.room);
    for (const Route& route : instance.routes) instance.for_each_use(route, note(route.most_units));
    for (const int stock : indexes(instance.stocks)) {
        for (const Arc& arc : *instance.arcs[stock])
            instance.for_each_use(instance.stocks[stock], arc.demand, arc.lane, note(1));
    }
    if (most > 0) cap.scale = most;
}

/// An echelon must ship what no other way can serve.
void add_volumes(Instance& instance) {
    const model::Network& network = *instance.network;
    std::vector<bool> can_be_bought(network.items().size(), network.distribution_only());
    for (const Source& source : instance.sources) {
        if (network.site(source.site).kind == model::SiteKind::supplier) can_be_bought[source.item] = true;
    }
    for (const Product& product : instance.products) {
        if (!can_be_bought[product.item])
            instance.plant_echelon.volume += product.must_serve_units * product.capacity_use;
    }
    std::vector<bool> has_other_way(instance.demands.size());
    for (const int stock : indexes(instance.stocks)) {
        if (instance.role_of(instance.stocks[stock]) == Warehouse::Role::stocks) continue;
        for (const Arc& arc : *instance.arcs[stock]) has_other_way[arc.demand] = true;
    }
    for (const int demand : indexes(instance.demands)) {
        if (!has_other_way[demand])
            instance.warehouse_echelon.volume += instance.capacity_use(instance.demands[demand]);
    }
    for (Echelon* echelon : {&instance.plant_echelon, &instance.warehouse_echelon}) {
        for (double& capacity : echelon->capacities) capacity = std::min(capacity, echelon->volume);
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
    Instance instance;
    instance.network = &network;
    instance.split_demand = network.settings().split_demand;

    parts::Places places;
    parts::add_demands(instance, places);
    instance.one_warehouse = network.settings().one_warehouse && instance.demands.size() > instance.customers.size();
    parts::add_network_rules(instance);
    parts::add_sites(instance, places);
    instance.site_gates = static_cast<int>(instance.gates.size());
    parts::add_supply(instance, places);
    parts::add_storage_and_sizes(instance);
    parts::add_deliveries(instance, places);
    parts::add_volumes(instance);
    parts::scale_zero_co2(instance);
    // Cost is concave in the shares of a demand, so with no side rule at all some best plan splits none,
    // unless demand moves together or lead times vary.
    instance.split_demand =
        instance.split_demand && !(instance.rules.empty() && std::ranges::all_of(instance.stocks, &Stock::is_concave));
    return instance;
}

}  // namespace entrepot::solver
