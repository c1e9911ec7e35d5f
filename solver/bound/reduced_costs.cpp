#include "solver/bound/reduced_costs.hpp"

namespace entrepot::solver {

ReducedCosts::ReducedCosts(const Instance& instance, const MultiplierLayout& layout, const Scope& scope)
    : instance_(instance), layout_(layout), usable_(usable_routes(instance, scope)) {
    const auto capacity = [&](const Warehouse::Size& size) {
        return std::pair(!scope.is_closed(size.gate),
                         size.rules.limit == none ? 0 : instance.rules[size.rules.limit].capacity);
    };
    for (const Warehouse& warehouse : instance.warehouses)
        largest_sizes_.push_back(&*std::ranges::max_element(warehouse.sizes, {}, capacity));
}

void ReducedCosts::set(const Multipliers& multipliers) {
    multipliers_ = multipliers.data();
    rule_prices_.resize(instance_.rules.size());
    for (const int rule : indexes(instance_.rules))
        rule_prices_[rule] = multipliers[layout_.rules + rule] / instance_.rules[rule].scale;
    co2_price_ = rule_price(instance_.co2);
    late_prices_.assign(1, 0);
    for (const CoverageRule& row : instance_.coverage)
        late_prices_.push_back(late_prices_.back() + rule_prices_[row.rule]);
    source_prices_.assign(instance_.sources.size(), 0);
    for (const int source : indexes(instance_.sources)) {
        for (const Use& use : instance_.sources[source].uses)
            source_prices_[source] += use.amount * rule_prices_[use.rule];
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

    // A hub is taken to pool all of its product, so each unit bears the least share of inventory that it can.
    if (!instance_.hubs.empty()) hub_prices_.assign(instance_.stocks.size(), model::unlimited);
    for (const int id : instance_.hubs) {
        const Stock& hub = instance_.stocks[id];
        const Load all = instance_.products[hub.product].load;
        for (const int route : hub.source_routes()) {
            if (usable(route))
                hub_prices_[id] =
                    std::min(hub_prices_[id], cost_by_route(hub, route, all) / all.units + stock_price(hub));
        }
    }
}

double ReducedCosts::cheapest_price(Slice routes) const {
    double cheapest = model::unlimited;
    for (const int route : routes) {
        if (usable(route)) cheapest = std::min(cheapest, landed_price(instance_.routes[route]));
    }
    return cheapest;
}

}  // namespace entrepot::solver
