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
            follow_count(instance_.plant_echelon);
            follow_count(instance_.warehouse_echelon);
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
        if (scope_.gates[gate] == state) return;
        possible_ = possible_ && scope_.gates[gate] == State::free;
        scope_.gates[gate] = state;
        changed_ = true;
    }

    void follow_parents() {
        for (const int gate : indexes(instance_.gates)) {
            const int parent = instance_.gates[gate].parent;
            if (parent == none) continue;
            if (scope_.gates[gate] == State::open) fix(parent, State::open);
            if (scope_.is_closed(parent)) fix(gate, State::closed);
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
        int open = 0;
        int possible = 0;
        for (const int site : indexes(echelon.gates)) {
            if (scope_.is_closed(echelon.gates[site])) continue;
            open += scope_.is_free(echelon.gates[site]) ? 0 : 1;
            ++possible;
        }
        possible_ =
            possible_ && fewest_to_cover(echelon, scope_) <= echelon.count.most && possible >= echelon.count.least;
        for (const int gate : echelon.gates) {
            if (!scope_.is_free(gate)) continue;
            if (open == echelon.count.most) {
                fix(gate, State::closed);
            } else if (possible == echelon.count.least) {
                fix(gate, State::open);
            }
        }
    }

    void drop_dead_levels_and_arcs() {
        const std::vector<std::uint8_t> usable = usable_routes(instance_, scope_);
        const bool any_lane_closed = std::any_of(instance_.lanes.begin(), instance_.lanes.end(),
                                                 [&](const DeliveryLane& lane) { return scope_.is_closed(lane.gate); });
        for (const int id : indexes(instance_.stocks)) {
            const Stock& stock = instance_.stocks[id];
            const bool live = !scope_.is_closed(instance_.gate_of(stock)) && !scope_.arcs[id]->empty();
            bool any_level = false;
            bool lead_in_use = false;  // a level is a plan's own only if one of the routes with its lead time is used
            for (const int route : stock.routes) {
                lead_in_use = lead_in_use || usable[route] != 0;
                if (instance_.levels[route] == 0) continue;
                if (!live || !lead_in_use) scope_.levels[route] = 0;
                any_level = any_level || scope_.levels[route] != 0;
                lead_in_use = false;
            }
            if (!any_level && !scope_.arcs[id]->empty()) {
                scope_.arcs[id] = std::make_shared<const std::vector<Arc>>();
            } else if (any_lane_closed) {
                changed_ |= scope_.keep_arcs(
                    id, [&](const Arc& arc, int) { return !scope_.is_closed(instance_.lanes[arc.lane].gate); });
            }
        }
    }

    void drop_incomplete_pairings() {
        std::vector<int> demands_served(instance_.pairings.size());
        for (const ArcList& arcs : scope_.arcs) {
            int previous = none;
            for (const Arc& arc : *arcs) {
                if (arc.demand != previous) ++demands_served[instance_.lanes[arc.lane].pairing];
                previous = arc.demand;
            }
        }
        for (const int stock : indexes(instance_.stocks)) {
            changed_ |= scope_.keep_arcs(stock, [&](const Arc& arc, int) {
                const int pairing = instance_.lanes[arc.lane].pairing;
                return demands_served[pairing] ==
                       std::ssize(instance_.customers[instance_.pairings[pairing].customer].demands);
            });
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

    /// Calls visit(limit, amount) for what each unit in a stock is sure to take.
    template <class Visit>
    void for_each_sure_use(const Stock& stock, Visit visit) const {
        const int limit = instance_.warehouses[stock.warehouse].limit;
        if (limit != none) visit(limit, instance_.products[stock.product].capacity_use);
        if (const int route = only_route(instance_, scope_, stock); route != none)
            instance_.for_each_use(instance_.routes[route], visit);
    }

    /// Opens what the demands that have no choice need, and drops what no longer fits beside them.
    void follow_settled_demands() {
        const std::vector<int> only_stocks = find_only_stocks();
        std::vector<double> settled_units(instance_.stocks.size());
        for (const int demand : indexes(only_stocks)) {
            if (only_stocks[demand] >= 0) settled_units[only_stocks[demand]] += instance_.demands[demand].units;
        }
        std::vector<double> room;
        for (const Limit& limit : instance_.limits) room.push_back(limit.capacity * (1 + model::proof_tolerance));
        for (const int id : indexes(instance_.stocks)) {
            if (settled_units[id] == 0) continue;
            const Stock& stock = instance_.stocks[id];
            fix(instance_.gate_of(stock), State::open);
            for_each_sure_use(stock, [&](int limit, double amount) { room[limit] -= amount * settled_units[id]; });
            if (const int route = only_route(instance_, scope_, stock); route != none) {
                for (const int gate :
                     {instance_.routes[route].lane_gate, instance_.source_gate(instance_.routes[route])}) {
                    if (gate != none) fix(gate, State::open);
                }
            }
        }
        possible_ = possible_ && std::all_of(room.begin(), room.end(), [](double left) { return left >= 0; });
        for (const int id : indexes(instance_.stocks)) {
            if (possible_ && !scope_.arcs[id]->empty()) drop_what_cannot_fit(id, settled_units[id], only_stocks, room);
        }
    }

    void drop_what_cannot_fit(int id, double settled_units, const std::vector<int>& only_stocks,
                              const std::vector<double>& room) {
        const Stock& stock = instance_.stocks[id];
        double most_units = model::unlimited;
        for_each_sure_use(stock, [&](int limit, double amount) {
            if (amount > 0) most_units = std::min(most_units, room[limit] / amount);
        });
        if (most_units < instance_.products[stock.product].units) {
            changed_ |= scope_.keep_arcs(id, [&](const Arc& arc, int) {
                return only_stocks[arc.demand] == id || instance_.demands[arc.demand].units <= most_units;
            });
        }
        if (!instance_.single_inbound || settled_units == 0 || only_route(instance_, scope_, stock) != none) return;
        for (const int route : stock.routes) {
            instance_.for_each_use(instance_.routes[route], [&](int limit, double amount) {
                if (scope_.levels[route] == 0 || amount * settled_units <= room[limit]) return;
                scope_.levels[route] = 0;
                changed_ = true;
            });
        }
    }

    static constexpr int several = -2;

    const Instance& instance_;
    Scope& scope_;
    bool changed_ = false;
    bool possible_ = true;
};

}  // namespace

Scope::Scope(const Instance& instance) : arcs(instance.arcs), levels(instance.levels) {
    for (const Gate& gate : instance.gates) gates.push_back(gate.forced_open ? State::open : State::free);
}

std::size_t Scope::arc_count() const {
    std::size_t count = 0;
    for (const ArcList& list : arcs) count += list->size();
    return count;
}

std::vector<std::uint8_t> usable_routes(const Instance& instance, const Scope& scope) {
    std::vector<std::uint8_t> usable(instance.routes.size());
    std::vector<bool> need_met(instance.needs.size());
    const auto decide = [&](int id) {
        const Route& route = instance.routes[id];
        bool possible = !scope.is_closed(route.lane_gate) && !scope.is_closed(instance.source_gate(route));
        for (const Source::Input& input : instance.inputs_of(route)) possible = possible && need_met[input.need];
        usable[id] = possible ? 1 : 0;
        return possible;
    };
    for (const int need : indexes(instance.needs)) {
        for (const int route : instance.needs[need].routes) need_met[need] = decide(route) || need_met[need];
    }
    for (const Stock& stock : instance.stocks) {
        for (const int route : stock.routes) decide(route);
    }
    return usable;
}

int only_route(const Instance& instance, const Scope& scope, const Stock& stock) {
    const auto first = scope.levels.begin() + stock.routes.first;
    const auto last = scope.levels.begin() + stock.routes.last;
    if (!instance.single_inbound || std::count(first, last, 1) != 1) return none;
    return static_cast<int>(std::find(first, last, 1) - scope.levels.begin());
}

std::vector<int> count_arcs(const Instance& instance, const Scope& scope) {
    std::vector<int> counts(instance.demands.size());
    for (const ArcList& arcs : scope.arcs) {
        for (const Arc& arc : *arcs) ++counts[arc.demand];
    }
    return counts;
}

void keep_warehouses(const Instance& instance, const std::vector<int>& warehouses, Scope& scope) {
    for (const int stock : indexes(instance.stocks)) {
        scope.keep_arcs(stock, [&](const Arc& arc, int) {
            return warehouses[arc.demand] == none || warehouses[arc.demand] == instance.stocks[stock].warehouse;
        });
    }
}

int fewest_to_cover(const Echelon& echelon, const Scope& scope) {
    int count = 0;
    double capacity = 0;
    std::vector<double> spare;
    for (const int site : indexes(echelon.gates)) {
        if (scope.is_free(echelon.gates[site])) spare.push_back(echelon.capacities[site]);
        if (scope.gates[echelon.gates[site]] != State::open) continue;
        ++count;
        capacity += echelon.capacities[site];
    }
    std::sort(spare.begin(), spare.end(), std::greater());
    for (const double more : spare) {
        if (model::may_keep_to(echelon.volume, capacity)) break;
        ++count;
        capacity += more;
    }
    return count;
}

bool tighten(const Instance& instance, Scope& scope) {
    return Tightening(instance, scope).run();
}

}  // namespace entrepot::solver
