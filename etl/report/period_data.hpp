#pragma once

#include <nlohmann/json_fwd.hpp>

#include "etl/report/facts.hpp"

namespace entrepot::etl::report {

/// Adds all that differs by period to the page's data. The main period of the first year is what the page shows at
/// first, so its flows, limits and stocks stand in the data itself. Every other period holds its own.
void add_periods(db::Connection& connection, const Facts& facts, nlohmann::json& data);

}  // namespace entrepot::etl::report
