#include "solver/heuristic/greedy_sites.hpp"

#include <queue>

namespace entrepot::solver {
namespace {

class Greedy {
public:
    Greedy(const SearchContext& context, const Scope& scope)
        : instance_(context.instance), scope_(scope), no_multipliers_(context.layout.weights.size()) {
        ReducedCosts reduced(instance_, context.layout, scope);
        reduced.set(no_multipliers_);
        for (const Stock& stock : instance_.stocks) unit_prices_.push_back(reduced.cheapest_price(stock));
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
            if (scope_.is_free(gate)) queue.emplace(model::unlimited, warehouse);
            if (scope_.gates[gate] == State::open) saving(warehouse, true);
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
        return arc.cost + unit_prices_[stock] * instance_.demands[arc.demand].units;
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
    Multipliers no_multipliers_;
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

}  // namespace

SiteRanking rank_warehouses(const SearchContext& context, const Scope& scope) {
    return Greedy(context, scope).run();
}

void open_in_order(const Instance& instance, const Echelon& echelon, const SiteRanking& ranking, double margin,
                   Scope& scope) {
    const bool of_warehouses = &echelon == &instance.warehouse_echelon;
    Reach reach(instance, scope);
    int count = 0;
    double capacity = 0;
    const auto take = [&](int site) {
        ++count;
        capacity += echelon.capacities[site] < echelon.volume ? echelon.capacities[site] : model::unlimited;
        if (of_warehouses) reach.add(site);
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
                            !model::keeps_to(margin * echelon.volume, capacity) ||
                            (of_warehouses && reach.grows_with(site));
        scope.gates[gate] = State::open;
        if (wanted && fewest_to_cover(echelon, scope) <= echelon.count.most) {
            take(site);
        } else {
            scope.gates[gate] = State::closed;
        }
    }
}

}  // namespace entrepot::solver
