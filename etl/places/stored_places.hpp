#pragma once

#include "etl/db/connection.hpp"
#include "etl/places/place_sites.hpp"

namespace entrepot::etl::places {

/// Fills run_places with every site that has a position, in a transaction of its own, unless the run has rows there.
void store_places(db::Connection& connection, std::int64_t run_id, const model::Table& sites, const Placing& placing);

/// The sites that a run placed by their addresses, for its replay.
[[nodiscard]] Placing load_places(db::Connection& connection, std::int64_t run_id);

/// Whether most of a run's sites were placed in the United States, whose planners count in miles and pounds.
[[nodiscard]] bool is_in_united_states(db::Connection& connection, std::int64_t run_id);

}  // namespace entrepot::etl::places
