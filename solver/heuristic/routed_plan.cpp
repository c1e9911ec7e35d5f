#include "solver/heuristic/routed_plan.hpp"

#include <utility>

namespace entrepot::solver {

RoutedPlan::RoutedPlan(const Instance& instance, const Scope& scope, const ReducedCosts& reduced,
                       const Assignment& assignment, const std::vector<int>& routes)
    : instance_(instance),
      scope_(scope),
      reduced_(reduced),
      assignment_(assignment),
      ways_(instance.routes.size()),
      stocks_(instance.stocks.size()),
      rules_(instance.rules.size()),
      users_(instance.gates.size()) {
    for (const int id : indexes(instance.stocks)) {
        stocks_[id].route = routes[id];
        for (const int route : instance.stocks[id].source_routes()) {
            if (scope.levels[route] != 0) add_way(instance.stocks[id], route);
        }
    }
    for (const Assignment::Group& group : assignment.groups()) {
        for (const int option : group.options) option_costs_.push_back(option_cost(option));
    }
    for (const Assignment::Group& group : assignment.groups()) {
        options_.push_back(group.chosen);
        shift(group.chosen, 1);
        keep();
    }
}

/// A rule whose room can be bought is left to its multiplier.
bool RoutedPlan::counts(int id) {
    const SideRule& rule = instance_.rules[id];
    RuleState& state = rules_[id];
    if (state.is_counted) return true;
    if (std::ranges::any_of(rule.terms, [](const SideRule::Term& term) { return term.room_cost > 0; })) return false;
    state = {.over = -scope_.room(rule), .slack = rule.slack / 2, .is_counted = true};
    broken_ += state.over > state.slack ? 1 : 0;
    counted_.push_back(id);
    return true;
}

void RoutedPlan::add_way(const Stock& stock, int id) {
    const Route& route = instance_.routes[id];
    const double rent = reduced_.rent(stock.warehouse);
    Way way{reduced_.route_price(route) + reduced_.stock_price(stock),
            stock.cost.fixed(rent),
            instance_.pool_cost(stock, id, rent),
            {indexes(uses_).last},
            {instance_.origin_gate(route), route.lane_gate}};
    const auto note = [&](int rule, double amount) {
        // The lane's gate is paid for in full, so the rule that ties it to the flow is not needed.
        if (rule != route.lane_units && !counts(rule)) return;
        way.unit_cost -= amount * reduced_.rule_price(rule);
        if (rule != route.lane_units) uses_.push_back({rule, amount});
    };
    instance_.for_each_use(route, note);
    reduced_.largest_size(stock.warehouse).rules.for_each_use(instance_.products[stock.product].capacity_use, note);
    way.uses.last = indexes(uses_).last;
    ways_[id] = way;
}

double RoutedPlan::option_cost(int option) {
    double cost = assignment_.option(option).cost;
    for (const Assignment::Delivery& delivery : assignment_.deliveries(option)) {
        lanes_matter_ = lanes_matter_ || instance_.lanes[delivery.lane].gate != none;
        instance_.for_each_use(instance_.stocks[delivery.stock], delivery.demand, delivery.lane,
                               [&](int rule, double amount) {
                                   lanes_matter_ = true;
                                   if (counts(rule)) cost -= amount * reduced_.rule_price(rule);
                               });
    }
    return cost;
}

inline void RoutedPlan::use(int rule, double amount) {
    RuleState& state = rules_[rule];
    state.pending += amount;
    if (!std::exchange(state.is_touched, true)) touched_.push_back(rule);
}

inline void RoutedPlan::add_uses(const Way& way, double units) {
    for (const int at : way.uses) use(uses_[at].rule, uses_[at].amount * units);
}

void RoutedPlan::use_gate(int gate, int sign) {
    if (!scope_.is_free(gate)) return;
    users_[gate] += sign;
    gate_changes_.emplace_back(gate, sign);
    if (users_[gate] == (sign > 0 ? 1 : 0)) added_gate_cost_ += sign * instance_.gates[gate].cost;
}

inline void RoutedPlan::set_stock(int id, StockState next) {
    StockState& state = stocks_[id];
    old_stocks_.emplace_back(id, state);
    const Way& way = ways_[next.route];
    if (next.route == state.route && next.demands > 0 && state.demands > 0) {
        add_uses(way, next.load.units - state.load.units);
    } else {
        add_uses(ways_[state.route], -state.load.units);
        add_uses(way, next.load.units);
        for (const int gate : ways_[state.route].gates) use_gate(state.demands > 0 ? gate : none, -1);
        for (const int gate : way.gates) use_gate(next.demands > 0 ? gate : none, 1);
    }
    next.cost = next.demands == 0 ? 0 : way.fixed + way.unit_cost * next.load.units + way.pooled(next.load);
    added_cost_ += next.cost - state.cost;
    state = next;
}

void RoutedPlan::shift(int option, int sign) {
    added_cost_ += sign * option_costs_[option];
    for (const Assignment::Delivery& delivery : assignment_.deliveries(option)) {
        const Demand& demand = instance_.demands[delivery.demand];
        StockState next = stocks_[delivery.stock];
        next.demands += sign;
        next.load.units = next.demands == 0 ? 0 : std::max(0.0, next.load.units + sign * demand.units);
        next.load.variance = next.demands == 0 ? 0 : std::max(0.0, next.load.variance + sign * demand.variance);
        set_stock(delivery.stock, next);
        if (!lanes_matter_) continue;
        use_gate(instance_.lanes[delivery.lane].gate, sign);
        instance_.for_each_use(instance_.stocks[delivery.stock], delivery.demand, delivery.lane,
                               [&](int rule, double amount) {
                                   if (rules_[rule].is_counted) use(rule, sign * amount);
                               });
    }
}

void RoutedPlan::make(Move move) {
    if (move.group == none) {
        StockState next = stocks_[move.stock];
        next.route = move.to;
        set_stock(move.stock, next);
        return;
    }
    old_options_.emplace_back(move.group, options_[move.group]);
    shift(std::exchange(options_[move.group], move.to), -1);
    shift(move.to, 1);
}

double RoutedPlan::rise() const {
    double rise = added_cost_ + added_gate_cost_;
    for (const int rule : touched_) {
        const RuleState& state = rules_[rule];
        rise += state.penalty(state.over + state.pending) - state.penalty(state.over);
    }
    return rise;
}

double RoutedPlan::priced_rise() const {
    double rise = added_cost_;
    for (const int rule : touched_) {
        const RuleState& state = rules_[rule];
        rise += state.penalty.price * state.pending;
        if (state.over > 0 && state.pending < 0) rise += state.penalty.wall * std::max(state.pending, -state.over);
    }
    return rise;
}

double RoutedPlan::unit_price(int stock, bool with_walls) const {
    if (stocks_[stock].route == none) return 0;
    const Way& way = ways_[stocks_[stock].route];
    double price = way.unit_cost;
    for (const int at : way.uses) {
        const RuleState& state = rules_[uses_[at].rule];
        price += uses_[at].amount * (state.penalty.price + (with_walls && state.over > 0 ? state.penalty.wall : 0));
    }
    return price;
}

void RoutedPlan::keep() {
    cost_ += std::exchange(added_cost_, 0) + std::exchange(added_gate_cost_, 0);
    for (const int rule : touched_) {
        RuleState& state = rules_[rule];
        broken_ -= state.over > state.slack ? 1 : 0;
        state.over += std::exchange(state.pending, 0);
        broken_ += state.over > state.slack ? 1 : 0;
        state.is_touched = false;
    }
    touched_.clear();
    old_stocks_.clear();
    old_options_.clear();
    gate_changes_.clear();
}

void RoutedPlan::take_back() {
    for (; !old_stocks_.empty(); old_stocks_.pop_back()) stocks_[old_stocks_.back().first] = old_stocks_.back().second;
    for (; !old_options_.empty(); old_options_.pop_back())
        options_[old_options_.back().first] = old_options_.back().second;
    for (const auto& [gate, sign] : gate_changes_) users_[gate] -= sign;
    for (const int rule : touched_) {
        rules_[rule].pending = 0;
        rules_[rule].is_touched = false;
    }
    touched_.clear();
    gate_changes_.clear();
    added_cost_ = added_gate_cost_ = 0;
}

std::vector<int> RoutedPlan::routes() const {
    std::vector<int> routes;
    routes.reserve(stocks_.size());
    for (const StockState& state : stocks_) routes.push_back(state.route);
    return routes;
}

}  // namespace entrepot::solver
