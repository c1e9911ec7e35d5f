#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "etl/results/run_id.hpp"
#include "etl/scenario/scenario.hpp"
#include "solver/solve.hpp"

namespace entrepot::etl {

/// How to plan: the flags that every command which starts runs has.
struct RunOptions {
    double time_limit_seconds = 600;  ///< for the whole run, from RunControl::clock
    double gap = 1e-4;
    int threads = 0;  ///< 0 for the cores available
    solver::Method method = solver::Method::automatic;
    double memory_limit_mb = model::unlimited;
    std::optional<double> max_gap;      ///< a plan with a wider gap is not published
    std::optional<double> keep_margin;  ///< the share by which a new plan must be cheaper to replace the last one
    bool cold_start = false;            ///< neither start from the last plan nor keep it
    bool if_changed = false;
    bool sequential = false;           ///< also plan sites first and stock afterwards, for comparison
    double retry_seconds = 60;         ///< how long to try to get a lost database back
    std::optional<double> gap_money;   ///< a year; a plan within either gap is optimal
    bool strict = false;               ///< input that may not give the plan that was meant is invalid
    double warn_change = 0.2;          ///< the share by which rows, demand and cost may move from the current plan's
    std::optional<double> max_change;  ///< past this share, nothing is published
    std::optional<RunId> keep_sites;   ///< plan on the sites and sizes of this run
    bool stop_early = false;  ///< once more time is unlikely to pay; commands set it unless a gap or a limit is given
};

/// What to plan.
struct RunRequest {
    std::string network;
    std::string scenario = base_scenario;
    std::string source_schema;    ///< empty for entrepot's own input tables
    std::optional<RunId> replay;  ///< read this run's recorded input instead of any tables
    RunOptions options;
};

[[nodiscard]] std::string_view name(solver::Method method);
[[nodiscard]] solver::Method method_named(std::string_view word);

/// The flags that give these options, such as {"--gap", "0.001"}.
[[nodiscard]] std::vector<std::string> flags_of(const RunOptions& options);

/// The flags of `entrepot run` that give this request. They never name the database.
[[nodiscard]] std::vector<std::string> flags_of(const RunRequest& request);

}  // namespace entrepot::etl
