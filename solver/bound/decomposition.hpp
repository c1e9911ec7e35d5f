#pragma once

#include "solver/bound/stock_pricer.hpp"
#include "solver/context/search_context.hpp"

namespace entrepot::solver {

/// The Lagrangian relaxation of a scope. With the linking rules priced, the network falls apart into one small
/// problem per stock, and a choice of gates.
///
/// Write each priced rule as g(x) ≤ 0 with a multiplier λ ≥ 0, or as g(x) = 0 with any λ. Then for every plan p,
///     min over x of [cost(x) + Σ λ·g(x)]  ≤  cost(p) + Σ λ·g(p)  ≤  cost(p),
/// since p is one of the x, and keeps the rules.
class Decomposition {
public:
    /// The scope must be tightened, and must outlive this unchanged.
    Decomposition(SearchContext& context, const Scope& scope);

    /// The relaxation's value at these multipliers, which is a lower bound on every plan in the scope.
    /// All that follows is about the last solve.
    double solve(const Multipliers& multipliers);

    /// By how much the answer breaks each priced rule: the direction in which the value rises.
    void excess(std::vector<double>& result);

    [[nodiscard]] const ReducedCosts& reduced() const { return reduced_; }
    [[nodiscard]] bool is_open(int gate) const { return open_[gate] != 0; }
    [[nodiscard]] const StockChoice& choice(int stock) const { return choices_[stock]; }
    /// Whether the stock has a level and its warehouse is open.
    [[nodiscard]] bool in_use(int stock) const {
        return choices_[stock].level != none && is_open(instance_.gate_of(instance_.stocks[stock]));
    }

    /// By gate: how much the bound rises if it is forced to this state.
    [[nodiscard]] std::vector<double> gate_penalties(State state) const;

    /// Calls visit(stock, pricer) for each stock that has arcs, on all threads.
    void for_each_stock(const std::function<void(int, StockPricer&)>& visit);

private:
    void value_gates(const Multipliers& multipliers);
    double pack_lane(const MultiplierLayout::Link& link, const Multipliers& multipliers);
    double choose_gates();
    [[nodiscard]] double gate_value(int gate) const;
    void count_stock(int stock, std::vector<double>& result);
    void count_limits(std::vector<double>& result);
    void count_arc_rules(std::vector<double>& result);

    SearchContext& context_;
    const Instance& instance_;
    const MultiplierLayout& layout_;
    const Scope& scope_;
    ReducedCosts reduced_;
    std::vector<int> live_stocks_;
    std::vector<Slice> batches_;  // of live stocks, each enough work to be worth a thread's while
    std::vector<StockPricer> pricers_;
    std::vector<StockChoice> choices_;
    std::vector<double> gate_values_;  // a site's includes its stocks, sources and lanes
    std::vector<std::uint8_t> in_echelon_;
    std::vector<std::uint8_t> open_;
    std::vector<int> left_behind_;  // the multipliers of demands that their lane has no room for
    Candidates cargo_;
    std::vector<int> cargo_places_;
    Knapsack knapsack_;
    std::vector<double> route_units_;
    std::vector<Load> loads_;  // by stock
};

}  // namespace entrepot::solver
