#pragma once

#include "solver/bound/stock_pricer.hpp"
#include "support/workers.hpp"

namespace entrepot::solver {

/// What every part of the search works on.
struct Workshop {
    const Instance& instance;
    const PriceLayout& layout;
    Workers& workers;
    double work = 0;  ///< effort so far, in about nanoseconds. Unlike time, it is the same on every run.
};

/// The Lagrangian relaxation of a scope. With the linking rules priced, the network falls apart into one small
/// problem per stock, and a choice of gates.
class Decomposition {
public:
    /// The scope must be tightened, and must outlive this unchanged.
    Decomposition(Workshop& shop, const Scope& scope);

    /// The relaxation's value at these prices, which is a lower bound on every plan in the scope.
    /// All that follows is about the last solve.
    double solve(const Prices& prices);

    /// By how much the answer breaks each priced rule: the direction in which the value rises.
    void excess(std::vector<double>& result);

    [[nodiscard]] const Market& market() const { return market_; }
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
    void value_gates(const Prices& prices);
    double pack_lane(const PriceLayout::Link& link, const Prices& prices);
    double choose_gates();
    [[nodiscard]] double gate_value(int gate) const;
    void count_stock(int stock, std::vector<double>& result);
    void count_limits(std::vector<double>& result);
    void count_arc_rules(std::vector<double>& result);

    Workshop& shop_;
    const Instance& instance_;
    const PriceLayout& layout_;
    const Scope& scope_;
    Market market_;
    std::vector<int> live_stocks_;
    std::vector<Slice> batches_;  // of live stocks, each enough work to be worth a thread's while
    std::vector<StockPricer> pricers_;
    std::vector<StockChoice> choices_;
    std::vector<double> gate_values_;  // a site's includes its stocks, sources and lanes
    std::vector<std::uint8_t> in_echelon_;
    std::vector<std::uint8_t> open_;
    std::vector<int> left_behind_;  // the prices of demands that their lane has no room for
    Candidates cargo_;
    std::vector<int> cargo_places_;
    Knapsack knapsack_;
    std::vector<double> route_units_;
    std::vector<Load> loads_;  // by stock
};

}  // namespace entrepot::solver
