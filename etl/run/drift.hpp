#pragma once

#include "etl/results/stored_run.hpp"
#include "etl/run/request.hpp"

// The guard on a nightly run: a load that went wrong shows as input that has moved far since the current plan.

namespace entrepot::etl {

/// A figure of the current plan's run, and the same figure now.
struct Movement {
    std::string table;  ///< empty for the cost
    std::string figure;
    RunId since = 0;
    double before = 0;
    double now = 0;
};

/// The rows of each table, and the yearly demand. The run must have its demand_per_year.
[[nodiscard]] std::vector<Movement> input_movements(db::Connection& connection, const RunRecord& current,
                                                    const RunRecord& run, const model::Input& input);

/// Queries that were written for one period go on working with several, and add them all up. So the first plan with
/// periods says so.
[[nodiscard]] std::optional<model::Problem> warning_of_new_periods(db::Connection& connection, const RunRecord& current,
                                                                   const model::Input& input);

[[nodiscard]] Movement cost_movement(const RunRecord& current, const RunRecord& run);

/// Adds a warning for each that is past --warn-change. Throws Error, with no_plan, if one is past --max-change.
void check_movements(const std::vector<Movement>& movements, const RunOptions& options,
                     std::vector<model::Problem>& problems);

}  // namespace entrepot::etl
