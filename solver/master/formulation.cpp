#include "solver/master/formulation.hpp"

#include "solver/master/builder.hpp"

namespace entrepot::solver {

FormulationBuilder::FormulationBuilder(const Instance& instance, const Scope& scope, double typical_cost)
    : instance_(instance),
      scope_(scope),
      usable_(usable_routes(instance, scope)),
      stocks_(instance.stocks.size()),
      rule_usage_(instance.rules.size()),
      need_units_(instance.needs.size()),
      most_needed_(instance.needs.size()) {
    result_.money = typical_cost > 0 ? typical_cost / 1e6 : 1;
    result_.program.add_column(1, 1, 0);
}

Formulation FormulationBuilder::build() && {
    add_gates();
    add_echelon(narrowed(instance_, scope_, instance_.plant_echelon));
    add_echelon(narrowed(instance_, scope_, instance_.warehouse_echelon));
    add_assignments();
    add_stocks();
    add_spaces();
    add_needs();
    add_rules();
    result_.priorities.resize(result_.program.columns.size());
    return std::move(result_);
}

int FormulationBuilder::add_share(double cost) {
    return result_.program.add_column(0, 1, cost / result_.money);
}

int FormulationBuilder::add_choice(double cost, Priority priority) {
    result_.priorities.resize(result_.program.columns.size());
    result_.priorities.push_back(priority);
    return result_.program.add_binary(cost / result_.money);
}

void FormulationBuilder::add_cost(const Expression& amount, double cost_each) {
    for (const Term& term : amount)
        result_.program.columns[term.column].cost += term.coefficient * cost_each / result_.money;
}

void FormulationBuilder::add_at_most(Expression shares, int column) {
    if (shares.size() == 1 && (column == one || column == shares.front().column) && shares.front().coefficient <= 1)
        return;
    shares.push_back({column, -1});
    result_.program.add_row(std::move(shares), -infinity, 0);
}

void FormulationBuilder::add_equal(Expression shares, int column) {
    shares.push_back({column, -1});
    result_.program.add_row(std::move(shares), 0, 0);
}

void FormulationBuilder::add_gates() {
    for (const int id : indexes(instance_.gates)) {
        const Gate& gate = instance_.gates[id];
        if (scope_.is_free(id)) {
            const Priority priority = gate.parent == none     ? site_priority
                                      : instance_.is_size(id) ? size_priority
                                                              : contract_priority;
            result_.gates.push_back(add_choice(gate.cost, priority));
            if (priority == contract_priority) add_at_most({{result_.gates.back(), 1}}, column_of(gate.parent));
            if (gate.origin != none) add_at_most({{result_.gates.back(), 1}}, column_of(gate.origin));
        } else {
            result_.gates.push_back(scope_.is_closed(id) ? none : one);
            if (!scope_.is_closed(id)) add_cost({{one, 1}}, gate.cost);
        }
    }
    for (const int id : indexes(instance_.gates)) {
        Expression sizes;
        for (const int size : instance_.gates[id].sizes) {
            if (scope_.is_free(size)) sizes.push_back({column_of(size), 1});
        }
        if (!sizes.empty()) add_equal(std::move(sizes), column_of(id));
    }
}

void FormulationBuilder::add_echelon(const Echelon& echelon) {
    Expression count;
    Expression cover;
    for (const int site : indexes(echelon.gates)) {
        const int column = column_of(echelon.gates[site]);
        if (column == none) continue;
        count.push_back({column, 1});
        if (echelon.volume > 0) cover.push_back({column, echelon.capacities[site] / echelon.volume});
    }
    if (std::all_of(count.begin(), count.end(), [](const Term& term) { return term.column == one; })) return;
    result_.program.add_row(std::move(count), std::max(echelon.count.least, fewest_to_cover(echelon, scope_)),
                            echelon.count.most);
    if (!cover.empty()) result_.program.add_row(std::move(cover), 1 - model::proof_tolerance, infinity);
}

/// With one_warehouse, the choice is of a pairing: returns its column.
std::vector<int> FormulationBuilder::add_pairings() {
    std::vector<int> columns(instance_.pairings.size(), none);
    std::vector<std::vector<int>> by_customer(instance_.customers.size());
    for (const ArcList& arcs : scope_.arcs) {
        for (const Arc& arc : *arcs) {
            const int pairing = instance_.lanes[arc.lane].pairing;
            if (columns[pairing] == none) by_customer[instance_.pairings[pairing].customer].push_back(pairing);
            columns[pairing] = one;
        }
    }
    for (const std::vector<int>& pairings : by_customer) {
        if (pairings.size() == 1) continue;
        Expression shares;
        for (const int pairing : pairings) shares.push_back({columns[pairing] = add_choice(0, assignment_priority), 1});
        add_equal(std::move(shares), one);
    }
    return columns;
}

/// The ways to serve a demand share a total of 1, or with one_warehouse that of their pairing. A way is a stock, with
/// all of its lanes for the demand.
void FormulationBuilder::add_assignments() {
    const std::vector<int> pairing_columns = instance_.one_warehouse ? add_pairings() : std::vector<int>();
    struct Way {
        std::pair<int, int> total;  // the demand, and the column that its ways add up to
        int stock = 0;
        std::span<const Arc> arcs;
    };
    const auto total_of = [&](const Arc& arc) {
        return std::pair(arc.demand,
                         instance_.one_warehouse ? pairing_columns[instance_.lanes[arc.lane].pairing] : one);
    };
    std::vector<Way> ways;
    for (const int stock : indexes(instance_.stocks)) {
        const std::vector<Arc>& arcs = *scope_.arcs[stock];
        for (auto first = arcs.begin(); first != arcs.end();) {
            const auto last =
                std::find_if(first, arcs.end(), [&](const Arc& arc) { return total_of(arc) != total_of(*first); });
            ways.push_back({total_of(*first), stock, {first, last}});
            first = last;
        }
    }
    std::ranges::stable_sort(ways, {}, &Way::total);
    for (auto first = ways.begin(); first != ways.end();) {
        const auto last = std::find_if(first, ways.end(), [&](const Way& way) { return way.total != first->total; });
        const int total = first->total.second;
        Expression shares;
        for (const Way& way : std::span(first, last)) {
            shares.push_back({last - first == 1        ? total
                              : instance_.split_demand ? add_share()
                                                       : add_choice(0, assignment_priority),
                              1});
            add_deliveries(way.stock, way.arcs, shares.back().column);
        }
        if (shares.size() > 1) add_equal(std::move(shares), total);
        first = last;
    }
}

/// The column is how much of a demand the stock serves, by any of these arcs.
void FormulationBuilder::add_deliveries(int id, std::span<const Arc> arcs, int column) {
    const Stock& stock = instance_.stocks[id];
    const int demand = arcs.front().demand;
    const Load load = instance_.demands[demand].load();
    if (column == one) {
        stocks_[id].base += load;
    } else {
        stocks_[id].shares.push_back({{{column, 1}}, load});
        stocks_[id].demands.push_back(demand);
    }
    instance_.for_each_use(stock, count_use(column, load.units));
    Expression by_lane;
    for (const Arc& arc : arcs) {
        const int on_lane = arcs.size() == 1         ? column
                            : instance_.split_demand ? add_share()
                                                     : add_choice(0, assignment_priority);
        by_lane.push_back({on_lane, 1});
        result_.deliveries.push_back({demand, arc.lane, on_lane, column_of(instance_.lanes[arc.lane].gate),
                                      column_of(instance_.gate_of(stock))});
        add_cost({{on_lane, 1}}, arc.cost);
        add_at_most({{on_lane, 1}}, column_of(instance_.lanes[arc.lane].gate));
        instance_.for_each_use(stock, demand, arc.lane, count_use(on_lane, 1));
    }
    if (by_lane.size() > 1) add_equal(std::move(by_lane), column);
}

void FormulationBuilder::add_flow(int id, const Expression& units, Expression level_permit) {
    const Route& route = instance_.routes[id];
    result_.flows.push_back(
        {id,
         units,
         {std::move(level_permit), {{column_of(route.lane_gate), 1}}, {{column_of(instance_.origin_gate(route)), 1}}}});
    add_cost(units, route.unit_cost);
    for (const Term& term : units) {
        instance_.for_each_use(route, count_use(term.column, term.coefficient));
        for (const Source::Input& input : instance_.inputs_of(route)) {
            need_units_[input.need].push_back({term.column, term.coefficient * input.quantity});
        }
    }
}

void FormulationBuilder::link_to_gates(const std::vector<std::pair<int, int>>& route_columns) {
    std::map<int, Expression> by_gate;
    for (const auto& [route, column] : route_columns) {
        for (const int gate : {instance_.origin_gate(instance_.routes[route]), instance_.routes[route].lane_gate}) {
            if (scope_.is_free(gate)) by_gate[gate].push_back({column, 1});
        }
    }
    for (auto& [gate, shares] : by_gate) add_at_most(std::move(shares), column_of(gate));
}

void FormulationBuilder::add_needs() {
    for (const int need : indexes(instance_.needs)) {
        if (need_units_[need].empty()) continue;
        const double most_units = most_needed_[need];
        Expression balance;
        for (const Term& term : need_units_[need]) balance.push_back({term.column, -term.coefficient / most_units});
        std::vector<std::pair<int, int>> route_columns;
        for (const int route : instance_.needs[need].routes) {
            if (usable_[route] == 0) continue;
            const int column = add_share();
            add_flow(route, {{column, most_units}});
            balance.push_back({column, 1});
            route_columns.emplace_back(route, column);
        }
        result_.program.add_row(std::move(balance), 0, 0);
        link_to_gates(route_columns);
    }
}

Expression FormulationBuilder::room_of(const SideRule& rule) {
    Expression room{{column_of(rule.gate), rule.capacity}};
    for (const SideRule::Term& term : rule.terms) {
        if (scope_.is_closed(term.gate)) continue;
        room.push_back({column_of(term.gate), term.room});
        add_cost({room.back()}, term.room_cost);
        if (term.spare == 0) continue;
        room.push_back({add_share(term.spare * term.room_cost), term.spare});
        add_at_most({{room.back().column, 1}}, column_of(term.gate));
    }
    return room;
}

void FormulationBuilder::add_rule_row(const SideRule& rule, Expression usage, const Expression& room) {
    for (const Term& term : room) usage.push_back({term.column, -term.coefficient});
    for (Term& term : usage) term.coefficient /= rule.scale;
    result_.program.rows.push_back({std::move(usage), -infinity, 0, rule.slack / rule.scale});
}

void FormulationBuilder::add_rules() {
    for (const int id : indexes(instance_.rules)) {
        const SideRule& rule = instance_.rules[id];
        if (rule.implied || scope_.is_closed(rule.gate)) continue;
        double most_used = 0;
        for (const Term& term : rule_usage_[id]) most_used += std::max(0.0, term.coefficient);
        const bool terms_give_room =
            std::ranges::all_of(rule.terms, [](const SideRule::Term& term) { return term.room >= 0; });
        if (terms_give_room && rule.admits(most_used, rule.capacity)) continue;
        const Expression room = room_of(rule);
        if (most_used > 0 && !instance_.split_demand)
            result_.knapsacks.push_back(static_cast<int>(result_.program.rows.size()));
        add_rule_row(rule, std::move(rule_usage_[id]), room);
    }
}

void break_sum(LinearProgram& program, PooledRoots& roots, std::size_t sum, std::span<const double> point) {
    const auto part = pool_sums.at(sum);
    double at = roots.base.*part;
    double most = at;
    for (const PooledRoots::Member& member : roots.members) {
        at += member.load.*part * point[member.column];
        most += member.load.*part;
    }
    std::vector<PooledRoots::Piece>& pieces = roots.pieces.at(sum);
    if (pieces.empty() && most > roots.base.*part) {
        pieces.push_back({program.add_column(0, 1, 0), roots.base.*part, most});
        Expression filled{{pieces.front().column, -1}};
        for (const PooledRoots::Member& member : roots.members)
            filled.push_back({member.column, member.load.*part / (most - roots.base.*part)});
        program.add_row(std::move(filled), 0, 0);
    }
    const double margin = 1e-7 * at + 1e-9 * most;
    const auto inside = std::ranges::find_if(
        pieces, [&](const PooledRoots::Piece& piece) { return at > piece.from + margin && at < piece.to - margin; });
    // A gap that rounding keeps out of reach must not make the model grow for ever.
    constexpr std::size_t most_pieces = 40;
    if (inside == pieces.end() || pieces.size() == most_pieces) return;

    const PooledRoots::Piece whole = *inside;
    // Each answer may creep only just past the last break, so later breaks keep away from the ends of their piece.
    constexpr std::size_t exact_breaks = 6;
    const double least_length = pieces.size() > exact_breaks ? 0.1 * (whole.to - whole.from) : 0;
    at = std::clamp(at, whole.from + least_length, whole.to - least_length);
    const double share = (at - whole.from) / (whole.to - whole.from);
    const int first = program.add_column(0, 1, 0);
    const int second = program.add_column(0, 1, 0);
    const int first_is_full = program.add_binary(0);
    program.add_row({{first, share}, {second, 1 - share}, {whole.column, -1}}, 0, 0);
    for (const auto& [less, more] : {std::pair(second, first_is_full), {first_is_full, first}, {first, roots.in_use}})
        program.add_row({{less, 1}, {more, -1}}, -infinity, 0);
    *inside = {second, at, whole.to};
    pieces.insert(inside, {first, whole.from, at});
}

Formulation formulate(const Instance& instance, const Scope& scope, double typical_cost) {
    return FormulationBuilder(instance, scope, typical_cost).build();
}

double formulation_size(const Instance& instance, const Scope& scope) {
    const std::vector<int> ways = count_arcs(instance, scope);
    double size = 0;
    for (const int id : indexes(instance.stocks)) {
        const Stock& stock = instance.stocks[id];
        double undecided = 0;
        for (const Arc& arc : *scope.arcs[id]) undecided += ways[arc.demand] > 1 ? 1 : 0;
        for (const int route : stock.routes) {
            if (scope.levels[route] == 0) continue;
            size += 3 + undecided;
            if (route < stock.first_transfer) continue;
            for (const int level : instance.stocks[instance.routes[route].hub].source_routes())
                size += scope.levels[level] * (1 + undecided / 2);
        }
    }
    return size;
}

Design read_design(const Instance& instance, const Formulation& formulation, std::span<const double> point) {
    Design design{.route_units = std::vector<double>(instance.routes.size())};
    for (const int column : formulation.gates) design.open.push_back(column != none && point[column] > 0.5);
    for (const Formulation::Delivery& delivery : formulation.deliveries) {
        // A share that a closed gate lets through is only rounding.
        const bool permitted = point[delivery.lane_gate] > 0.5 && point[delivery.site_gate] > 0.5;
        const double share = instance.split_demand ? point[delivery.column] : std::round(point[delivery.column]);
        if (permitted && share > 0) design.deliveries.push_back({delivery.demand, delivery.lane, share});
    }
    for (const Formulation::Flow& flow : formulation.flows) {
        const auto given = [&](const Expression& permit) { return activity(permit, point) > 0.5; };
        // Even a trace keeps a route in play for a stock so small that its flow is lost in rounding.
        if (std::all_of(flow.permits.begin(), flow.permits.end(), given))
            design.route_units[flow.route] = std::max(1e-300, activity(flow.units, point));
    }
    return design;
}

}  // namespace entrepot::solver
