#include <set>

#include "solver/master/builder.hpp"

namespace entrepot::solver {
namespace {

Expression pooled_units(const PooledRoots& pool, double divisor) {
    Expression units;
    if (pool.base.units > 0) units.push_back({pool.in_use, pool.base.units / divisor});
    for (const PooledRoots::Member& member : pool.members)
        units.push_back({member.column, member.load.units / divisor});
    return units;
}

}  // namespace

void FormulationBuilder::add_stocks() {
    std::vector<int> in_play;
    for (const int id : indexes(instance_.stocks)) {
        const Stock& stock = instance_.stocks[id];
        if (instance_.role_of(stock) != Warehouse::Role::unserved && scope_.has_level(stock.routes))
            in_play.push_back(id);
    }
    for (const int id : in_play) {
        add_levels(id);
        add_transfers(id);
    }
    for (const int id : in_play) {
        merge_passed_on(id);
        share_among_sourced(stocks_[id]);
        add_supply(id);
        stocks_[id] = {};
    }
}

void FormulationBuilder::add_levels(int id) {
    const Stock& stock = instance_.stocks[id];
    StockColumns& columns = stocks_[id];
    const int open = column_of(instance_.gate_of(stock));
    const bool needed = columns.base.units > 0;
    const auto count =
        std::count(scope_.levels.begin() + stock.routes.first, scope_.levels.begin() + stock.routes.last, 1);
    Expression in_use;
    for (const int route : stock.routes) {
        if (scope_.levels[route] == 0) continue;
        const Route& way = instance_.routes[route];
        const int origin = instance_.origin_gate(way);
        const bool gated = way.alone && (scope_.is_free(way.lane_gate) ||
                                         (scope_.is_free(origin) && origin != instance_.gate_of(stock)));
        const bool no_choice = count == 1 && (needed || (stock.cost.fixed() == 0 && !gated));
        in_use.push_back({no_choice ? (needed ? one : open) : add_choice(0, level_priority), 1});
        const PooledRoots pool{.in_use = in_use.back().column,
                               .base = columns.base,
                               .most_units = most_units(instance_, scope_, stock, route,
                                                        instance_.warehouses[stock.warehouse].rules.limit)};
        (route < stock.first_transfer ? columns.sourced : columns.transferred).push_back({route, pool, columns.base});
    }
    // Where orders compete for space, the cuts on its rent count the minimum order.
    add_cost(in_use, stock.cost.orders_take_space() ? stock.cost.stocking_fixed() : stock.cost.fixed());
    if (!needed) add_at_most(in_use, open);
    if (needed && count > 1) add_equal(in_use, one);
}

/// What a stock pools at a transfer level, its hub pools too.
void FormulationBuilder::add_transfers(int id) {
    StockColumns& columns = stocks_[id];
    const bool only_level = columns.transferred.size() == 1 && columns.sourced.empty();
    for (Level& level : columns.transferred) {
        StockColumns& hub = stocks_[instance_.routes[level.route].hub];
        if (columns.base.units > 0) {
            hub.passed_on.push_back({{{level.pool.in_use, 1}}, columns.base});
            hub.passed_demands.push_back(none);
        }
        for (const int at : indexes(columns.shares)) {
            Share& share = columns.shares[at];
            const int delivered = share.amount.front().column;
            const int copy = only_level ? delivered : add_share();
            add_at_most({{copy, 1}}, level.pool.in_use);
            level.pool.members.push_back({copy, share.load, delivered});
            level.most += share.load;
            share.amount.push_back({copy, -1});
            hub.passed_on.push_back({{{copy, 1}}, share.load});
            hub.passed_demands.push_back(columns.demands[at]);
        }
    }
    if (only_level) columns.shares.clear();
}

/// A demand is one member of a hub's pool, whichever way it leaves. That makes the cuts tighter.
void FormulationBuilder::merge_passed_on(int id) {
    StockColumns& columns = stocks_[id];
    if (columns.passed_on.empty()) return;
    std::map<int, int> by_demand;
    for (const int at : indexes(columns.shares)) {
        by_demand[columns.demands[at]] = at;
        // A stock that is fed by a transfer passes nothing on.
        if (!columns.transferred.empty()) result_.program.add_row(columns.shares[at].amount, 0, infinity);
    }
    for (const int at : indexes(columns.passed_on)) {
        const Share& passed = columns.passed_on[at];
        instance_.for_each_use(instance_.stocks[id], count_use(passed.amount.front().column, passed.load.units));
        const int demand = columns.passed_demands[at];
        const int place = static_cast<int>(columns.shares.size());
        if (demand == none || by_demand.try_emplace(demand, place).second) {
            columns.shares.push_back(passed);
        } else {
            columns.shares[by_demand[demand]].amount.push_back(passed.amount.front());
        }
    }
}

/// Each level gets a copy of the stock's demands. That is larger than one copy, but as tight as the Lagrangian bound.
void FormulationBuilder::share_among_sourced(StockColumns& columns) {
    for (Share& share : columns.shares) {
        const bool needs_copies = columns.sourced.size() != 1 || share.amount.size() > 1;
        const int whole = share.amount.size() == 1 ? share.amount.front().column : none;
        for (Level& level : columns.sourced) {
            const int copy = needs_copies ? add_share() : whole;
            add_at_most({{copy, 1}}, level.pool.in_use);
            level.pool.members.push_back({copy, share.load, whole != none ? whole : copy});
            level.most += share.load;
            share.amount.push_back({copy, -1});
        }
        if (needs_copies) result_.program.add_row(std::move(share.amount), 0, 0);
    }
}

void FormulationBuilder::add_supply(int id) {
    const Stock& stock = instance_.stocks[id];
    std::vector<Level>& levels = stocks_[id].sourced;
    const double sourced_units = levels.empty() ? 0 : levels.front().most.units;
    if (sourced_units > 0 && !instance_.routes[stock.routes.first].alone) {
        add_split_flows(levels, sourced_units);
    } else {
        add_single_flows(levels);
    }
    add_single_flows(stocks_[id].transferred);
    std::ranges::move(stocks_[id].transferred, std::back_inserter(levels));
    add_stock_costs(id, levels);
    for (const Level& level : levels) {
        if (!model::keeps_to(level.most.units, level.pool.most_units) && level.pool.most_units > 0)
            add_at_most(pooled_units(level.pool, level.pool.most_units * (1 + model::proof_tolerance)),
                        level.pool.in_use);
    }

    std::set<int> counted;
    int last_level = none;
    for (const Level& level : levels) last_level = level.route < stock.first_transfer ? level.route : last_level;
    for (const int route : Slice{stock.routes.first, std::max(stock.routes.first, last_level + 1)}) {
        if (usable_[route] == 0 || (instance_.routes[route].alone && scope_.levels[route] == 0)) continue;
        for (const Source::Input& input : instance_.inputs_of(instance_.routes[route])) {
            if (counted.insert(input.need).second) most_needed_[input.need] += input.quantity * sourced_units;
        }
    }
}

void FormulationBuilder::add_single_flows(const std::vector<Level>& levels) {
    std::vector<std::pair<int, int>> route_columns;
    for (const Level& level : levels) {
        add_flow(level.route, pooled_units(level.pool, 1), {{level.pool.in_use, 1}});
        route_columns.emplace_back(level.route, level.pool.in_use);
    }
    link_to_gates(route_columns);
}

void FormulationBuilder::add_split_flows(const std::vector<Level>& levels, double most_units) {
    std::vector<std::pair<int, int>> route_columns;
    const auto chain_of = [&](const Level& level) { return instance_.routes[level.route].chain; };
    for (auto first = levels.begin(); first != levels.end();) {
        const auto last =
            std::find_if(first, levels.end(), [&](const Level& level) { return chain_of(level) != chain_of(*first); });
        add_chain_flows({first, last}, most_units, route_columns);
        first = last;
    }
    link_to_gates(route_columns);
}

/// What a route brings may serve its own level, or be passed on to the next slower one.
void FormulationBuilder::add_chain_flows(std::span<const Level> levels, double most_units,
                                         std::vector<std::pair<int, int>>& route_columns) {
    Expression arriving;
    Expression this_or_slower;
    for (const Level& level : levels) this_or_slower.insert(this_or_slower.begin(), {level.pool.in_use, 1});
    int route = instance_.routes[levels.front().route].chain;
    for (const Level& level : levels) {
        for (; route <= level.route; ++route) {
            if (usable_[route] == 0) continue;
            route_columns.emplace_back(route, add_share());
            arriving.push_back({route_columns.back().second, 1});
            add_flow(route, {{route_columns.back().second, most_units}}, this_or_slower);
        }
        this_or_slower.pop_back();
        Expression balance = pooled_units(level.pool, -most_units);
        balance.insert(balance.end(), arriving.begin(), arriving.end());
        if (&level != &levels.back()) {
            arriving = {{add_share(), 1}};
            balance.push_back({arriving.front().column, -1});
        }
        result_.program.add_row(std::move(balance), 0, 0);
    }
}

Term FormulationBuilder::add_roots(const Level& level, const PoolCost& amount) {
    const double most = amount(level.most);
    if (level.pool.members.empty() || most == 0) return {level.pool.in_use, most};
    PooledRoots roots = level.pool;
    roots.column = add_share();
    roots.value = amount * (1 / most);
    result_.roots.push_back(std::move(roots));
    return {result_.roots.back().column, most};
}

void FormulationBuilder::add_stock_costs(int id, const std::vector<Level>& levels) {
    const Stock& stock = instance_.stocks[id];
    if (stock.cost.volume_m3() == 0) {
        for (const Level& level : levels) add_cost({add_roots(level, instance_.pool_cost(stock, level.route))}, 1);
        return;
    }
    SharedSpace& space = spaces_[stock.warehouse];
    SharedSpace::Stored stored{id};
    for (const Level& level : levels) {
        const Term safety_units = add_roots(level, stock.cost.safety_stock(instance_.routes[level.route].lead));
        add_cost({safety_units}, stock.cost.holding());
        if (safety_units.coefficient > 0)
            space.safety_m3.push_back({safety_units.column, safety_units.coefficient * stock.cost.volume_m3()});
        if (stock.cost.orders_take_space()) {
            stored.root_units.push_back(add_roots(level, {.cycle = 1}));
            stored.in_use.push_back({level.pool.in_use, 1});
        } else if (stock.cost.least_order_m3() > 0) {
            space.safety_m3.push_back({level.pool.in_use, stock.cost.least_order_m3()});
        }
    }
    if (!stored.root_units.empty()) space.stocks.push_back(std::move(stored));
}

void FormulationBuilder::add_spaces() {
    for (auto& [warehouse, space] : spaces_) {
        space.warehouse = warehouse;
        const int rule = instance_.warehouses[warehouse].space;
        if (rule == none) {  // it has no storage at all, or nothing that takes any
            for (const Term& term : space.safety_m3) result_.program.add_row({{term.column, 1}}, -infinity, 0);
            continue;
        }
        space.storage_m3 = room_of(instance_.rules[rule]);
        Expression least_m3 = space.safety_m3;
        for (const SharedSpace::Stored& stored : space.stocks) {
            const double order_m3 = instance_.stocks[stored.stock].cost.least_order_m3();
            for (const Term& level : order_m3 > 0 ? stored.in_use : Expression())
                least_m3.push_back({level.column, order_m3});
        }
        if (!least_m3.empty()) add_rule_row(instance_.rules[rule], std::move(least_m3), space.storage_m3);
        for (Term& term : space.storage_m3) term.coefficient *= 1 + model::proof_tolerance;
        if (space.stocks.empty()) continue;
        space.column = result_.program.add_column(0, infinity, 1);
        result_.spaces.push_back(std::move(space));
    }
}

}  // namespace entrepot::solver
