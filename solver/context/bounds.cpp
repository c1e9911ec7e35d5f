#include "solver/context/bounds.hpp"

#include <cmath>

namespace entrepot::solver {

void Bounds::note_plan(const model::HorizonPlan& plan, double cost) {
    goal_ = {cost, cost - 0.999 * std::max(gap_ * cost, gap_money_)};  // the margin outlasts rounding
    listener_.on_plan(plan, cost);
}

void Bounds::raise_bound(double bound) {
    if (!(bound > bound_) || (!std::isfinite(bound) && !has_plan())) return;
    bound_ = bound;
    listener_.on_bound(bound);
}

}  // namespace entrepot::solver
