#pragma once

#include "etl/results/stored_run.hpp"
#include "etl/run/request.hpp"

namespace entrepot::etl {

/// The best bound that earlier runs of this network and scenario proved for the very same problem, or 0. They must have
/// had the same input, the same kept sites if any, and this build of the program: another's proof may be at fault.
/// A replay gets the bound that its run began with, so that it stops where that one did.
[[nodiscard]] double load_earlier_bound(db::Connection& connection, const RunRequest& request, const RunRecord& run);

}  // namespace entrepot::etl
