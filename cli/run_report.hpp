#pragma once

#include "cli/context.hpp"
#include "etl/run/run.hpp"

namespace entrepot::cli {

/// Makes a run, showing its progress. SIGTERM and Ctrl-C publish the best plan so far. The time limit counts from the
/// start of the command, unless another clock is given.
[[nodiscard]] etl::RunResult run_with_progress(Context& context, const etl::RunRequest& request,
                                               std::optional<solver::Deadline> clock = std::nullopt);

/// Prints the problems, then the planner's summary or why there is no plan, and sets the exit code. It prints no JSON.
void print_run(Context& context, const etl::RunResult& result);

/// For Context::say_json.
[[nodiscard]] nlohmann::ordered_json to_json(const etl::RunRecord& run);
[[nodiscard]] nlohmann::ordered_json to_json(const etl::RunResult& result);

}  // namespace entrepot::cli
