#pragma once

#include "etl/db/connection.hpp"
#include "etl/planning/capacity_use.hpp"
#include "etl/planning/cost_to_serve.hpp"
#include "etl/planning/saving.hpp"
#include "etl/planning/studies.hpp"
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
    Studies studies;
};

/// Works out the answers about a checked plan.
[[nodiscard]] Analysis analyse(const model::Network& network, const model::Plan& plan,
                               const model::Evaluation& evaluation, Studies studies);

/// Writes them, inside the transaction that publishes the plan.
void publish_analysis(db::Connection& connection, RunId run_id, const model::Network& network,
                      const Analysis& analysis);

/// The alternatives in brief, as load_savings gives them once they are published.
[[nodiscard]] std::vector<Saving> savings_of(const Analysis& analysis);

}  // namespace entrepot::etl::planning
