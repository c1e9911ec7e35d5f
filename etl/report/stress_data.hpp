#pragma once

#include <nlohmann/json_fwd.hpp>

#include "etl/results/stress_totals.hpp"

namespace entrepot::etl::report {

/// A stress test in a sentence or two.
[[nodiscard]] std::string stress_in_brief(const StressTotals& test);

/// Its cases, and who goes without in each.
[[nodiscard]] nlohmann::json stress_json(db::Connection& connection, const StressTotals& test);

}  // namespace entrepot::etl::report
