#pragma once

#include "solver/bound/gate_choice.hpp"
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
    double solve(const Multipliers& multipliers) {
        price_stocks(multipliers);
        return value_with(gates_.choose());
    }
    /// The steps of a solve, for periods that choose their gates together.
    void price_stocks(const Multipliers& multipliers);
    [[nodiscard]] GateChoice& gates() { return gates_; }
    double value_with(double value_of_gates);

    /// By how much the answer breaks each priced rule: the direction in which the value rises.
    void excess(std::vector<double>& result);
    /// The hubs whose rules have been broken at some time, in the order in which that first happened. The excess of
    /// the others has always been 0, so their multipliers need not be looked at.
    [[nodiscard]] const std::vector<int>& active_hubs() const { return active_hubs_; }

    [[nodiscard]] const ReducedCosts& reduced() const { return reduced_; }
    [[nodiscard]] bool is_open(int gate) const { return gates_.is_open(gate); }
    [[nodiscard]] const StockChoice& choice(int stock, int size) const {
        return choices_[first_choices_[stock] + size];
    }
    /// At the size that its warehouse has taken, if it is open.
    [[nodiscard]] const StockChoice& choice(int stock) const {
        return choice(stock, sizes_[instance_.stocks[stock].warehouse]);
    }
    /// Whether the stock has a level and its warehouse is open.
    [[nodiscard]] bool in_use(int stock) const {
        return choice(stock).level != none && is_open(instance_.gate_of(instance_.stocks[stock]));
    }

    /// By gate: how much the bound rises if it is forced to this state.
    [[nodiscard]] std::vector<double> gate_penalties(State state) const { return gates_.penalties(state); }

    [[nodiscard]] double size_penalty(int size) const { return gates_.size_penalty(size); }

    /// Calls visit(stock, pricer) for each stock that is in play, on all threads.
    void for_each_stock(const std::function<void(int, StockPricer&)>& visit);

private:
    void price_hubs(const Multipliers& multipliers);
    void activate_hubs();
    void count_stock(int stock, std::vector<double>& result);
    void count_rules(std::vector<double>& result);
    void count_arc_rules(std::vector<double>& result);

    SearchContext& context_;
    const Instance& instance_;
    const MultiplierLayout& layout_;
    const Scope& scope_;
    ReducedCosts reduced_;
    HubPrices hubs_;
    std::vector<int> active_hubs_;
    std::vector<std::uint8_t> is_active_;  // by stock
    std::vector<int> live_stocks_;
    std::vector<Slice> batches_;  // of live stocks, each enough work to be worth a thread's while
    std::vector<StockPricer> pricers_;
    std::vector<StockChoice> choices_;  // by stock, then size
    std::vector<int> first_choices_;
    std::vector<int> sizes_;  // by warehouse
    GateChoice gates_;
    std::vector<double> route_units_;
    std::vector<Load> loads_;  // by stock
};

}  // namespace entrepot::solver
