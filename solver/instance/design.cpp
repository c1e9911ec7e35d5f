#include "solver/instance/design.hpp"

#include <algorithm>
#include <utility>

#include "model/evaluator/evaluate.hpp"

namespace entrepot::solver {
namespace {

constexpr double dust = 1e-9;

bool scale_to(double units, Slice routes, std::vector<double>& route_units) {
    if (routes.size() == 1) route_units[routes.first] = 1;
    double largest = 0;
    for (const int route : routes) largest = std::max(largest, route_units[route]);
    double sum = 0;
    for (const int route : routes) {
        if (units == 0 || route_units[route] <= dust * largest) route_units[route] = 0;
        sum += route_units[route];
    }
    if (sum == 0) return units == 0;
    for (const int route : routes) route_units[route] = units * (route_units[route] / sum);
    return true;
}

bool balance_shares(const Instance& instance, std::vector<Design::Delivery>& deliveries) {
    std::erase_if(deliveries, [](const Design::Delivery& delivery) { return delivery.share <= dust; });
    std::ranges::stable_sort(deliveries, {}, &Design::Delivery::demand);
    std::vector<double> sums(instance.demands.size());
    for (const Design::Delivery& delivery : deliveries) sums[delivery.demand] += delivery.share;
    for (Design::Delivery& delivery : deliveries) delivery.share /= sums[delivery.demand];
    return std::ranges::find(sums, 0) == sums.end();
}

/// A stock may have been given a chain that allows more variance than its routes have. Its flows then move to the
/// copies of those routes in the chain that is really its own.
void move_to_own_chain(const Instance& instance, const Stock& stock, std::vector<double>& route_units) {
    double variance = 0;
    for (const int id : stock.source_routes())
        variance = std::max(variance, route_units[id] > 0 ? instance.routes[id].own_variance : 0);
    for (const int id : stock.source_routes()) {
        const Route& route = instance.routes[id];
        if (route_units[id] == 0 || route.lead.variance == variance) continue;
        for (const int copy : Slice{stock.routes.first, route.chain}) {
            const Route& other = instance.routes[copy];
            if (other.lead.variance == variance && other.source == route.source && other.mode == route.mode)
                route_units[copy] += std::exchange(route_units[id], 0);
        }
    }
}

bool balance_flows(const Instance& instance, Design& design) {
    const std::vector<Load> loads = stock_loads(instance, design);
    std::vector<double> needed(instance.needs.size());
    for (const int stock : indexes(instance.stocks)) {
        if (!scale_to(loads[stock].units, instance.stocks[stock].routes, design.route_units)) return false;
        if (!instance.stocks[stock].is_concave) move_to_own_chain(instance, instance.stocks[stock], design.route_units);
        for (const int route : instance.stocks[stock].routes) {
            for (const Source::Input& input : instance.inputs_of(instance.routes[route]))
                needed[input.need] += input.quantity * design.route_units[route];
        }
    }
    for (const int need : indexes(instance.needs)) {
        if (!scale_to(needed[need], instance.needs[need].routes, design.route_units)) return false;
    }
    return true;
}

/// By gate: whether a flow passes it, or it must be open.
std::vector<bool> gates_in_use(const Instance& instance, const Design& design) {
    std::vector<bool> used(instance.gates.size());
    const auto use = [&](int gate) {
        for (; gate != none; gate = instance.gates[gate].parent) used[gate] = true;
    };
    for (const int gate : indexes(instance.gates)) used[gate] = instance.gates[gate].forced_open;
    for (const Design::Delivery& delivery : design.deliveries) {
        use(instance.lanes[delivery.lane].gate);
        use(instance.warehouses[instance.lanes[delivery.lane].warehouse].gate);
    }
    for (const int route : indexes(instance.routes)) {
        if (design.route_units[route] == 0) continue;
        use(instance.routes[route].lane_gate);
        use(instance.origin_gate(instance.routes[route]));
    }
    return used;
}

/// Whether enough sites are open for the least counts of the echelons and the groups that this one belongs to.
bool counts_hold_without(const Instance& instance, const std::vector<bool>& open, int site) {
    for (const Echelon* echelon : {&instance.plant_echelon, &instance.warehouse_echelon}) {
        if (!std::ranges::binary_search(echelon->gates, site)) continue;
        if (std::ranges::count_if(echelon->gates, [&](int gate) { return open[gate]; }) <= echelon->count.least)
            return false;
    }
    return std::ranges::all_of(instance.rules, [&](const SideRule& rule) {
        const auto own = std::ranges::find(rule.terms, site, &SideRule::Term::gate);
        if (own == rule.terms.end() || own->room <= 0) return true;
        double room = rule.capacity - own->room;
        for (const SideRule::Term& term : rule.terms) room += open[term.gate] ? term.room : 0;
        return room >= 0;
    });
}

void close_idle_gates(const Instance& instance, Design& design) {
    const std::vector<bool> used = gates_in_use(instance, design);
    std::vector<std::pair<double, int>> idle_sites;
    for (const int id : indexes(instance.gates)) {
        const Gate& gate = instance.gates[id];
        if (instance.is_size(id)) continue;
        double cost = gate.cost;
        for (const int size : gate.sizes) cost += design.open[size] ? instance.gates[size].cost : 0;
        if (design.open[id] && !used[id] && gate.parent == none && cost >= 0 && !instance.shares_sites)
            idle_sites.emplace_back(-cost, id);
        design.open[id] = used[id] || (design.open[id] && gate.parent == none);
    }
    std::ranges::sort(idle_sites);
    for (const auto& [saving, site] : idle_sites) {
        if (!counts_hold_without(instance, design.open, site)) continue;
        design.open[site] = false;
        for (const int size : instance.gates[site].sizes) design.open[size] = false;
    }
}

const Arc* find_arc(const std::vector<Arc>& arcs, const Design::Delivery& delivery) {
    auto arc = std::ranges::lower_bound(arcs, delivery.demand, {}, &Arc::demand);
    for (; arc != arcs.end() && arc->demand == delivery.demand; ++arc) {
        if (arc->lane == delivery.lane) return &*arc;
    }
    return nullptr;
}

void add_sites(const Instance& instance, const Design& design, model::Plan& plan) {
    for (const int id : indexes(instance.gates)) {
        const Gate& gate = instance.gates[id];
        if (!design.open[id] || gate.site == none) continue;
        plan.open_sites.push_back(gate.site);
        if (instance.network->site(gate.site).sizes.size() == 1) plan.sizes.push_back({gate.site, 0});
        for (const int size : gate.sizes) {
            if (design.open[size]) plan.sizes.push_back({gate.site, size - gate.sizes.first});
        }
    }
}

}  // namespace

std::vector<int> main_lanes(const Instance& instance, const Design& design) {
    std::vector<int> lanes(instance.demands.size(), none);
    std::vector<double> largest(instance.demands.size());
    for (const Design::Delivery& delivery : design.deliveries) {
        if (delivery.share <= largest[delivery.demand]) continue;
        largest[delivery.demand] = delivery.share;
        lanes[delivery.demand] = delivery.lane;
    }
    return lanes;
}

std::vector<Load> stock_loads(const Instance& instance, const Design& design) {
    std::vector<Load> own(instance.stocks.size());
    for (const Design::Delivery& delivery : design.deliveries)
        own[instance.stock_of(delivery.demand, delivery.lane)] +=
            instance.demands[delivery.demand].load() * delivery.share;
    std::vector<Load> loads = own;
    for (const int stock : indexes(instance.stocks)) {
        const Slice transfers = instance.stocks[stock].transfers();
        for (const int route : transfers) {
            if (design.route_units[route] > 0 || instance.stocks[stock].routes.size() == 1)
                loads[instance.routes[route].hub] += own[stock];
        }
    }
    return loads;
}

bool tidy(const Instance& instance, Design& design) {
    if (!balance_shares(instance, design.deliveries) || !balance_flows(instance, design)) return false;
    close_idle_gates(instance, design);
    return true;
}

int level_of(const Instance& instance, const Design& design, const Stock& stock) {
    int level = none;
    for (const int route : stock.routes) {
        if (design.route_units[route] > 0) level = route;
    }
    while (level != none && instance.levels[level] == 0) ++level;
    return level;
}

double least_cost(const Instance& instance, const Design& design) {
    double cost = 0;
    for (const int gate : indexes(instance.gates)) cost += design.open[gate] ? instance.gates[gate].cost : 0;
    for (const int route : indexes(instance.routes))
        cost += design.route_units[route] * instance.routes[route].unit_cost;
    for (const Design::Delivery& delivery : design.deliveries) {
        const Arc* arc = find_arc(*instance.arcs[instance.stock_of(delivery.demand, delivery.lane)], delivery);
        cost += arc != nullptr ? delivery.share * arc->cost : 0;
    }
    const std::vector<Load> loads = stock_loads(instance, design);
    for (const int id : indexes(instance.stocks)) {
        const Stock& stock = instance.stocks[id];
        if (const int level = level_of(instance, design, stock); level != none)
            cost += stock.cost.fixed() + instance.pool_cost(stock, level)(loads[id]);
    }
    return cost;
}

bool holds(const Instance& instance, const Scope& scope, const Design& design) {
    for (const int gate : indexes(instance.gates)) {
        if (scope.gates[gate] == (design.open[gate] ? State::closed : State::open)) return false;
    }
    for (const auto& [gates, count] : scope.counts) {
        const auto open = std::ranges::count_if(*gates, [&](int gate) { return design.open[gate]; });
        if (open < count.least || open > count.most) return false;
    }
    for (const Stock& stock : instance.stocks) {
        const int level = level_of(instance, design, stock);
        if (level != none && scope.levels[level] == 0) return false;
    }
    return std::ranges::all_of(design.deliveries, [&](const Design::Delivery& delivery) {
        return find_arc(*scope.arcs[instance.stock_of(delivery.demand, delivery.lane)], delivery) != nullptr;
    });
}

model::Plan to_plan(const Instance& instance, const Design& design) {
    model::Plan plan;
    add_sites(instance, design, plan);
    const auto add_flows = [&](Slice routes, model::SiteId destination, model::ItemId item) {
        for (const int id : routes) {
            const Route& route = instance.routes[id];
            if (design.route_units[id] == 0 || (route.source == none && route.hub == none)) continue;
            const model::SiteId origin = route.hub == none
                                             ? instance.sources[route.source].site
                                             : instance.warehouses[instance.stocks[route.hub].warehouse].site;
            plan.flows.push_back({origin, destination, route.mode, item, design.route_units[id]});
        }
    };
    for (const Need& need : instance.needs) add_flows(need.routes, need.plant, need.material);
    for (const Stock& stock : instance.stocks) {
        if (instance.role_of(stock) == Warehouse::Role::stocks)
            add_flows(stock.routes, instance.warehouses[stock.warehouse].site, instance.products[stock.product].item);
    }
    std::vector<Design::Delivery> by_customer = design.deliveries;
    std::ranges::stable_sort(by_customer, {},
                             [&](const Design::Delivery& each) { return instance.demands[each.demand].customer; });
    for (const Design::Delivery& delivery : by_customer) {
        const Demand& demand = instance.demands[delivery.demand];
        const DeliveryLane& lane = instance.lanes[delivery.lane];
        const Warehouse& warehouse = instance.warehouses[lane.warehouse];
        const model::SiteId customer = instance.customers[demand.customer].site;
        const model::ItemId item = instance.products[demand.product].item;
        if (warehouse.role == Warehouse::Role::unserved) {
            plan.unserved.push_back({customer, item, delivery.share * demand.units});
        } else {
            plan.flows.push_back({warehouse.site, customer, lane.mode, item, delivery.share * demand.units});
        }
    }
    plan.order_quantities = model::best_order_quantities(*instance.network, plan);
    return plan;
}

std::vector<std::vector<int>> warehouses_in(const Instance& instance, const model::Plan& plan) {
    std::vector<int> warehouse_at(instance.network->sites().size(), none);
    std::vector<int> customer_at = warehouse_at;
    int unserved = none;
    for (const int id : indexes(instance.warehouses)) {
        const Warehouse& warehouse = instance.warehouses[id];
        (warehouse.role == Warehouse::Role::unserved ? unserved : warehouse_at[warehouse.site]) = id;
    }
    for (const int id : indexes(instance.customers)) customer_at[instance.customers[id].site] = id;

    std::vector<std::vector<int>> warehouses(instance.demands.size());
    std::vector<double> largest(instance.demands.size());
    const auto item_of = [&](int demand) { return instance.products[instance.demands[demand].product].item; };
    const auto note = [&](int warehouse, model::SiteId customer, model::ItemId item, double units) {
        if (customer_at[customer] == none || warehouse == none) return;
        const std::vector<int>& demands = instance.customers[customer_at[customer]].demands;
        const auto found =
            std::partition_point(demands.begin(), demands.end(), [&](int demand) { return item_of(demand) < item; });
        if (found == demands.end() || item_of(*found) != item) return;
        std::vector<int>& list = warehouses[*found];
        list.insert(units > largest[*found] ? list.begin() : list.end(), warehouse);
        largest[*found] = std::max(largest[*found], units);
    };
    for (const model::Flow& flow : plan.flows)
        note(warehouse_at[flow.origin], flow.destination, flow.item, flow.units_per_year);
    for (const model::Unserved& left : plan.unserved) note(unserved, left.customer, left.product, left.units_per_year);
    return warehouses;
}

void keep_warehouses(const Instance& instance, const std::vector<std::vector<int>>& warehouses, Scope& scope) {
    for (const int stock : indexes(instance.stocks)) {
        scope.keep_arcs(stock, [&](const Arc& arc, int) {
            const std::vector<int>& kept = warehouses[arc.demand];
            return kept.empty() || std::ranges::find(kept, instance.stocks[stock].warehouse) != kept.end();
        });
    }
}

}  // namespace entrepot::solver
