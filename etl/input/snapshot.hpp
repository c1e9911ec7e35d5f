#pragma once

#include <functional>

#include "etl/input/source.hpp"

namespace entrepot::etl {

/// Calls `read` in a read-only transaction that sees all of a source's tables as they were at one moment.
/// It waits for loaders, until the statement is cancelled. It calls `read` again if a table that could not be locked
/// beforehand was reloaded meanwhile. The user's views work under the user's own settings, so dates may not be ISO.
void read_in_snapshot(db::Connection& connection, const InputSource& source, const std::function<void()>& read);

/// A warning for each table whose rows pass through row-level security. Call it in the snapshot, after reading them.
[[nodiscard]] std::vector<model::Problem> row_security_warnings(db::Connection& connection, const InputSource& source);

}  // namespace entrepot::etl
