#pragma once

#include "etl/alternatives/baseline.hpp"
#include "etl/alternatives/remaining_decisions.hpp"
#include "model/evaluator/evaluate_horizon.hpp"

namespace entrepot::etl {

/// Another way to run the network through all its periods, costed by the evaluator that costs the plan.
struct HorizonAlternative {
    std::string name;            ///< baseline, sequential or likeliest
    std::optional<double> cost;  ///< money a year; nothing if it could not be costed, and then the note says why
    std::string note;            ///< what a reader should know before trusting the cost
    model::HorizonPlan plan;     ///< empty if it has no cost
    model::HorizonEvaluation evaluation;
    std::set<model::SiteId> given_sites;  ///< the open sites that were decided before it was costed

    void add_note(const std::string& sentence) { note += (note.empty() ? "" : " ") + sentence; }
};

[[nodiscard]] HorizonAlternative not_costed(const std::string& name, const std::string& why);

/// Today's sites and assignments in every period, with whatever the baseline leaves unsaid chosen at its best. So is
/// the way to serve the customers of a site that is lost.
[[nodiscard]] HorizonAlternative cost_baseline(const model::Horizon& horizon, const std::vector<Baseline>& baselines,
                                               const SolveBudget& budget);

/// Chooses sites and assignments as if stock in warehouses cost nothing and took no space, then the best supply and
/// stock for them. The cost of the joint plan only decides what the note says.
[[nodiscard]] HorizonAlternative plan_sequentially(const model::Horizon& horizon, double plan_cost,
                                                   const SolveBudget& budget);

}  // namespace entrepot::etl
