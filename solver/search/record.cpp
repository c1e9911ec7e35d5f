#include "solver/search/record.hpp"

#include "model/evaluator/evaluate.hpp"

namespace entrepot::solver {

std::optional<double> Record::offer(Design design) {
    if (!balance_flows(instance_, design)) return std::nullopt;
    const model::Plan plan = to_plan(instance_, design);
    return offer(std::move(design), plan);
}

std::optional<double> Record::offer(Design design, const model::Plan& plan) {
    const model::Evaluation evaluation = model::evaluate(*instance_.network, plan);
    const double cost = evaluation.costs.total();
    if (!evaluation.keeps_rules() || !std::isfinite(cost)) return std::nullopt;
    if (cost < goal_.best_cost * (1 - 1e-13)) {
        best_ = std::move(design);
        goal_ = {cost, cost * (1 - 0.999 * gap_)};  // the margin outlasts rounding
        listener_.on_plan(plan, cost);
    }
    return cost;
}

void Record::raise_bound(double bound) {
    if (!(bound > bound_) || !std::isfinite(bound)) return;
    bound_ = bound;
    listener_.on_bound(bound);
}

}  // namespace entrepot::solver
