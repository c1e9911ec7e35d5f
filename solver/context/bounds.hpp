#pragma once

#include <algorithm>
#include <functional>

#include "solver/context/outcome.hpp"

namespace entrepot::solver {

struct Ending {
    StopReason stop = StopReason::stalled;
    std::string detail;
};

/// What an ascent aims at. Both may fall while it pauses.
struct Goal {
    double best_cost = model::unlimited;  ///< of any plan, which sets the length of the steps
    double cutoff = model::unlimited;     ///< it stops on proving this much
};

/// The cost of a search's best plan, and its best bound. Each gain in either is passed on to a listener.
class Bounds {
public:
    struct Listener {
        std::function<void(const model::HorizonPlan&, double cost)> on_plan;
        std::function<void(double bound)> on_bound;
        std::function<void(std::string_view phase)> on_phase;
    };

    Bounds(double gap, double gap_money, Listener listener)
        : gap_(gap), gap_money_(gap_money), listener_(std::move(listener)) {}

    /// The bound must hold for the whole network. It is passed on as it is, so that a false one shows.
    void raise_bound(double bound);
    void enter_phase(std::string_view phase) const { listener_.on_phase(phase); }

    [[nodiscard]] bool has_plan() const { return cost() < model::unlimited; }
    [[nodiscard]] double cost() const { return goal_.best_cost; }
    [[nodiscard]] double bound() const { return bound_; }
    [[nodiscard]] double gap_asked() const { return gap_; }
    [[nodiscard]] double gap_money() const { return gap_money_; }
    /// The wider of the two, as a share of the best plan's cost.
    [[nodiscard]] double gap() const {
        return has_plan() && cost() > 0 ? std::max(gap_, std::min(gap_money_ / cost(), 1.0)) : gap_;
    }

    /// A part of the search whose bound reaches this cannot matter to the gap.
    [[nodiscard]] double cutoff() const { return goal_.cutoff; }
    [[nodiscard]] const Goal& goal() const { return goal_; }
    [[nodiscard]] bool proven() const { return has_plan() && bound_ >= cutoff(); }
    [[nodiscard]] bool is_better(double cost) const { return cost < goal_.best_cost * (1 - 1e-13); }

protected:
    /// For a plan that is better, and that has passed the evaluator.
    void note_plan(const model::HorizonPlan& plan, double cost);
    void forget_plan() { goal_ = {}; }

private:
    double gap_;
    double gap_money_;
    Listener listener_;
    Goal goal_;
    double bound_ = 0;  // no cost is negative
};

}  // namespace entrepot::solver
