#include "etl/run/history.hpp"

#include <fmt/format.h>

#include "etl/db/schema.hpp"
#include "etl/input/recorded.hpp"
#include "etl/run/session.hpp"

namespace entrepot::etl {
namespace {

const std::string filter_sql = "$1 IN ('', network) AND $2 IN ('', scenario)";

const std::string prunable_sql = R"(
    SELECT run_id
    FROM (SELECT *, row_number() OVER (PARTITION BY network, scenario ORDER BY run_id DESC) AS newness
          FROM entrepot.runs WHERE )" +
                                 filter_sql + R"() r
    WHERE newness > $3 AND extract(epoch FROM now() - started_at) >= $4::float8 AND status <> 'running'
      AND run_id NOT IN (SELECT run_id FROM entrepot.current_runs)
      AND NOT EXISTS (SELECT FROM entrepot.current_runs c WHERE c.kept_sites_run_id = r.run_id)
    ORDER BY run_id)";

const std::string old_stress_tests_sql = R"(
    DELETE FROM entrepot.stress_tests WHERE stress_id IN (
        SELECT stress_id
        FROM (SELECT t.*, row_number() OVER (PARTITION BY run_id ORDER BY stress_id DESC) AS newness
              FROM entrepot.stress_tests t JOIN entrepot.runs USING (run_id) WHERE )" +
                                         filter_sql + R"() t
        WHERE newness > greatest($3, 1) AND extract(epoch FROM now() - created_at) >= $4::float8))";

void tidy_results(db::Connection& connection) {
    std::vector<std::string> tables;
    for (const db::Row& row : connection.query("SELECT tablename FROM pg_tables WHERE schemaname = 'entrepot' AND "
                                               "tablename ~ '^(plan_|recorded_|run)'")) {
        tables.push_back(row[0].string());
    }
    tidy_tables(connection, tables);
}

}  // namespace

std::vector<ListedRun> list_runs(db::Connection& connection, const RunFilter& filter, int most) {
    std::vector<ListedRun> runs;
    for (const db::Row& row : connection.query(
             "SELECT *, run_id IN (SELECT run_id FROM entrepot.current_runs) AS is_current FROM entrepot.runs WHERE " +
                 filter_sql + " ORDER BY run_id DESC LIMIT $3",
             {filter.network, filter.scenario, most})) {
        ListedRun run{run_record(row), row["is_current"].boolean()};
        run.is_dead = run.record.status == RunStatus::running &&
                      !is_locked(connection, run_lock(run.record.network, run.record.scenario));
        runs.push_back(std::move(run));
    }
    return runs;
}

std::vector<PlanAge> plan_ages(db::Connection& connection, const RunFilter& filter) {
    std::vector<PlanAge> ages;
    for (const db::Row& row : connection.query(
             "SELECT network, scenario, run_id, extract(epoch FROM now() - greatest(finished_at, confirmed_at)) "
             "FROM entrepot.current_runs WHERE " +
                 filter_sql + " ORDER BY 1, 2",
             {filter.network, filter.scenario})) {
        ages.push_back({row[0].string(), row[1].string(), row[2].integer(), row[3].number()});
    }
    return ages;
}

std::vector<RunId> prune(db::Connection& connection, const PruneRequest& request) {
    db::Transaction transaction(connection);
    std::vector<RunId> removed;
    for (const db::Row& row : connection.query(prunable_sql, {request.filter.network, request.filter.scenario,
                                                              request.keep, request.older_than_seconds})) {
        removed.push_back(row[0].integer());
    }
    if (request.dry_run) return removed;

    // A run that was taken for dead may be publishing after all. Wait for it, and then look again at what is current.
    const std::string ids = fmt::format("{{{}}}", fmt::join(removed, ","));
    connection.query("SELECT FROM entrepot.runs WHERE run_id = ANY ($1::bigint[]) ORDER BY run_id FOR UPDATE", {ids});
    removed.clear();
    for (const db::Row& row : connection.query(R"(
             WITH gone AS (DELETE FROM entrepot.runs
                           WHERE run_id = ANY ($1::bigint[]) AND run_id NOT IN (SELECT run_id FROM entrepot.current_runs)
                           RETURNING run_id)
             SELECT run_id FROM gone ORDER BY run_id)",
                                               {ids})) {
        removed.push_back(row[0].integer());
    }
    connection.query(old_stress_tests_sql,
                     {request.filter.network, request.filter.scenario, request.keep, request.older_than_seconds});
    remove_unused_recordings(transaction);
    transaction.commit();
    if (!removed.empty()) tidy_results(connection);
    return removed;
}

RunRequest replay_request(db::Connection& connection, RunId run_id) {
    const RunRecord run = load_run(connection, run_id);
    if (run.input_fingerprint.empty()) {
        throw UsageError(fmt::format("run {} cannot be replayed, as it ended before its input was read", run_id));
    }
    const db::Row row = connection.query(
        "SELECT target_gap, time_limit_seconds, method, keep_margin, target_gap_money, stop_early "
        "FROM entrepot.runs WHERE run_id = $1",
        {run_id})[0];
    RunRequest request{.network = run.network, .scenario = fmt::format("replay-{}", run_id), .replay = run_id};
    request.options.gap = row[0].number();
    request.options.time_limit_seconds = row[1].number();
    request.options.method = method_named(row[2].text());
    request.options.keep_margin = row[3].optional_number();
    request.options.gap_money = row[4].optional_number();
    request.options.stop_early = row[5].boolean();
    return request;
}

}  // namespace entrepot::etl
