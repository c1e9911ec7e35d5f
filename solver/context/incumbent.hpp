#pragma once

#include <functional>

#include "solver/context/outcome.hpp"
#include "solver/instance/design.hpp"
#include "solver/instance/scope.hpp"

namespace entrepot::solver {

/// What an ascent aims at. Both may fall while it pauses.
struct Goal {
    double best_cost = model::unlimited;  ///< of any plan, which sets the length of the steps
    double cutoff = model::unlimited;     ///< it stops on proving this much
};

/// The best plan and the best bound of a search so far. Nothing becomes the best plan without passing the evaluator.
class Incumbent {
public:
    struct Listener {
        std::function<void(const model::Plan&, double cost)> on_plan;
        std::function<void(double bound)> on_bound;
        std::function<void(std::string_view phase)> on_phase;
    };

    Incumbent(const Instance& instance, double gap, Listener listener, double gap_money = 0)
        : instance_(instance), gap_(gap), gap_money_(gap_money), listener_(std::move(listener)) {}

    /// Returns the true cost of the design, or nothing if it breaks a rule.
    std::optional<double> offer(Design design);
    /// The same, for a plan made from the design with order quantities of the caller's own.
    std::optional<double> offer(Design design, const model::Plan& plan);

    /// The bound must hold for the whole network. It is passed on as it is, so that a false one shows.
    void raise_bound(double bound);
    /// Passes on the bound of a part of the search only if the best plan refutes it. Other parts would hide it.
    void check_bound(const Scope& scope, double bound);
    void enter_phase(std::string_view phase) const { listener_.on_phase(phase); }

    [[nodiscard]] const std::optional<Design>& best() const { return best_; }
    [[nodiscard]] double cost() const { return goal_.best_cost; }
    [[nodiscard]] double bound() const { return bound_; }
    /// The gap asked for, as a share of the best plan's cost.
    [[nodiscard]] double gap() const {
        return best_ && cost() > 0 ? std::max(gap_, std::min(gap_money_ / cost(), 1.0)) : gap_;
    }

    /// A part of the search whose bound reaches this cannot matter to the gap.
    [[nodiscard]] double cutoff() const { return goal_.cutoff; }
    [[nodiscard]] const Goal& goal() const { return goal_; }
    [[nodiscard]] bool proven() const { return best_ && bound_ >= cutoff(); }

private:
    const Instance& instance_;
    double gap_;
    double gap_money_;
    Listener listener_;
    std::optional<Design> best_;
    Goal goal_;
    double bound_ = 0;  // no cost is negative
};

}  // namespace entrepot::solver
