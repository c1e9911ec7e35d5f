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

void FormulationBuilder::add_stock(int id) {
    const Stock& stock = instance_.stocks[id];
    PooledRoots all;
    for (const PooledRoots::Member& member : members_[id]) {
        if (member.column == one) {
            all.base += member.load;
        } else {
            all.members.push_back(member);
        }
    }
    const std::vector<Level> levels = add_levels(id, all);
    const double most_units = levels.front().most.units;
    if (instance_.single_inbound || instance_.network->distribution_only()) {
        add_single_flows(levels);
    } else {
        add_split_flows(stock, levels, most_units);
    }
    add_stock_costs(id, levels);
    for (const Level& level : levels) {
        if (!model::keeps_to(most_units, level.pool.most_units))
            add_at_most(pooled_units(level.pool, level.pool.most_units * (1 + model::proof_tolerance)),
                        level.pool.in_use);
    }

    std::set<int> counted;
    for (const int route : stock.routes) {
        for (const Source::Input& input : instance_.inputs_of(instance_.routes[route])) {
            if (counted.insert(input.need).second) most_needed_[input.need] += input.quantity * most_units;
        }
    }
}

/// Each level gets a copy of the stock's demands. That is larger than one copy, but as tight as the Lagrangian bound.
std::vector<FormulationBuilder::Level> FormulationBuilder::add_levels(int id, const PooledRoots& all) {
    const Stock& stock = instance_.stocks[id];
    const int open = column_of(instance_.gate_of(stock));
    const bool needed = all.base.units > 0;
    Load most = all.base;
    for (const PooledRoots::Member& member : all.members) most += member.load;
    std::vector<Level> levels;
    for (const int route : stock.routes) {
        if (scope_.levels[route] == 0) continue;
        levels.push_back({route, all, most});
        levels.back().pool.most_units = instance_.most_units(stock, route);
    }

    const Route& first = instance_.routes[levels.front().route];
    const bool gated =
        instance_.single_inbound && (scope_.is_free(first.lane_gate) || scope_.is_free(instance_.source_gate(first)));
    const bool no_choice = levels.size() == 1 && (needed || (stock.cost.fixed() == 0 && !gated));
    Expression in_use;
    for (Level& level : levels) {
        level.pool.in_use = no_choice ? (needed ? one : open) : add_choice(0, level_priority);
        in_use.push_back({level.pool.in_use, 1});
        for (PooledRoots::Member& member : level.pool.members) {
            if (levels.size() > 1) member.column = add_share();
            add_at_most({{member.column, 1}}, level.pool.in_use);
        }
    }
    add_cost(in_use, stock.cost.fixed());
    if (!needed) add_at_most(in_use, open);
    if (levels.size() == 1) return levels;

    if (needed) add_equal(in_use, one);
    for (const int member : indexes(all.members)) {
        Expression copies;
        for (const Level& level : levels) copies.push_back({level.pool.members[member].column, 1});
        add_equal(std::move(copies), all.members[member].column);
    }
    return levels;
}

void FormulationBuilder::add_single_flows(const std::vector<Level>& levels) {
    std::vector<std::pair<int, int>> route_columns;
    for (const Level& level : levels) {
        add_flow(level.route, pooled_units(level.pool, 1), {{level.pool.in_use, 1}});
        route_columns.emplace_back(level.route, level.pool.in_use);
    }
    link_to_gates(route_columns);
}

/// What a route brings may serve its own level, or be passed on to the next slower one.
void FormulationBuilder::add_split_flows(const Stock& stock, const std::vector<Level>& levels, double most_units) {
    std::vector<std::pair<int, int>> route_columns;
    Expression arriving;
    Expression this_or_slower;
    for (const Level& level : levels) this_or_slower.insert(this_or_slower.begin(), {level.pool.in_use, 1});
    int route = stock.routes.first;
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
    link_to_gates(route_columns);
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
        const Term safety_units = add_roots(level, stock.cost.safety_stock(instance_.routes[level.route].lead_days));
        add_cost({safety_units}, stock.cost.holding());
        if (safety_units.coefficient > 0)
            space.safety_m3.push_back({safety_units.column, safety_units.coefficient * stock.cost.volume_m3()});
        if (stock.cost.orders_take_space()) stored.root_units.push_back(add_roots(level, {.cycle = 1}));
    }
    if (!stored.root_units.empty()) space.stocks.push_back(std::move(stored));
}

void FormulationBuilder::add_spaces() {
    for (auto& [warehouse, space] : spaces_) {
        const double storage_m3 = instance_.warehouses[warehouse].storage_m3;
        space.warehouse = warehouse;
        space.open = column_of(instance_.warehouses[warehouse].gate);
        Expression shares = space.safety_m3;
        for (Term& term : shares) term.coefficient = storage_m3 > 0 ? term.coefficient / storage_m3 : 1;
        if (!shares.empty() && storage_m3 > 0) add_limit_row(shares, space.open);
        if (!shares.empty() && storage_m3 == 0) result_.program.add_row(std::move(shares), -infinity, 0);
        if (space.stocks.empty()) continue;
        space.column = result_.program.add_column(0, infinity, 1);
        result_.spaces.push_back(std::move(space));
    }
}

}  // namespace entrepot::solver
