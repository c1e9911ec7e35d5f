#include "solver/heuristic/greedy_sites.hpp"

#include <queue>

namespace entrepot::solver {
namespace {

class Greedy {
public:
    Greedy(const SearchContext& context, const Scope& scope)
        : instance_(context.instance),
          scope_(scope),
          multipliers_(context.layout.weights.size()),
          reduced_(instance_, context.layout, scope) {
        // A late unit costs about half as much again, so that the sites are spread to meet the coverage.
        for (const CoverageRule& row : instance_.coverage)
            multipliers_[context.layout.rules + row.rule] = context.layout.cost_scale / 2;
        reduced_.set(multipliers_);
        for (const Stock& stock : instance_.stocks) unit_prices_.push_back(reduced_.cheapest_price(stock.routes));
        // Until it is served, a demand costs more than its dearest arc, so that reaching it comes first.
        costs_.resize(instance_.demands.size());
        for (const int stock : indexes(instance_.stocks)) {
            for (const Arc& arc : *scope.arcs[stock])
                costs_[arc.demand] =
                    std::max(costs_[arc.demand], cost_of(stock, arc) + 10 * context.layout.weights[arc.demand]);
        }
    }

    SiteRanking run() {
        SiteRanking ranking;
        std::priority_queue<std::pair<double, int>> queue;
        for (const int warehouse : indexes(instance_.warehouses)) {
            const int gate = instance_.warehouses[warehouse].gate;
            if (scope_.is_free(gate) && instance_.warehouses[warehouse].role == Warehouse::Role::stocks) {
                queue.emplace(model::unlimited, warehouse);
            } else if (!scope_.is_closed(gate)) {
                saving(warehouse, true);
            }
        }
        // Savings mostly fall as others open, so only the leader's is worked out again.
        while (!queue.empty()) {
            const int warehouse = queue.top().second;
            queue.pop();
            const double saved = saving(warehouse, false);
            if (!queue.empty() && saved < queue.top().first) {
                queue.emplace(saved, warehouse);
                continue;
            }
            saving(warehouse, true);
            ranking.gates.push_back(instance_.warehouses[warehouse].gate);
            if (saved > 0) ranking.worthwhile = static_cast<int>(ranking.gates.size());
        }
        return ranking;
    }

private:
    [[nodiscard]] double cost_of(int stock, const Arc& arc) const {
        const double late =
            instance_.coverage.empty() ? 0 : reduced_.delivery_price(instance_.stocks[stock], arc.demand, arc.lane);
        return arc.cost + late + unit_prices_[stock] * instance_.demands[arc.demand].units;
    }

    double saving(int id, bool open_it) {
        const Warehouse& warehouse = instance_.warehouses[id];
        double total = -instance_.gates[warehouse.gate].cost;
        for (const int at : warehouse.stocks) {
            Totals drawn;
            for (const Arc& arc : *scope_.arcs[at]) {
                const double cost = cost_of(at, arc);
                if (cost >= costs_[arc.demand]) continue;
                drawn.cost += costs_[arc.demand] - cost;
                drawn.units += instance_.demands[arc.demand].units;
                drawn.variance += instance_.demands[arc.demand].variance;
                if (open_it) costs_[arc.demand] = cost;
            }
            // The stocks that lose these demands shrink by about half of what this one costs.
            const Stock& stock = instance_.stocks[at];
            const double pooled = instance_.pool_cost(stock, stock.routes.first)(drawn.load());
            total += std::max(0.0, drawn.cost - pooled / 2 - stock.cost.fixed());
        }
        return total;
    }

    const Instance& instance_;
    const Scope& scope_;
    Multipliers multipliers_;
    ReducedCosts reduced_;
    std::vector<double> unit_prices_;  // by stock
    std::vector<double> costs_;        // by demand
};

/// Which demands the open warehouses can reach.
class Reach {
public:
    Reach(const Instance& instance, const Scope& scope)
        : instance_(instance), scope_(scope), reached_(instance.demands.size()) {}

    [[nodiscard]] bool grows_with(int warehouse) const {
        if (count_ == reached_.size()) return false;
        for (const int stock : instance_.warehouses[warehouse].stocks) {
            const std::vector<Arc>& arcs = *scope_.arcs[stock];
            if (std::any_of(arcs.begin(), arcs.end(), [&](const Arc& arc) { return !reached_[arc.demand]; }))
                return true;
        }
        return false;
    }

    void add(int warehouse) {
        if (count_ == reached_.size()) return;
        for (const int stock : instance_.warehouses[warehouse].stocks) {
            for (const Arc& arc : *scope_.arcs[stock]) {
                count_ += reached_[arc.demand] ? 0 : 1;
                reached_[arc.demand] = true;
            }
        }
    }

private:
    const Instance& instance_;
    const Scope& scope_;
    std::vector<bool> reached_;
    std::size_t count_ = 0;
};

/// Whether the site belongs to a group that has too few sites open so far.
bool group_lacks(const Instance& instance, const Scope& scope, int gate) {
    return std::ranges::any_of(instance.rules, [&](const SideRule& rule) {
        const auto own = std::ranges::find(rule.terms, gate, &SideRule::Term::gate);
        if (own == rule.terms.end() || own->room <= 0) return false;
        double room = rule.capacity;
        for (const SideRule::Term& term : rule.terms) room += scope.is_open(term.gate) ? term.room : 0;
        return room < 0;
    });
}

bool groups_allow(const Instance& instance, const Scope& scope) {
    return std::ranges::all_of(instance.rules, [&](const SideRule& rule) {
        return rule.gate != instance.always || rule.may_admit(0, scope.room(rule));
    });
}

}  // namespace

SiteRanking rank_warehouses(const SearchContext& context, const Scope& scope) {
    return Greedy(context, scope).run();
}

void open_in_order(const Instance& instance, const SiteRanking& ranking, double margin, Scope& scope) {
    const Echelon echelon = narrowed(instance, scope, instance.warehouse_echelon);
    Reach reach(instance, scope);
    for (const int other : Slice{indexes(echelon.gates).last, indexes(instance.warehouses).last}) reach.add(other);
    int count = 0;
    double capacity = 0;
    const auto take = [&](int site) {
        ++count;
        capacity += echelon.capacities[site] < echelon.volume ? echelon.capacities[site] : model::unlimited;
        reach.add(site);
    };
    for (const int site : indexes(echelon.gates)) {
        if (scope.gates[echelon.gates[site]] == State::open) take(site);
    }
    for (const int rank : indexes(ranking.gates)) {
        const int gate = ranking.gates[rank];
        if (!scope.is_free(gate)) continue;
        const int site = static_cast<int>(std::lower_bound(echelon.gates.begin(), echelon.gates.end(), gate) -
                                          echelon.gates.begin());
        const bool wanted = rank < ranking.worthwhile || count < echelon.count.least ||
                            !model::keeps_to(margin * echelon.volume, capacity) || reach.grows_with(site) ||
                            group_lacks(instance, scope, gate);
        scope.gates[gate] = State::open;
        if (wanted && fewest_to_cover(echelon, scope) <= echelon.count.most && groups_allow(instance, scope)) {
            take(site);
        } else {
            scope.gates[gate] = State::closed;
        }
    }
}

}  // namespace entrepot::solver
