#pragma once

#include "etl/db/connection.hpp"
#include "etl/results/run_id.hpp"
#include "etl/run/verify.hpp"
#include "model/input/table.hpp"

namespace entrepot::etl {

/// Writes plan_periods, plan_schedule, plan_sites, plan_flows, plan_unserved, plan_inventory and plan_costs.
void copy_plan(db::Transaction& transaction, RunId run_id, const model::Input& input, const model::Horizon& horizon,
               const CostedPlan& plan);

}  // namespace entrepot::etl
