#pragma once

#include "etl/input/recorded.hpp"
#include "etl/results/kept_sites.hpp"
#include "etl/run/run.hpp"

// What a run writes about itself, in runs and the tables beside it. Each function is safe to call again after a lost
// connection, but for open_run.

namespace entrepot::etl {

/// Adds the run's row. The caller holds the run lock, so any other row that says it is running is dead, and is failed.
[[nodiscard]] RunRecord open_run(db::Connection& connection, const RunRequest& request,
                                 const std::optional<KeptSites>& kept = {});

void note_stage(db::Connection& connection, RunId run_id, Stage stage);

void note_input(db::Connection& connection, const RunRecord& run, const RecordedInput& input);

void note_earlier_bound(db::Connection& connection, RunId run_id, double bound);

/// Removes the row of a run that had nothing to do, and notes on the plan that stands that it was checked.
void skip_run(db::Connection& connection, const RunRecord& run, RunId standing);

/// The shortest of a network's last three publishes, so that one which had to wait does not count; 0 if it has none.
[[nodiscard]] double recent_publish_seconds(db::Connection& connection, const std::string& network);

/// Locks the run's row, and says whether close_run has already been committed for it.
[[nodiscard]] bool is_closed(db::Transaction& transaction, RunId run_id);

/// Writes how the run ended, with its stages, iterations and problems, and returns its row.
[[nodiscard]] RunRecord close_run(db::Transaction& transaction, const RunResult& result,
                                  const std::vector<solver::Progress>& history);

}  // namespace entrepot::etl
