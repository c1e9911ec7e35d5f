#include "solver/instance/scope.hpp"

namespace entrepot::solver {
namespace {

class Tightening {
public:
    Tightening(const Instance& instance, Scope& scope) : instance_(instance), scope_(scope) {}

    bool run() {
        do {
            changed_ = false;
            follow_parents();
            follow_count(narrowed(instance_, scope_, instance_.plant_echelon));
            follow_count(narrowed(instance_, scope_, instance_.warehouse_echelon));
            for (const CountLimit& limit : scope_.counts) keep_count(*limit.gates, limit.count);
            for (const Provision& provision : instance_.provisions)
                open_indispensable(provision.gates, provision.capacities, provision.units);
            drop_dead_levels_and_arcs();
            if (instance_.one_warehouse) drop_incomplete_pairings();
            follow_settled_demands();
        } while (changed_ && possible_);
        return possible_;
    }

private:
    void fix(int gate, State state) {
        if (gate == none || scope_.gates[gate] == state) return;
        possible_ = possible_ && scope_.gates[gate] == State::free;
        scope_.gates[gate] = state;
        changed_ = true;
    }

    void drop_level(int route) {
        changed_ = changed_ || scope_.levels[route] != 0;
        scope_.levels[route] = 0;
    }

    void follow_parents() {
        for (const int gate : indexes(instance_.gates)) {
            if (!instance_.gates[gate].sizes.empty()) follow_sizes(gate);
            for (const int needed : {instance_.gates[gate].parent, instance_.gates[gate].origin}) {
                if (needed == none) continue;
                if (scope_.is_open(gate)) fix(needed, State::open);
                if (scope_.is_closed(needed)) fix(gate, State::closed);
            }
        }
    }

    void follow_sizes(int site) {
        const Slice sizes = instance_.gates[site].sizes;
        int left = 0;
        int chosen = none;
        for (const int size : sizes) {
            left += scope_.is_closed(size) ? 0 : 1;
            if (scope_.is_open(size)) chosen = size;
        }
        if (left == 0) fix(site, State::closed);
        for (const int size : sizes) {
            if (chosen != none && size != chosen) fix(size, State::closed);
            if (left == 1 && scope_.is_open(site) && scope_.is_free(size)) fix(size, State::open);
        }
    }

    /// Opens each gate without which the others cannot cover the amount.
    void open_indispensable(const std::vector<int>& gates, const std::vector<double>& capacities, double amount) {
        const auto capacity = [&](int at) {
            return scope_.is_closed(gates[at]) ? 0 : std::min(capacities[at], amount);
        };
        double total = 0;
        for (const int at : indexes(gates)) total += capacity(at);
        possible_ = possible_ && model::may_keep_to(amount, total);
        for (const int at : indexes(gates)) {
            if (scope_.is_free(gates[at]) && !model::may_keep_to(amount + capacity(at), total))
                fix(gates[at], State::open);
        }
    }

    void follow_count(const Echelon& echelon) {
        open_indispensable(echelon.gates, echelon.capacities, echelon.volume);
        possible_ = possible_ && fewest_to_cover(echelon, scope_) <= echelon.count.most;
        keep_count(echelon.gates, echelon.count);
    }

    void keep_count(const std::vector<int>& gates, model::SiteCount count) {
        int open = 0;
        int possible = 0;
        for (const int gate : gates) {
            open += scope_.is_open(gate) ? 1 : 0;
            possible += scope_.is_closed(gate) ? 0 : 1;
        }
        possible_ = possible_ && std::max(open, count.least) <= std::min(possible, count.most);
        for (const int gate : gates) {
            if (!scope_.is_free(gate)) continue;
            if (open == count.most) {
                fix(gate, State::closed);
            } else if (possible == count.least) {
                fix(gate, State::open);
            }
        }
    }

    /// By stock: whether a transfer from it is still possible.
    [[nodiscard]] std::vector<bool> wanted_hubs() const {
        std::vector<bool> wanted(instance_.stocks.size());
        for (const Stock& stock : instance_.stocks) {
            for (const int route : stock.transfers()) {
                if (scope_.levels[route] != 0) wanted[instance_.routes[route].hub] = true;
            }
        }
        return wanted;
    }

    void drop_dead_levels_and_arcs() {
        const std::vector<std::uint8_t> usable = usable_routes(instance_, scope_);
        const std::vector<bool> feeds = wanted_hubs();
        const bool any_lane_closed = std::any_of(instance_.lanes.begin(), instance_.lanes.end(),
                                                 [&](const DeliveryLane& lane) { return scope_.is_closed(lane.gate); });
        for (const int id : indexes(instance_.stocks)) {
            const Stock& stock = instance_.stocks[id];
            const bool open = !scope_.is_closed(instance_.gate_of(stock));
            const bool delivers = open && !scope_.arcs[id]->empty();
            bool lead_in_use = false;  // a level is a plan's own only if one of the routes with its lead time is used
            for (const int route : stock.routes) {
                lead_in_use = lead_in_use || usable[route] != 0;
                if (instance_.levels[route] == 0) continue;
                const bool has_work = delivers || (open && feeds[id] && route < stock.first_transfer);
                if (!has_work || !lead_in_use) {
                    // Only a hub's levels, or those that lead to one, bear on other stocks.
                    changed_ = changed_ || (scope_.levels[route] != 0 && !instance_.hubs.empty());
                    scope_.levels[route] = 0;
                }
                lead_in_use = false;
            }
            if (!scope_.arcs[id]->empty() && !scope_.has_level(stock.routes)) {
                scope_.arcs[id] = std::make_shared<const std::vector<Arc>>();
            } else if (any_lane_closed) {
                changed_ |= scope_.keep_arcs(
                    id, [&](const Arc& arc, int) { return !scope_.is_closed(instance_.lanes[arc.lane].gate); });
            }
        }
    }

    /// A pairing must have a way for each of its customer's demands. One that could only leave them all unserved is
    /// the same plan as the customer's pairing with no warehouse.
    void drop_incomplete_pairings() {
        std::vector<int> demands_served(instance_.pairings.size());
        std::vector<int> last_demand(instance_.pairings.size(), none);
        std::vector<std::uint8_t> delivers(instance_.pairings.size());
        for (const ArcList& arcs : scope_.arcs) {
            for (const Arc& arc : *arcs) {
                const DeliveryLane& lane = instance_.lanes[arc.lane];
                demands_served[lane.pairing] += last_demand[lane.pairing] != arc.demand ? 1 : 0;
                last_demand[lane.pairing] = arc.demand;
                if (lane.warehouse == instance_.pairings[lane.pairing].warehouse) delivers[lane.pairing] = 1;
            }
        }
        std::vector<std::uint8_t> incomplete(instance_.pairings.size());
        for (const int pairing : indexes(incomplete)) {
            const auto demands = std::ssize(instance_.customers[instance_.pairings[pairing].customer].demands);
            incomplete[pairing] =
                demands_served[pairing] > 0 && (delivers[pairing] == 0 || demands_served[pairing] != demands) ? 1 : 0;
        }
        if (std::ranges::find(incomplete, 1) == incomplete.end()) return;
        for (const int stock : indexes(instance_.stocks)) {
            changed_ |= scope_.keep_arcs(
                stock, [&](const Arc& arc, int) { return incomplete[instance_.lanes[arc.lane].pairing] == 0; });
        }
    }

    /// By demand: the one stock that can serve it, or `several`.
    std::vector<int> find_only_stocks() {
        std::vector<int> only_stocks(instance_.demands.size(), none);
        for (const int stock : indexes(instance_.stocks)) {
            for (const Arc& arc : *scope_.arcs[stock]) {
                int& only = only_stocks[arc.demand];
                only = only == none || only == stock ? stock : several;
            }
        }
        possible_ = possible_ && std::find(only_stocks.begin(), only_stocks.end(), none) == only_stocks.end();
        return only_stocks;
    }

    /// Calls visit(rule, amount) for what each unit in a stock is sure to take of the rules that are no minimums.
    template <class Visit>
    void for_each_sure_use(const Stock& stock, Visit visit) const {
        const auto if_taken = [&](int rule, double amount) {
            if (amount > 0) visit(rule, amount);
        };
        instance_.for_each_use(stock, if_taken);
        const int id = only_route(instance_, scope_, stock);
        if (id == none) return;
        const Route& route = instance_.routes[id];
        instance_.for_each_use(route, if_taken);
        if (route.hub != none) instance_.for_each_use(instance_.stocks[route.hub], if_taken);
    }

    /// Opens what the demands that have no choice need, and drops what no longer fits beside them.
    void follow_settled_demands() {
        const std::vector<int> only_stocks = find_only_stocks();
        std::vector<double> settled_units(instance_.stocks.size());
        for (const int demand : indexes(only_stocks)) {
            if (only_stocks[demand] >= 0) settled_units[only_stocks[demand]] += instance_.demands[demand].units;
        }
        std::vector<double> used(instance_.rules.size());
        for (const int id : indexes(instance_.stocks)) {
            if (settled_units[id] == 0) continue;
            const Stock& stock = instance_.stocks[id];
            fix(instance_.gate_of(stock), State::open);
            for_each_sure_use(stock, [&](int rule, double amount) { used[rule] += amount * settled_units[id]; });
            if (const int route = only_route(instance_, scope_, stock); route != none)
                follow_route(instance_.routes[route]);
        }
        std::vector<double> left(used.size());
        for (const int id : indexes(instance_.rules)) {
            const SideRule& rule = instance_.rules[id];
            if (rule.is_minimum) continue;
            left[id] = scope_.room(rule) + rule.slack - used[id];
            possible_ = possible_ && left[id] >= 0;
            follow_terms(rule, used[id], left[id]);
        }
        for (const int id : indexes(instance_.stocks)) {
            if (possible_ && !scope_.arcs[id]->empty()) drop_what_cannot_fit(id, settled_units[id], only_stocks, left);
        }
    }

    /// For a route that is sure to be used.
    void follow_route(const Route& route) {
        fix(route.lane_gate, State::open);
        fix(instance_.origin_gate(route), State::open);
        if (route.hub == none) return;
        for (const int transfer : instance_.stocks[route.hub].transfers()) drop_level(transfer);
    }

    /// Fixes each gate whose other state would leave a rule too little room.
    void follow_terms(const SideRule& rule, double used, double left) {
        for (const SideRule::Term& term : rule.terms) {
            if (!scope_.is_free(term.gate)) continue;
            if (rule.by_size) {
                if (!rule.may_admit(used, term.room + term.spare)) fix(term.gate, State::closed);
            } else if (std::abs(term.room) > left) {
                fix(term.gate, term.room > 0 ? State::open : State::closed);
            }
        }
    }

    void drop_what_cannot_fit(int id, double settled_units, const std::vector<int>& only_stocks,
                              const std::vector<double>& left) {
        const Stock& stock = instance_.stocks[id];
        double fitting = model::unlimited;
        for_each_sure_use(stock, [&](int rule, double amount) { fitting = std::min(fitting, left[rule] / amount); });
        if (!instance_.split_demand && fitting < instance_.products[stock.product].load.units) {
            changed_ |= scope_.keep_arcs(id, [&](const Arc& arc, int) {
                return only_stocks[arc.demand] == id || instance_.demands[arc.demand].units <= fitting;
            });
        }
        if (settled_units == 0 || only_route(instance_, scope_, stock) != none) return;
        for (const int level : stock.routes) {
            const Route& route = instance_.routes[level];
            if (scope_.levels[level] == 0 || !route.alone) continue;
            const auto check = [&](int rule, double amount) {
                if (amount > 0 && amount * settled_units > left[rule]) drop_level(level);
            };
            instance_.for_each_use(route, check);
            if (route.hub != none) instance_.for_each_use(instance_.stocks[route.hub], check);
        }
    }

    static constexpr int several = -2;

    const Instance& instance_;
    Scope& scope_;
    bool changed_ = false;
    bool possible_ = true;
};

}  // namespace

bool tighten(const Instance& instance, Scope& scope) {
    return Tightening(instance, scope).run();
}

}  // namespace entrepot::solver
