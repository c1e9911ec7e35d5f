#pragma once

#include "etl/results/kept_sites.hpp"
#include "etl/results/stored_run.hpp"
#include "etl/run/request.hpp"

namespace entrepot::etl {

/// With --if-changed: the published run that makes this one needless.
[[nodiscard]] std::optional<RunRecord> unchanged_run(db::Connection& connection, const RunRequest& request,
                                                     const std::string& fingerprint,
                                                     const std::optional<KeptSites>& kept);

}  // namespace entrepot::etl
