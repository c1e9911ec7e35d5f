#include "solver/heuristic/narrowing.hpp"

namespace entrepot::solver {

Scope likely_supply(const SearchContext& context, Scope scope, const Scope& assigned_in, const std::vector<int>& lanes,
                    const Multipliers& multipliers) {
    const Instance& instance = context.instance;
    ReducedCosts reduced(instance, context.layout, scope);
    reduced.set(multipliers);
    std::vector<Load> loads(instance.stocks.size());
    for (const int demand : indexes(lanes))
        loads[instance.stock_of(demand, lanes[demand])] += instance.demands[demand].load();
    for (const int id : indexes(instance.stocks)) {
        const Stock& stock = instance.stocks[id];
        const Load load = loads[id].units > 0 ? loads[id] : instance.products[stock.product].load;
        const int counted_on = only_route(instance, assigned_in, stock);
        for (const Slice routes : {stock.source_routes(), stock.transfers()}) {
            std::vector<std::pair<double, int>> ranked;
            for (const int level : routes) {
                if (scope.levels[level] != 0 && reduced.usable(level))
                    ranked.emplace_back(reduced.cost_by_route(stock, level, load), level);
            }
            if (ranked.empty()) continue;
            const bool alone = instance.routes[routes.first].alone;
            if (!alone) ranked.pop_back();
            std::sort(ranked.begin(), ranked.end());
            for (std::size_t rank = alone && routes.first < stock.first_transfer ? 4 : 2; rank < ranked.size(); ++rank)
                scope.levels[ranked[rank].second] = ranked[rank].second == counted_on ? 1 : 0;
        }
    }
    return scope;
}

Scope with_likeliest_transfers(const Instance& instance, const Scope& wider, const FractionalPlan& fractional) {
    Scope scope = wider;
    if (instance.hubs.empty()) return scope;
    const auto share_of = [&](Slice routes) {
        double share = 0;
        for (const int route : routes) share += scope.levels[route] != 0 ? fractional.levels[route] : 0;
        return share;
    };
    std::vector<bool> sourced;
    sourced.reserve(instance.stocks.size());
    for (const Stock& stock : instance.stocks)
        sourced.push_back(scope.has_level(stock.source_routes()) &&
                          share_of(stock.source_routes()) >= share_of(stock.transfers()));
    for (const int id : indexes(instance.stocks)) {
        const Stock& stock = instance.stocks[id];
        int likeliest = none;
        for (const int route : sourced[id] ? Slice() : stock.transfers()) {
            if (scope.levels[route] == 0 || !sourced[instance.routes[route].hub]) continue;
            if (likeliest == none || fractional.levels[route] > fractional.levels[likeliest]) likeliest = route;
        }

        if (likeliest == none && !scope.has_level(stock.source_routes())) continue;
        for (const int route : likeliest == none ? stock.transfers() : stock.routes)
            scope.levels[route] = route == likeliest ? 1 : 0;
    }
    return tighten(instance, scope) ? scope : wider;
}

Scope rationed(const SearchContext& context, Scope scope, const std::vector<int>& lanes, const Multipliers& multipliers,
               const std::vector<double>& units) {
    const Instance& instance = context.instance;
    ReducedCosts reduced(instance, context.layout, scope);
    reduced.set(multipliers);
    const auto is_unserved = [&](int lane) {
        return instance.warehouses[instance.lanes[lane].warehouse].role == Warehouse::Role::unserved;
    };
    const auto goes_with_its_own = [&](const Arc& arc) {
        return !instance.one_warehouse || instance.lanes[arc.lane].pairing == instance.lanes[lanes[arc.demand]].pairing;
    };
    std::vector<std::pair<double, int>> served(lanes.size(), {model::unlimited, none});  // the cost, and the lane
    std::vector<double> unserved(lanes.size(), model::unlimited);
    for (const int id : indexes(instance.stocks)) {
        const Stock& stock = instance.stocks[id];
        const double price = reduced.cheapest_price(stock.routes) + reduced.stock_price(stock);
        for (const Arc& arc : *scope.arcs[id]) {
            if (is_unserved(arc.lane)) {
                unserved[arc.demand] = arc.cost;
            } else if (arc.lane == lanes[arc.demand] || (is_unserved(lanes[arc.demand]) && goes_with_its_own(arc))) {
                served[arc.demand] =
                    std::min(served[arc.demand], {arc.cost + price * instance.demands[arc.demand].units, arc.lane});
            }
        }
    }
    std::vector<int> places(lanes.size());  // counted from the first demand that is past the limit
    for (const int product : indexes(instance.products)) {
        std::vector<std::pair<double, int>> ranked;
        for (const int demand : instance.products[product].demands)
            ranked.emplace_back((served[demand].first - unserved[demand]) / instance.demands[demand].units, demand);
        std::ranges::sort(ranked);
        int within = 0;
        for (double left = units[product]; within < std::ssize(ranked); ++within) {
            if ((left -= instance.demands[ranked[within].second].units) < 0) break;
        }
        for (const int at : indexes(ranked)) places[ranked[at].second] = at - within;
    }
    constexpr int undecided = 5;
    for (const int stock : indexes(instance.stocks)) {
        scope.keep_arcs(stock, [&](const Arc& arc, int) {
            const int lane = served[arc.demand].second;
            if (is_unserved(arc.lane)) return lane == none || places[arc.demand] >= -undecided;
            return arc.lane == lane && (places[arc.demand] < undecided || unserved[arc.demand] == model::unlimited);
        });
    }
    return scope;
}

Scope with_cheapest_arcs(const SearchContext& context, Scope scope, const std::vector<int>& lanes,
                         const Multipliers& multipliers, std::size_t count) {
    const Instance& instance = context.instance;
    ReducedCosts reduced(instance, context.layout, scope);
    reduced.set(multipliers);
    std::vector<std::vector<std::pair<double, int>>> ranked(instance.demands.size());
    for (const int id : indexes(instance.stocks)) {
        const Stock& stock = instance.stocks[id];
        const double price = reduced.cheapest_price(stock.routes) + reduced.stock_price(stock);
        for (const Arc& arc : *scope.arcs[id])
            ranked[arc.demand].emplace_back(arc.cost + price * instance.demands[arc.demand].units +
                                                reduced.delivery_price(stock, arc.demand, arc.lane),
                                            arc.lane);
    }
    for (auto& ways : ranked) {
        std::ranges::sort(ways);
        ways.resize(std::min(ways.size(), count));
    }
    for (const int stock : indexes(instance.stocks)) {
        scope.keep_arcs(stock, [&](const Arc& arc, int) {
            const auto& ways = ranked[arc.demand];
            return lanes[arc.demand] == arc.lane ||
                   std::ranges::find(ways, arc.lane, &std::pair<double, int>::second) != ways.end();
        });
    }
    return scope;
}

}  // namespace entrepot::solver
