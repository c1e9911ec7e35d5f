#pragma once

#include <map>
#include <nlohmann/json_fwd.hpp>

#include "etl/db/connection.hpp"
#include "etl/results/run_id.hpp"

namespace entrepot::etl::report {

/// Adds a run's stocks, the service that they achieve, and what other targets would cost, to each period's data.
/// The period that is shown first gets the most play.
void add_stock(db::Connection& connection, RunId run_id, const std::string& shown_first,
               std::map<std::string, nlohmann::json>& periods);

}  // namespace entrepot::etl::report
