#pragma once

#include <deque>

#include "solver/bound/excess.hpp"
#include "solver/bound/gate_shares.hpp"

namespace entrepot::solver {

/// A scope's decomposition with its multipliers, during an ascent.
class ScopeDual {
public:
    ScopeDual(SearchContext& context, const Scope& scope, Multipliers& best, double share_of_bound = 1);

    [[nodiscard]] Decomposition& decomposition() { return decomposition_; }
    [[nodiscard]] MovingMultipliers& multipliers() { return multipliers_; }
    [[nodiscard]] const std::vector<double>& gate_shares() const { return gates_.shares(); }

private:
    friend class TrialSolver;

    [[nodiscard]] bool opens_resting_warehouse() const;
    void find_excess();

    const SearchContext& context_;
    Decomposition decomposition_;
    MovingMultipliers multipliers_;
    GateShares gates_;
    Excess excess_;
    std::size_t released_hubs_ = 0;
    std::size_t released_pairings_ = 0;
};

/// Solves each trial of an ascent, for one scope or for periods that choose their gates together.
class TrialSolver {
public:
    /// How the gates are chosen once the stocks are priced.
    struct Choice {
        std::function<double()> choose_and_value;  ///< returns the whole value
        std::function<void()> choose;              ///< for a mixture, which needs no value
        std::function<void(int)> on_mix;  ///< is called for each choice that joins the mixture, with its number from 1
    };

    TrialSolver(std::deque<ScopeDual>& duals, Choice choice) : duals_(duals), choice_(std::move(choice)) {}

    /// Sets each excess. Unless the trial only steers, the value is a bound if it is the highest so far, and may
    /// otherwise be any value up to that.
    double solve(Trial trial);

private:
    void for_each_dual(const std::function<void(ScopeDual&)>& visit);
    [[nodiscard]] double work() const;
    double find_value(Trial trial);

    std::deque<ScopeDual>& duals_;
    Choice choice_;
    double highest_ = -model::unlimited;
};

}  // namespace entrepot::solver
