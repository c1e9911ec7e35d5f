#pragma once

#include "solver/context/bounds.hpp"
#include "solver/instance/design.hpp"
#include "solver/instance/scope.hpp"

namespace entrepot::solver {

/// The best plan and the best bound of a search so far. Nothing becomes the best plan without passing the evaluator.
class Incumbent : public Bounds {
public:
    Incumbent(const Instance& instance, double gap, Listener listener, double gap_money = 0)
        : Bounds(gap, gap_money, std::move(listener)), instance_(instance) {}

    /// Returns the true cost of the design, or nothing if it breaks a rule.
    std::optional<double> offer(Design design);
    /// The same, for a plan made from the design with order quantities of the caller's own.
    std::optional<double> offer(Design design, const model::Plan& plan);

    /// Passes on the bound of a part of the search only if the best plan refutes it. Other parts would hide it.
    void check_bound(const Scope& scope, double bound);
    /// Makes way for the next plan, whatever it costs.
    void clear() {
        best_.reset();
        forget_plan();
    }

    [[nodiscard]] const std::optional<Design>& best() const { return best_; }

private:
    const Instance& instance_;
    std::optional<Design> best_;
};

}  // namespace entrepot::solver
