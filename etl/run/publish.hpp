#pragma once

#include "etl/run/run.hpp"
#include "etl/run/verify.hpp"

namespace entrepot::etl {

/// The sites that a plan opens, by kind and then code.
[[nodiscard]] std::vector<OpenSite> open_sites(const model::Network& network, const model::Plan& plan);

/// Writes plan_sites, plan_flows, plan_inventory and plan_costs.
void copy_plan(db::Transaction& transaction, RunId run_id, const model::Network& network, const CostedPlan& plan);

}  // namespace entrepot::etl
