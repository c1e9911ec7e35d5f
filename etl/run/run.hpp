#pragma once

#include "etl/db/database.hpp"
#include "etl/results/policy_totals.hpp"
#include "etl/results/saving.hpp"
#include "etl/results/stored_run.hpp"
#include "etl/run/plan_summary.hpp"
#include "etl/run/request.hpp"
#include "model/input/problem.hpp"
#include "support/deadline.hpp"

namespace entrepot::etl {

enum class Stage : std::uint8_t { extract, validate, assemble, solve, verify, publish };

[[nodiscard]] std::string_view name(Stage stage);

struct StageTime {
    Stage stage = Stage::extract;
    double seconds = 0;
};

/// How a caller follows a run and stops it. Everything is optional, and is called on the caller's thread.
struct RunControl {
    Deadline clock = Deadline();              ///< the time limit counts from when this was made
    double seconds_kept_back = 0;             ///< of the limit, for what the caller does after the run
    const std::atomic<bool>* stop = nullptr;  ///< once set, the run publishes the best plan so far
    /// Called with the run's own connection once its row is committed, and again with the run that stands if this one
    /// is skipped. A call is repeated if the connection is lost.
    std::function<void(db::Connection&, RunId)> on_run_id;
    std::function<void(Stage)> on_stage;
    std::function<void(const solver::Progress&)> on_progress;
    std::function<void(const std::string&)> on_note;  ///< such as a lost connection
};

struct RunResult {
    RunRecord record;  ///< if the run was skipped, that of the plan which stands
    bool skipped = false;
    ExitCode exit_code = ExitCode::success;
    std::vector<model::Problem> problems;
    std::vector<StageTime> stages;
    std::string breakdown;  ///< how the search broke down, if it did so after finding a plan

    // Of a published plan, over all periods by their weights.
    model::Costs costs;
    double one_off_cost = 0;
    double unserved_units = 0;  ///< a year
    std::vector<OpenSite> open_sites;
    std::vector<Saving> savings;
    PolicyTotals policies;
    std::vector<PeriodTotals> periods;  ///< empty if it has none
    std::vector<ScheduledChange> schedule;
};

/// Plans one scenario of a network: extract, validate, assemble, solve, verify, publish.
/// Once the run has its row, whatever happens is a result and not an exception. Before that it throws: ConnectionLost,
/// an Error about the schema, or an Error with ExitCode::already_running, or with no_plan if `runs` stays locked.
[[nodiscard]] RunResult run(db::Database& database, const RunRequest& request, const RunControl& control = {});

/// The same, starting on a connection of the caller's, whose locks it keeps.
[[nodiscard]] RunResult run(db::Database& database, db::Connection connection, const RunRequest& request,
                            const RunControl& control);

}  // namespace entrepot::etl
