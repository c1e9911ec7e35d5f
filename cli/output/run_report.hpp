#pragma once

#include "cli/output/context.hpp"
#include "etl/run/run.hpp"

namespace entrepot::cli {

/// Makes a run, showing its progress. SIGTERM and Ctrl-C publish the best plan so far. The time limit counts from
/// Context::clock, less the seconds that the caller keeps back for its own work afterwards.
[[nodiscard]] etl::RunResult run_with_progress(Context& context, const etl::RunRequest& request,
                                               double seconds_kept_back = 0);

/// Prints the problems, then the planner's summary or why there is no plan, and sets the exit code. It prints no JSON.
void print_run(Context& context, const etl::RunResult& result);

/// Names a run whose plan may be wrong, even under --quiet, where nothing else would say whose the warnings are.
void alert_of_doubts(const etl::RunResult& result);

/// Says that the search crashed, even under --quiet: the run may exit 0, and cron tells only of what is printed.
void alert_if_broken_down(const etl::RunResult& result);

/// For Context::say_json.
[[nodiscard]] nlohmann::ordered_json to_json(const etl::RunRecord& run);
[[nodiscard]] nlohmann::ordered_json to_json(const etl::RunResult& result);

}  // namespace entrepot::cli
