#pragma once

#include <nlohmann/json_fwd.hpp>

#include "etl/db/connection.hpp"
#include "etl/results/run_id.hpp"

namespace entrepot::etl::report {

/// Adds a run's stocks, the service that they achieve, and what other targets would cost, to the page's data.
void add_stock(db::Connection& connection, RunId run_id, nlohmann::json& data);

}  // namespace entrepot::etl::report
