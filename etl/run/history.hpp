#pragma once

#include "etl/results/stored_run.hpp"
#include "etl/run/request.hpp"

namespace entrepot::etl {

/// Which runs to look at. An empty name stands for all.
struct RunFilter {
    std::string network;
    std::string scenario;
};

struct ListedRun {
    RunRecord record;
    bool is_current = false;
    bool is_dead = false;  ///< it says that it is running, but no session holds its lock
};

/// The newest runs first.
[[nodiscard]] std::vector<ListedRun> list_runs(db::Connection& connection, const RunFilter& filter, int most);

struct PlanAge {
    std::string network;
    std::string scenario;
    RunId run_id = 0;
    double seconds = 0;  ///< since it was published, or last confirmed by --if-changed, by the server's clock
};

/// The current plans.
[[nodiscard]] std::vector<PlanAge> plan_ages(db::Connection& connection, const RunFilter& filter);

struct PruneRequest {
    RunFilter filter;
    int keep = 30;                  ///< the newest so many runs of each network and scenario stay
    double older_than_seconds = 0;  ///< and so do runs that started less long ago than this
    bool dry_run = false;
};

/// Deletes old runs with all that belongs to them, and returns their numbers. A current plan, a run whose sites
/// that keeps, and a run in progress always stay. Of a run that stays, old stress tests go by the same rule.
std::vector<RunId> prune(db::Connection& connection, const PruneRequest& request);

/// The request that plans an earlier run's recorded input again, with its gap, method, time limit and margin, under a
/// scenario of its own. Throws UsageError if there is no such run, or it recorded no input.
[[nodiscard]] RunRequest replay_request(db::Connection& connection, RunId run_id);

}  // namespace entrepot::etl
