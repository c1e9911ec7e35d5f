#pragma once

#include <nlohmann/json_fwd.hpp>

#include "cli/output/context.hpp"
#include "etl/run/plan_summary.hpp"

// What a run prints about its periods and its years.

namespace entrepot::cli {

void print_periods(const Context& context, const std::vector<etl::PeriodTotals>& periods);

/// Prints nothing if the plan names no years.
void print_schedule(const Context& context, const std::vector<etl::ScheduledChange>& schedule, double total_cost);

[[nodiscard]] nlohmann::ordered_json to_json(const std::vector<etl::PeriodTotals>& periods);
[[nodiscard]] nlohmann::ordered_json to_json(const std::vector<etl::ScheduledChange>& schedule);

}  // namespace entrepot::cli
