#pragma once

#include "etl/alternatives/cost_alternatives.hpp"
#include "etl/db/connection.hpp"
#include "etl/results/run_id.hpp"
#include "etl/results/saving.hpp"
#include "model/analysis/capacity_use.hpp"
#include "model/analysis/cost_to_serve.hpp"
#include "model/analysis/volumes.hpp"

namespace entrepot::etl {

/// The answers about one period of a plan.
struct PeriodAnalysis {
    std::vector<model::ServedDemand> served;
    std::vector<model::CapacityUse> capacities;
    std::vector<model::SourceVolume> sources;
    std::vector<model::ModeVolume> modes;
    std::vector<model::StockProfile> stocks;
    std::vector<model::StockFeed> feeds;
};

/// The answers that are stored with a plan.
struct Analysis {
    model::Costs plan_costs;
    double one_off_cost = 0;
    std::vector<PeriodAnalysis> periods;
    HorizonAlternatives alternatives;
    std::map<std::string, std::vector<model::ServiceStep>> service;  ///< from each alternative to the plan
    std::map<std::string, Payback> paybacks;                         ///< against each alternative
};

/// Works out the answers about a checked plan.
[[nodiscard]] Analysis analyse(const model::Horizon& horizon, const model::HorizonPlan& plan,
                               const model::HorizonEvaluation& evaluation, HorizonAlternatives alternatives);

/// Writes them, inside the transaction that publishes the plan.
void publish_analysis(db::Connection& connection, RunId run_id, const model::Horizon& horizon,
                      const Analysis& analysis);

/// The alternatives in brief, as load_savings gives them once they are published.
[[nodiscard]] std::vector<Saving> savings_of(const Analysis& analysis);

}  // namespace entrepot::etl
