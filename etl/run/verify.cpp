#include "etl/run/verify.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "etl/results/stored_run.hpp"
#include "support/errors.hpp"

namespace entrepot::etl {

CostedPlan::CostedPlan(const model::Horizon& horizon, model::HorizonPlan decisions) : plan(std::move(decisions)) {
    for (model::Plan& period : plan) put_in_order(period);
    evaluation = model::evaluate(horizon, plan);
}

double verified_bound(const CostedPlan& plan, double lower_bound) {
    if (!plan.evaluation.keeps_rules()) {
        const model::Violation& first = plan.evaluation.violations.front();
        throw Error(
            fmt::format("the search's plan breaks a rule, so nothing was published. This is a fault in entrepot: "
                        "{} at {}: {}",
                        first.rule, first.subject, first.message));
    }
    const double cost = plan.cost();
    if (!std::isfinite(cost) || std::isnan(lower_bound) || solver::refutes(cost, lower_bound)) {
        throw Error(
            fmt::format("the search's lower bound, {}, is above a plan's cost, {}, so nothing was published. This is a "
                        "fault in entrepot",
                        lower_bound, cost));
    }
    return std::clamp(lower_bound, 0.0, cost);
}

bool is_optimal(double cost, double lower_bound, const RunOptions& options) {
    return solver::relative_gap(cost, lower_bound) <= std::max(options.gap, solver::least_gap) ||
           cost - lower_bound <= options.gap_money.value_or(0);
}

bool keeps_last_plan(double last_cost, double new_cost, double lower_bound, const RunOptions& options) {
    constexpr double rounding = 1e-12;
    const double saving = solver::relative_gap(last_cost, new_cost);
    const bool is_worth_a_change = options.keep_margin
                                       ? saving >= *options.keep_margin
                                       : saving >= options.gap && last_cost - new_cost >= options.gap_money.value_or(0);
    if (saving > rounding && is_worth_a_change) return false;
    if (options.max_gap && solver::relative_gap(new_cost, lower_bound) <= *options.max_gap &&
        solver::relative_gap(last_cost, lower_bound) > *options.max_gap) {
        return false;
    }
    // Only a margin that the user chose may cost the run its status of optimal.
    return options.keep_margin || is_optimal(last_cost, lower_bound, options) ||
           !is_optimal(new_cost, lower_bound, options);
}

}  // namespace entrepot::etl
