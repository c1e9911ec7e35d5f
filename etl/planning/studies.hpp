#pragma once

#include "etl/planning/alternative.hpp"
#include "etl/run/request.hpp"

namespace entrepot::etl::planning {

/// The alternatives that a run costs beside its own plan.
struct Studies {
    std::vector<Alternative> alternatives;
    std::vector<model::Flow> baseline_deliveries;
    std::vector<model::Problem> warnings;
};

/// Warnings about rows that keep the baseline from being costed. They never stop a run.
[[nodiscard]] std::vector<model::Problem> check_baseline(const model::Input& input, const model::Network& network);

/// How much of a run's time limit to keep for costing the baseline and for planning sequentially.
[[nodiscard]] double seconds_for_studies(const model::Input& input, const RunOptions& options);

/// Searches for so many seconds, to leave time for the studies. If it has no plan by then it goes on until it has one,
/// within the options' limit: a comparison must not cost a run its plan.
[[nodiscard]] solver::Outcome solve_before_studies(const model::Network& network, solver::Options options,
                                                   double seconds);

/// Costs the alternatives to a plan of this cost, in the time that is left of the run. One that cannot be costed gives
/// a warning, not an exception.
[[nodiscard]] Studies study_alternatives(const model::Input& input, const model::Network& network, double plan_cost,
                                         const RunOptions& options, solver::Options left);

/// If a search was cut short, and an alternative keeps the rules and costs less, makes that the search's plan.
void take_cheaper_plan(solver::Outcome& search, Studies& studies);

}  // namespace entrepot::etl::planning
