#include "solver/context/incumbent.hpp"

#include "model/evaluator/evaluate.hpp"

namespace entrepot::solver {

std::optional<double> Incumbent::offer(Design design) {
    if (!tidy(instance_, design)) return std::nullopt;
    model::Plan plan = to_plan(instance_, design);
    const std::optional<double> cost = offer(design, plan);
    const auto limits_storage = [](const Warehouse& warehouse) { return warehouse.space != none; };
    if (std::ranges::none_of(instance_.warehouses, limits_storage)) return cost;

    // The bound allows for the tolerance on storage. Where safety stock leaves little room, that is worth real money.
    plan.order_quantities = model::best_order_quantities(*instance_.network, plan, 0.9999 * model::rule_tolerance);
    if (cost && model::evaluate(*instance_.network, plan).costs.total() > *cost * (1 - gap() / 4)) return cost;
    const std::optional<double> fuller = offer(std::move(design), plan);
    return fuller ? fuller : cost;
}

std::optional<double> Incumbent::offer(Design design, const model::Plan& plan) {
    const model::Evaluation evaluation = model::evaluate(*instance_.network, plan);
    const double cost = evaluation.costs.total();
    if (!evaluation.keeps_rules() || !std::isfinite(cost)) return std::nullopt;
    if (is_better(cost)) {
        best_ = std::move(design);
        note_plan({plan}, cost);
        // Every bound rests on the instance's costs, so one that overstates this plan refutes them all.
        if (const double stated = least_cost(instance_, *best_); refutes(cost, stated)) raise_bound(stated);
    }
    return cost;
}

void Incumbent::check_bound(const Scope& scope, double bound) {
    if (best_ && refutes(cost(), bound) && holds(instance_, scope, *best_)) raise_bound(bound);
}

}  // namespace entrepot::solver
