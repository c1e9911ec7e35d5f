#include "solver/master/formulation.hpp"

#include "solver/master/builder.hpp"

namespace entrepot::solver {

FormulationBuilder::FormulationBuilder(const Instance& instance, const Scope& scope, double typical_cost)
    : instance_(instance),
      scope_(scope),
      usable_(usable_routes(instance, scope)),
      members_(instance.stocks.size()),
      limit_usage_(instance.limits.size()),
      need_units_(instance.needs.size()),
      most_needed_(instance.needs.size()) {
    result_.money = typical_cost > 0 ? typical_cost / 1e6 : 1;
    result_.program.add_column(1, 1, 0);
}

Formulation FormulationBuilder::build() && {
    add_gates();
    add_echelon(instance_.plant_echelon);
    add_echelon(instance_.warehouse_echelon);
    add_assignments();
    for (const int stock : indexes(instance_.stocks)) {
        if (!members_[stock].empty()) add_stock(stock);
    }
    add_spaces();
    add_needs();
    add_limits();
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

void FormulationBuilder::add_limit_row(Expression shares, int open) {
    shares.push_back({open, -1});
    result_.program.rows.push_back({std::move(shares), -infinity, 0, model::proof_tolerance});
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
            gate_columns_.push_back(add_choice(gate.cost, gate.parent == none ? site_priority : contract_priority));
            add_at_most({{gate_columns_.back(), 1}}, column_of(gate.parent));
        } else {
            gate_columns_.push_back(scope_.is_closed(id) ? none : one);
            if (!scope_.is_closed(id)) add_cost({{one, 1}}, gate.cost);
        }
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

void FormulationBuilder::add_assignments() {
    const std::vector<int> ways = count_arcs(instance_, scope_);
    const std::vector<int> pairing_columns = instance_.one_warehouse ? add_pairings() : std::vector<int>();
    std::vector<Expression> served(instance_.demands.size());
    for (const int stock : indexes(instance_.stocks)) {
        const std::vector<Arc>& arcs = *scope_.arcs[stock];
        for (auto first = arcs.begin(); first != arcs.end();) {
            const auto last =
                std::find_if(first, arcs.end(), [&](const Arc& arc) { return arc.demand != first->demand; });
            const Demand& demand = instance_.demands[first->demand];
            int here = one;  // whether this stock serves the demand, by any lane
            if (instance_.one_warehouse) {
                here = pairing_columns[instance_.lanes[first->lane].pairing];
            } else if (ways[first->demand] > last - first) {
                here = add_choice(0, assignment_priority);
                served[first->demand].push_back({here, 1});
            }
            members_[stock].push_back({here, {demand.units, demand.variance}, here});
            Expression by_lane;
            for (auto arc = first; arc != last; ++arc) {
                by_lane.push_back({last - first == 1 ? here : add_choice(0, assignment_priority), 1});
                add_delivery(stock, *arc, by_lane.back().column);
            }
            if (by_lane.size() > 1) add_equal(std::move(by_lane), here);
            first = last;
        }
    }
    for (Expression& shares : served) {
        if (!shares.empty()) add_equal(std::move(shares), one);
    }
}

void FormulationBuilder::add_delivery(int stock, const Arc& arc, int column) {
    const Demand& demand = instance_.demands[arc.demand];
    const DeliveryLane& lane = instance_.lanes[arc.lane];
    const int warehouse_limit = instance_.warehouses[instance_.stocks[stock].warehouse].limit;
    result_.deliveries.push_back({arc.demand, arc.lane, column});
    add_cost({{column, 1}}, arc.cost);
    add_at_most({{column, 1}}, column_of(lane.gate));
    if (lane.limit != none) limit_usage_[lane.limit].push_back({column, instance_.tonnes(demand)});
    if (warehouse_limit != none) limit_usage_[warehouse_limit].push_back({column, instance_.capacity_use(demand)});
}

void FormulationBuilder::add_flow(int id, const Expression& units, Expression level_permit) {
    const Route& route = instance_.routes[id];
    result_.flows.push_back(
        {id,
         units,
         {std::move(level_permit), {{column_of(route.lane_gate), 1}}, {{column_of(instance_.source_gate(route)), 1}}}});
    add_cost(units, route.unit_cost);
    for (const Term& term : units) {
        instance_.for_each_use(route, [&](int limit, double amount) {
            limit_usage_[limit].push_back({term.column, term.coefficient * amount});
        });
        for (const Source::Input& input : instance_.inputs_of(route)) {
            need_units_[input.need].push_back({term.column, term.coefficient * input.quantity});
        }
    }
}

void FormulationBuilder::link_to_gates(const std::vector<std::pair<int, int>>& route_columns) {
    std::map<int, Expression> by_gate;
    for (const auto& [route, column] : route_columns) {
        for (const int gate : {instance_.source_gate(instance_.routes[route]), instance_.routes[route].lane_gate}) {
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

void FormulationBuilder::add_limits() {
    for (const int id : indexes(instance_.limits)) {
        const Limit& limit = instance_.limits[id];
        double most_used = 0;
        for (const Term& term : limit_usage_[id]) most_used += term.coefficient;
        if (model::keeps_to(most_used, limit.capacity)) continue;
        Expression shares = std::move(limit_usage_[id]);
        for (Term& term : shares) term.coefficient /= limit.capacity;
        result_.knapsacks.push_back(static_cast<int>(result_.program.rows.size()));
        add_limit_row(std::move(shares), column_of(limit.gate));
    }
}

Formulation formulate(const Instance& instance, const Scope& scope, double typical_cost) {
    return FormulationBuilder(instance, scope, typical_cost).build();
}

double formulation_size(const Instance& instance, const Scope& scope) {
    const std::vector<int> ways = count_arcs(instance, scope);
    double size = 0;
    for (const int stock : indexes(instance.stocks)) {
        double levels = 0;
        for (const int route : instance.stocks[stock].routes) levels += scope.levels[route];
        double undecided = 0;
        for (const Arc& arc : *scope.arcs[stock]) undecided += ways[arc.demand] > 1 ? 1 : 0;
        size += levels * (3 + undecided);
    }
    return size;
}

Design read_design(const Instance& instance, const Formulation& formulation, std::span<const double> point) {
    Design design{std::vector<int>(instance.demands.size(), none), std::vector<double>(instance.routes.size())};
    std::vector<double> largest_share(instance.demands.size(), -1);
    for (const Formulation::Delivery& delivery : formulation.deliveries) {
        if (point[delivery.column] <= largest_share[delivery.demand]) continue;
        largest_share[delivery.demand] = point[delivery.column];
        design.lanes[delivery.demand] = delivery.lane;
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
