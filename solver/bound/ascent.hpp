#pragma once

#include "solver/bound/excess.hpp"
#include "solver/bound/gate_shares.hpp"
#include "solver/context/incumbent.hpp"

namespace entrepot::solver {

/// A weighted mean of the decomposition's recent answers: near to a best fractional plan.
struct FractionalPlan {
    std::vector<double> gates;
    std::vector<double> levels;            ///< by route
    std::vector<std::vector<float>> arcs;  ///< by stock, then position in the scope's list
};

struct Ascent {
    Multipliers multipliers;
    double bound = 0;  ///< the decomposition's value at the multipliers; infinite if that proves that there is no plan
    FractionalPlan fractional;
};

/// A scope's decomposition with its multipliers, during an ascent.
class ScopeDual {
public:
    ScopeDual(SearchContext& context, const Scope& scope, Multipliers& best, double share_of_bound = 1);

    [[nodiscard]] Decomposition& decomposition() { return decomposition_; }
    [[nodiscard]] MovingMultipliers& multipliers() { return multipliers_; }
    [[nodiscard]] GateShares& gates() { return gates_; }
    /// Starts to mix choices of gates, from that of the decomposition's last answer.
    void begin_mixture(Trial trial) { gates_.begin(decomposition_, multipliers_.weights(), trial); }
    /// Of that answer, with the mixture of gates.
    void find_excess();

private:
    const SearchContext& context_;
    Decomposition decomposition_;
    MovingMultipliers multipliers_;
    GateShares gates_;
    Excess excess_;
    std::size_t released_hubs_ = 0;
    std::size_t released_pairings_ = 0;
};

/// Multipliers at which each demand just pays for its cheapest way of being served.
[[nodiscard]] Multipliers opening_multipliers(const SearchContext& context, const Scope& scope);

/// Raises the Lagrangian bound by the volume algorithm.
[[nodiscard]] Ascent ascend(SearchContext& context, const Scope& scope, Multipliers multipliers, const Goal& goal,
                            const AscentOptions& options,
                            const std::function<void(int iteration, const Ascent&)>& on_pause = nullptr);

}  // namespace entrepot::solver
