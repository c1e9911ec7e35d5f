#pragma once

#include "etl/db/connection.hpp"
#include "etl/planning/alternative.hpp"
#include "etl/planning/capacity_use.hpp"
#include "etl/planning/cost_to_serve.hpp"
#include "etl/planning/saving.hpp"
#include "etl/planning/volumes.hpp"
#include "etl/run/request.hpp"

namespace entrepot::etl::planning {

/// The answers that are stored with a plan.
struct Analysis {
    double plan_cost = 0;
    std::vector<ServedDemand> served;
    std::vector<CapacityUse> capacities;
    std::vector<SourceVolume> sources;
    std::vector<ModeVolume> modes;
    std::vector<StockProfile> stocks;
    std::vector<StockFeed> feeds;
    std::vector<model::Flow> baseline_deliveries;
    std::vector<Alternative> alternatives;
    std::vector<model::Problem> warnings;
};

/// Warnings about rows that keep the baseline from being costed. They never stop a run.
[[nodiscard]] std::vector<model::Problem> check_baseline(const model::Input& input, const model::Network& network);

/// How much of a run's time limit to keep for costing the baseline and for planning sequentially.
[[nodiscard]] double seconds_for_studies(const model::Input& input, const RunOptions& options);

/// Works out the answers about a checked plan, within the time that is left of the run. An alternative that cannot be
/// costed gives a warning, not an exception.
[[nodiscard]] Analysis analyse(const model::Input& input, const model::Network& network, const model::Plan& plan,
                               const model::Evaluation& evaluation, const RunOptions& options,
                               const solver::Options& left);

/// Writes them, inside the transaction that publishes the plan.
void publish_analysis(db::Connection& connection, RunId run_id, const model::Network& network,
                      const Analysis& analysis);

/// The alternatives in brief, as load_savings gives them once they are published.
[[nodiscard]] std::vector<Saving> savings_of(const Analysis& analysis);

}  // namespace entrepot::etl::planning
