#include "solver/bound/reduce.hpp"

namespace entrepot::solver {
namespace {

class Reduction {
public:
    Reduction(SearchContext& context, const Scope& scope, const Multipliers& multipliers, double cutoff)
        : instance_(context.instance),
          before_(scope),
          decomposition_(context, scope),
          bound_(decomposition_.solve(multipliers)),
          cutoff_(cutoff),
          opening_(decomposition_.gate_penalties(State::open)),
          forced_(instance_.stocks.size()) {
        // Single arcs are worth testing only where the gap is not far beyond what one demand can cost.
        const auto groups =
            static_cast<double>(instance_.one_warehouse ? instance_.customers.size() : instance_.demands.size());
        const double scale = context.layout.cost_scale / groups;
        // A small share of a demand costs little however dear its arc, so none can be ruled out if demands may be
        // split.
        const bool with_arcs = !instance_.split_demand && cutoff - bound_ < 1.5 * scale;
        decomposition_.for_each_stock([&](int stock, StockPricer& pricer) {
            forced_[stock] = penalties(stock, pricer.forced_values(stock, with_arcs));
        });
    }

    double apply(Scope& scope) {
        const std::vector<double> closing = decomposition_.gate_penalties(State::closed);
        for (const int gate : indexes(instance_.gates)) {
            if (!scope.is_free(gate)) continue;
            if (removes(opening_[gate])) {
                scope.gates[gate] = State::closed;
            } else if (removes(closing[gate])) {
                scope.gates[gate] = State::open;
            }
        }
        const std::vector<double> pairings = instance_.one_warehouse ? pairing_penalties() : std::vector<double>();
        for (const int stock : indexes(instance_.stocks)) {
            if (forced_[stock].levels.empty() || scope.is_closed(instance_.gate_of(instance_.stocks[stock]))) continue;
            reduce_levels(scope, stock);
            if (forced_[stock].arcs.empty()) continue;
            const double opening = opening_[instance_.gate_of(instance_.stocks[stock])];
            scope.keep_arcs(stock, [&](const Arc& arc, int position) {
                const double own = forced_[stock].arcs[position];
                return !removes(opening +
                                (pairings.empty() ? own : std::max(own, pairings[instance_.lanes[arc.lane].pairing])));
            });
        }
        return least_removed_;
    }

private:
    bool removes(double penalty) {
        if (!(bound_ + penalty >= cutoff_)) return false;
        least_removed_ = std::min(least_removed_, bound_ + penalty);
        return true;
    }

    /// How much forcing each level and arc raises the bound while the warehouse is open, at the size where that is
    /// least.
    [[nodiscard]] ForcedValues penalties(int stock, const std::vector<ForcedValues>& by_size) const {
        const Warehouse& warehouse = instance_.warehouses[instance_.stocks[stock].warehouse];
        ForcedValues least;
        for (const int size : indexes(by_size)) {
            if (by_size[size].levels.empty()) continue;

            const double change = by_size.size() == 1 ? 0 : decomposition_.size_penalty(warehouse.sizes[size].gate);
            const double value = decomposition_.choice(stock, size).value;
            for (const auto part : {&ForcedValues::levels, &ForcedValues::arcs}) {
                const std::vector<double>& forced = by_size[size].*part;
                (least.*part).resize(forced.size(), model::unlimited);
                // A pairing's penalty adds up its arcs', which would count a change of size once for each.
                const double added = instance_.one_warehouse && part == &ForcedValues::arcs ? 0 : change;
                for (const int at : indexes(forced))
                    (least.*part)[at] = std::min((least.*part)[at], added + std::max(0.0, forced[at] - value));
            }
        }
        return least;
    }

    /// A customer's demands are in different stocks, so their penalties add up. One that may go unserved counts as 0.
    [[nodiscard]] std::vector<double> pairing_penalties() const {
        std::vector<bool> optional(instance_.demands.size());
        for (const int stock : indexes(instance_.stocks)) {
            if (instance_.role_of(instance_.stocks[stock]) != Warehouse::Role::unserved) continue;
            for (const Arc& arc : *before_.arcs[stock]) optional[arc.demand] = true;
        }
        std::vector<double> penalties(instance_.pairings.size());
        for (const int stock : indexes(instance_.stocks)) {
            const std::vector<Arc>& arcs = *before_.arcs[stock];
            double least = model::unlimited;
            for (const int position : indexes(forced_[stock].arcs)) {
                least = std::min(least, forced_[stock].arcs[position]);
                if (position + 1 < std::ssize(arcs) && arcs[position + 1].demand == arcs[position].demand) continue;
                if (!optional[arcs[position].demand]) penalties[instance_.lanes[arcs[position].lane].pairing] += least;
                least = model::unlimited;
            }
        }
        return penalties;
    }

    void reduce_levels(Scope& scope, int id) {
        const Stock& stock = instance_.stocks[id];
        for (const int level : stock.routes) {
            if (scope.levels[level] == 0) continue;
            double gates = opening_[instance_.gate_of(stock)];
            if (const Route& route = instance_.routes[level]; route.alone) {
                // A lane's penalty includes its warehouse's. That of a source elsewhere is about another echelon, so it
                // adds.
                if (route.lane_gate != none) gates = std::max(gates, opening_[route.lane_gate]);
                const int origin = instance_.origin_gate(route);
                const bool apart = route.hub == none && instance_.role_of(stock) == Warehouse::Role::stocks;
                if (origin != none) gates = apart ? gates + opening_[origin] : std::max(gates, opening_[origin]);
            }
            if (removes(gates + forced_[id].levels[level - stock.routes.first])) scope.levels[level] = 0;
        }
    }

    const Instance& instance_;
    const Scope& before_;
    Decomposition decomposition_;
    double bound_;
    double cutoff_;
    std::vector<double> opening_;       // by gate
    std::vector<ForcedValues> forced_;  // by stock, as penalties
    double least_removed_ = model::unlimited;
};

}  // namespace

double reduce(SearchContext& context, Scope& scope, const Multipliers& multipliers, double cutoff) {
    const Scope before = scope;
    return Reduction(context, before, multipliers, cutoff).apply(scope);
}

}  // namespace entrepot::solver
