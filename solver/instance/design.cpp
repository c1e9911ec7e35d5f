#include "solver/instance/design.hpp"

#include <algorithm>

#include "model/evaluator/evaluate.hpp"

namespace entrepot::solver {
namespace {

bool scale_to(double units, Slice routes, std::vector<double>& route_units) {
    constexpr double dust = 1e-9;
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

void reach_least_count(const Instance& instance, const Echelon& echelon, std::vector<bool>& open) {
    std::vector<int> spare;
    std::copy_if(echelon.gates.begin(), echelon.gates.end(), std::back_inserter(spare),
                 [&](int gate) { return !open[gate]; });
    std::stable_sort(spare.begin(), spare.end(),
                     [&](int a, int b) { return instance.gates[a].cost < instance.gates[b].cost; });
    auto count = std::ssize(echelon.gates) - std::ssize(spare);
    for (const int gate : spare) {
        if (count++ < echelon.count.least) open[gate] = true;
    }
}

}  // namespace

Load load_of(const Instance& instance, const Product& product) {
    Load load;
    for (const int demand : product.demands)
        load += {instance.demands[demand].units, instance.demands[demand].variance};
    return load;
}

std::vector<Load> stock_loads(const Instance& instance, const std::vector<int>& lanes) {
    std::vector<Load> loads(instance.stocks.size());
    for (const int id : indexes(instance.demands)) {
        const Demand& demand = instance.demands[id];
        loads[instance.find_stock(instance.warehouse_of(lanes[id]), demand.product)] += {demand.units, demand.variance};
    }
    return loads;
}

bool balance_flows(const Instance& instance, Design& design) {
    const std::vector<Load> loads = stock_loads(instance, design.lanes);
    std::vector<double> needed(instance.needs.size());
    for (const int stock : indexes(instance.stocks)) {
        if (!scale_to(loads[stock].units, instance.stocks[stock].routes, design.route_units)) return false;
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

std::vector<bool> open_gates(const Instance& instance, const Design& design) {
    std::vector<bool> open(instance.gates.size());
    const auto use = [&](int gate) {
        for (; gate != none; gate = instance.gates[gate].parent) open[gate] = true;
    };
    for (const int gate : indexes(instance.gates)) open[gate] = instance.gates[gate].forced_open;
    for (const int lane : design.lanes) {
        use(instance.lanes[lane].gate);
        use(instance.warehouses[instance.warehouse_of(lane)].gate);
    }
    for (const int route : indexes(instance.routes)) {
        if (design.route_units[route] == 0) continue;
        use(instance.routes[route].lane_gate);
        use(instance.source_gate(instance.routes[route]));
    }
    reach_least_count(instance, instance.plant_echelon, open);
    reach_least_count(instance, instance.warehouse_echelon, open);
    return open;
}

int level_of(const Instance& instance, const Design& design, const Stock& stock) {
    int level = none;
    for (const int route : stock.routes) {
        if (design.route_units[route] > 0) level = route;
    }
    while (level != none && instance.levels[level] == 0) ++level;
    return level;
}

bool holds(const Instance& instance, const Scope& scope, const Design& design) {
    const std::vector<bool> open = open_gates(instance, design);
    for (const int gate : indexes(instance.gates)) {
        if (scope.gates[gate] == (open[gate] ? State::closed : State::open)) return false;
    }
    std::size_t served = 0;
    for (const int stock : indexes(instance.stocks)) {
        const int level = level_of(instance, design, instance.stocks[stock]);
        if (level == none) continue;
        if (scope.levels[level] == 0) return false;
        for (const Arc& arc : *scope.arcs[stock]) served += design.lanes[arc.demand] == arc.lane ? 1 : 0;
    }
    return served == instance.demands.size();
}

model::Plan to_plan(const Instance& instance, const Design& design) {
    model::Plan plan;
    const std::vector<bool> open = open_gates(instance, design);
    for (const int gate : indexes(instance.gates)) {
        if (open[gate] && instance.gates[gate].site != none) plan.open_sites.push_back(instance.gates[gate].site);
    }
    const auto add_flows = [&](Slice routes, model::SiteId destination) {
        for (const int id : routes) {
            const Route& route = instance.routes[id];
            if (design.route_units[id] == 0 || route.source == none) continue;
            const Source& source = instance.sources[route.source];
            plan.flows.push_back({source.site, destination, route.mode, source.item, design.route_units[id]});
        }
    };
    for (const Need& need : instance.needs) add_flows(need.routes, need.plant);
    for (const Stock& stock : instance.stocks) add_flows(stock.routes, instance.warehouses[stock.warehouse].site);
    for (const Customer& customer : instance.customers) {
        for (const int id : customer.demands) {
            const Demand& demand = instance.demands[id];
            const int lane = design.lanes[id];
            plan.flows.push_back({instance.warehouses[instance.warehouse_of(lane)].site, customer.site,
                                  instance.lanes[lane].mode, instance.products[demand.product].item, demand.units});
        }
    }
    plan.order_quantities = model::best_order_quantities(*instance.network, plan);
    return plan;
}

std::vector<int> warehouses_in(const Instance& instance, const model::Plan& plan) {
    std::vector<int> warehouse_at(instance.network->sites().size(), none);
    std::vector<int> customer_at = warehouse_at;
    for (const int id : indexes(instance.warehouses)) warehouse_at[instance.warehouses[id].site] = id;
    for (const int id : indexes(instance.customers)) customer_at[instance.customers[id].site] = id;

    std::vector<int> warehouses(instance.demands.size(), none);
    const auto item_of = [&](int demand) { return instance.products[instance.demands[demand].product].item; };
    for (const model::Flow& flow : plan.flows) {
        if (customer_at[flow.destination] == none) continue;
        const std::vector<int>& demands = instance.customers[customer_at[flow.destination]].demands;
        const auto found = std::partition_point(demands.begin(), demands.end(),
                                                [&](int demand) { return item_of(demand) < flow.item; });
        if (found != demands.end() && item_of(*found) == flow.item) warehouses[*found] = warehouse_at[flow.origin];
    }
    return warehouses;
}

}  // namespace entrepot::solver
