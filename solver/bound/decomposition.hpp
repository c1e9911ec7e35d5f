#pragma once

#include <optional>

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

    /// Makes later solves quicker, on a promise: the multipliers of a pairing change only once it is active.
    void prepare_for_ascent() { shortlists_.emplace(instance_, layout_, scope_); }

    /// The relaxation's value at these multipliers, which is a lower bound on every plan in the scope.
    /// All that follows is about the last solve.
    double solve(const Multipliers& multipliers) {
        price_stocks(multipliers);
        return value_with(gates_.choose());
    }
    /// The steps of a solve, for periods that choose their gates together.
    void price_stocks(const Multipliers& multipliers);
    /// The same in two parts. After the first, the stocks of the warehouses that are at rest, by warehouse, still have
    /// their last choices, so the value is no bound. Nor is it if they are priced roughly, at only the levels that they
    /// have chosen before.
    void price_busy_stocks(const Multipliers& multipliers, const std::vector<std::uint8_t>& at_rest, bool roughly);
    void price_resting_stocks(const Multipliers& multipliers, const std::vector<std::uint8_t>& at_rest);
    [[nodiscard]] GateChoice& gates() { return gates_; }
    double value_with(double value_of_gates);

    /// The hubs whose rules have been broken at some time, in the order in which that first happened. The excess of
    /// the others has always been 0, so their multipliers need not be looked at.
    [[nodiscard]] const std::vector<int>& active_hubs() const { return active_hubs_; }

    /// The same for the pairings of one_warehouse.
    [[nodiscard]] const std::vector<int>& active_pairings() const { return active_pairings_; }

    [[nodiscard]] bool is_active_hub(int hub) const { return hub_is_active_[hub] != 0; }
    void activate_hub(int hub);
    void activate_pairing(int pairing);

    [[nodiscard]] const Scope& scope() const { return scope_; }
    /// The stocks that are in play.
    [[nodiscard]] const std::vector<int>& live_stocks() const { return live_stocks_; }
    [[nodiscard]] SourcePrices& sources() { return sources_; }
    [[nodiscard]] const ReducedCosts& reduced() const { return reduced_; }
    [[nodiscard]] bool is_open(int gate) const { return gates_.is_open(gate); }
    [[nodiscard]] const StockChoice& choice(int stock, int size) const {
        return choices_[first_choices_[stock] + size];
    }
    /// Calls visit(choice, size, share) for each size of the stock's warehouse that has a share, by gate, and at which
    /// the stock is not empty.
    template <class Visit>
    void for_each_choice(int stock, std::span<const double> shares, Visit visit) const {
        const std::vector<Warehouse::Size>& sizes = instance_.warehouses[instance_.stocks[stock].warehouse].sizes;
        for (const int size : indexes(sizes)) {
            const double share = shares[sizes[size].gate];
            if (share > 0 && choice(stock, size).level != none) visit(choice(stock, size), size, share);
        }
    }

    /// By gate: how much the bound rises if it is forced to this state.
    [[nodiscard]] std::vector<double> gate_penalties(State state) const { return gates_.penalties(state); }

    [[nodiscard]] double size_penalty(int size) const { return gates_.size_penalty(size); }

    /// Calls visit(stock, pricer) for each stock that is in play, on all threads.
    void for_each_stock(const std::function<void(int, StockPricer&)>& visit);

    /// Calls visit(part) for each part of an answer, on all threads if the scope is large enough.
    void share_out(Slice parts, const std::function<void(int)>& visit);

private:
    void set_prices(const Multipliers& multipliers);
    void price_hubs(const Multipliers& multipliers);
    void choose_stocks(const std::function<bool(int warehouse)>& is_wanted, bool roughly = false);
    void value_gates(const Multipliers& multipliers);

    [[nodiscard]] double rounding_in_pairings();

    SearchContext& context_;
    const Instance& instance_;
    const MultiplierLayout& layout_;
    const Scope& scope_;
    ReducedCosts reduced_;
    SourcePrices sources_;
    HubPrices hubs_;
    std::vector<int> active_hubs_;
    std::vector<std::uint8_t> hub_is_active_;  // by stock
    std::vector<int> active_pairings_;
    std::vector<std::uint8_t> pairing_is_active_;

    std::optional<double> resting_rounding_;  // of the pairings' multipliers, when an ascent began
    std::optional<Shortlists> shortlists_;
    std::vector<int> live_stocks_;
    std::vector<Slice> batches_;  // of live stocks, each enough work to be worth a thread's while
    std::vector<StockPricer> pricers_;
    std::vector<StockChoice> choices_;  // by stock, then size
    std::vector<int> first_choices_;
    std::vector<std::uint8_t> chosen_levels_;  // by route: whether any answer so far has had it

    GateChoice gates_;
};

}  // namespace entrepot::solver
