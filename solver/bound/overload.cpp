#include "solver/bound/overload.hpp"

#include <utility>

#include "solver/context/vectors.hpp"

namespace entrepot::solver {
namespace {

/// By rule. Only those that flows use up in proportion get a price; a site with sizes gets the highest of theirs.
std::vector<double> capacity_prices(const SearchContext& context, const Multipliers& multipliers) {
    const Instance& instance = context.instance;
    std::vector<double> prices(instance.rules.size());
    for (const int id : indexes(instance.rules)) {
        const SideRule& rule = instance.rules[id];
        if (!rule.is_minimum) prices[id] = multipliers[context.layout.rules + id] / rule.scale;
    }
    for (const Warehouse& warehouse : instance.warehouses) {
        double highest = 0;
        for (const Warehouse::Size& size : warehouse.sizes) {
            if (size.rules.limit != none) highest = std::max(highest, std::exchange(prices[size.rules.limit], 0));
            if (size.space != none) prices[size.space] = 0;
        }
        if (warehouse.rules.limit != none) prices[warehouse.rules.limit] = highest;
    }
    return prices;
}

}  // namespace

bool overloads_every_plan(const SearchContext& context, const Scope& scope, const Multipliers& multipliers) {
    const Instance& instance = context.instance;
    const std::vector<double> prices = capacity_prices(context, multipliers);
    const std::vector<std::uint8_t> usable = usable_routes(instance, scope);
    const auto price_of = [&](const auto&... what) {
        double price = 0;
        instance.for_each_use(what..., [&](int rule, double amount) { price += prices[rule] * amount; });
        return price;
    };
    std::vector<double> materials(instance.needs.size());
    std::vector<double> sourced(instance.stocks.size());
    const auto cheapest = [&](Slice routes) {
        double least = model::unlimited;
        for (const int id : routes) {
            if (usable[id] == 0) continue;
            const Route& route = instance.routes[id];
            double price =
                price_of(route) + (route.hub == none ? 0 : sourced[route.hub] + price_of(instance.stocks[route.hub]));
            for (const Source::Input& input : instance.inputs_of(route))
                price += input.quantity * materials[input.need];
            least = std::min(least, price);
        }
        return least;
    };
    for (const int need : indexes(instance.needs)) materials[need] = cheapest(instance.needs[need].routes);
    for (const int stock : indexes(instance.stocks)) sourced[stock] = cheapest(instance.stocks[stock].source_routes());

    std::vector<double> least_use(instance.demands.size(), model::unlimited);
    for (const int id : indexes(instance.stocks)) {
        const Stock& stock = instance.stocks[id];
        const double per_unit = std::min(sourced[id], cheapest(stock.transfers())) + price_of(stock);
        for (const Arc& arc : *scope.arcs[id]) {
            const int lane = arc.lane;
            least_use[arc.demand] = std::min(least_use[arc.demand], per_unit * instance.demands[arc.demand].units +
                                                                        price_of(stock, arc.demand, lane));
        }
    }
    double room = 0;
    for (const int id : indexes(instance.rules)) {
        const SideRule& rule = instance.rules[id];
        if (!scope.is_closed(rule.gate)) room += prices[id] * std::max(0.0, scope.room(rule) + rule.slack);
    }
    return sum_over(least_use.data(), static_cast<int>(least_use.size())) > room * (1 + 1e-9);
}

}  // namespace entrepot::solver
