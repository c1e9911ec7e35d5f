#pragma once

#include "etl/run/request.hpp"
#include "model/evaluator/evaluate_horizon.hpp"

namespace entrepot::etl {

/// A plan with what model::evaluate says of it.
struct CostedPlan {
    CostedPlan(const model::Horizon& horizon, model::HorizonPlan decisions);

    [[nodiscard]] double cost() const { return evaluation.costs.total(); }

    model::HorizonPlan plan;
    model::HorizonEvaluation evaluation;
};

/// The lower bound to publish with a plan. Throws Error if the plan breaks a rule, or costs less than the bound:
/// either shows a fault in the search, and then nothing that it says can be trusted.
[[nodiscard]] double verified_bound(const CostedPlan& plan, double lower_bound);

/// Whether a plan is within the gap asked for, as a share or in money.
[[nodiscard]] bool is_optimal(double cost, double lower_bound, const RunOptions& options);

/// Whether the last plan, at its cost today, stays in place of the search's.
[[nodiscard]] bool keeps_last_plan(double last_cost, double new_cost, double lower_bound, const RunOptions& options);

}  // namespace entrepot::etl
