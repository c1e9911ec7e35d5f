#include "solver/packing/problem.hpp"

namespace entrepot::solver::packing {
namespace {

/// Beyond this many demands for each site, one more or less hardly changes its load, and the general search does as
/// well.
constexpr std::size_t most_demands_per_site = 30;
constexpr std::size_t most_arcs = 2000000;

/// Every cost and every rule of an instance must be ruled out here or be in the problem, or the bound is false.
bool is_plain_packing(const Instance& instance) {
    const Echelon& echelon = instance.warehouse_echelon;
    const auto sites = std::ssize(echelon.gates);
    const auto limits = sites - std::ranges::count(echelon.limits, none);
    const auto is_free_to_hold = [&](const Stock& stock) {
        return stock.routes.size() == 1 && instance.routes[stock.routes.first].unit_cost == 0 &&
               stock.cost.fixed() == 0 && stock.cost.volume_m3() == 0 &&
               instance.pool_cost(stock, stock.routes.first).is_zero() &&
               instance.products[stock.product].capacity_use > 0;
    };
    return instance.network->distribution_only() && !instance.split_demand && limits > 0 &&
           std::ssize(instance.rules) == limits && std::ssize(instance.gates) == 1 + sites &&
           std::ssize(instance.warehouses) == sites && echelon.count.least <= 1 && echelon.count.most >= sites &&
           std::ranges::all_of(instance.stocks, is_free_to_hold);
}

}  // namespace

std::vector<double> loads_of(const Problem& problem, const Packing& packing) {
    std::vector<double> loads(problem.sites.size());
    for (const int demand : indexes(packing)) loads[problem.arcs[packing[demand]].site] += problem.units[demand];
    return loads;
}

double cost_of(const Problem& problem, const Packing& packing) {
    const std::vector<double> loads = loads_of(problem, packing);
    double cost = problem.constant;
    for (const int arc : packing) cost += problem.arcs[arc].cost;
    for (const int site : indexes(loads)) {
        if (!model::keeps_to(loads[site], problem.sites[site].capacity)) return model::unlimited;
        cost += loads[site] > 0 ? problem.sites[site].cost : 0;
    }
    return cost;
}

std::optional<PackedNetwork> PackedNetwork::of(const Instance& instance, const Scope& whole) {
    const std::size_t demands = instance.one_warehouse ? instance.customers.size() : instance.demands.size();
    if (!is_plain_packing(instance) || whole.arc_count() > most_arcs ||
        demands > most_demands_per_site * instance.warehouses.size())
        return std::nullopt;
    return PackedNetwork(instance, whole);
}

PackedNetwork::PackedNetwork(const Instance& instance, const Scope& whole) : instance_(&instance) {
    problem_.constant = instance.gates[instance.always].cost;
    problem_.units.resize(instance.one_warehouse ? instance.customers.size() : instance.demands.size());
    for (const int demand : indexes(instance.demands))
        problem_.units[group_of(demand)] += instance.capacity_use(instance.demands[demand]);
    for (const int id : indexes(instance.warehouses)) {
        const Warehouse& warehouse = instance.warehouses[id];
        const double cost = instance.gates[warehouse.gate].cost;
        const bool is_open = whole.is_open(warehouse.gate) || (cost <= 0 && !whole.is_closed(warehouse.gate));
        problem_.constant += is_open ? cost : 0;
        // Lanes have no rules of their own here, so only the cheapest between a stock and a demand is left.
        std::vector<solver::Arc> arcs;
        for (const int stock : warehouse.stocks)
            arcs.insert(arcs.end(), whole.arcs[stock]->begin(), whole.arcs[stock]->end());
        std::ranges::stable_sort(arcs, {}, [&](const solver::Arc& arc) { return group_of(arc.demand); });
        const int first = indexes(problem_.arcs).last;
        for (const solver::Arc& arc : arcs) {
            if (std::ssize(problem_.arcs) == first || problem_.arcs.back().demand != group_of(arc.demand)) {
                problem_.arcs.push_back({id, group_of(arc.demand)});
                deliveries_of_arc_.push_back({indexes(deliveries_).last});
            }
            problem_.arcs.back().cost += arc.cost;
            deliveries_.push_back({arc.demand, arc.lane});
            deliveries_of_arc_.back().last = indexes(deliveries_).last;
        }
        problem_.sites.push_back({is_open ? 0 : cost,
                                  instance.warehouse_echelon.capacities[id],
                                  is_open,
                                  {first, indexes(problem_.arcs).last}});
    }
    problem_.constant = std::max(0.0, problem_.constant);  // closing costs that cancel are counted a hair short
}

Design PackedNetwork::design_of(const Packing& packing) const {
    Design design{.open = std::vector<bool>(instance_->gates.size()),
                  .route_units = std::vector<double>(instance_->routes.size())};
    for (const int site : indexes(problem_.sites))
        design.open[instance_->warehouses[site].gate] = problem_.sites[site].is_open;
    for (const int arc : packing) {
        for (const int delivery : deliveries_of_arc_[arc]) design.deliveries.push_back(deliveries_[delivery]);
    }
    return design;
}

Packing PackedNetwork::packing_of(const Design& design) const {
    Packing packing(problem_.units.size());
    for (const Design::Delivery& delivery : design.deliveries) {
        const Slice arcs = problem_.sites[instance_->lanes[delivery.lane].warehouse].arcs;
        const auto last = problem_.arcs.begin() + arcs.last;
        const int group = group_of(delivery.demand);
        const auto found =
            std::ranges::lower_bound(problem_.arcs.begin() + arcs.first, last, group, {}, &Problem::Arc::demand);
        if (found == last || found->demand != group) return {};
        packing[group] = static_cast<int>(found - problem_.arcs.begin());
    }
    return packing;
}

}  // namespace entrepot::solver::packing
