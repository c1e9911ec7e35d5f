#include "etl/run/journal.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>

#include "etl/db/problems.hpp"
#include "support/process.hpp"
#include "support/version.hpp"

namespace entrepot::etl {
namespace {

std::string host_name() {
    std::array<char, 256> host{};
    ::gethostname(host.data(), host.size() - 1);
    return host.data();
}

std::string typed_flags(const RunRequest& request) {
    std::vector<std::string> words = flags_of(request);
    for (std::string& word : words) word = shell_word(word);
    return fmt::format("{}", fmt::join(words, " "));
}

void copy_stages(db::Connection& connection, const RunResult& result) {
    db::CopyWriter writer(connection, "entrepot.run_stages", {"run_id", "step", "stage", "seconds"});
    for (const StageTime& time : result.stages) {
        writer.add_row({result.record.run_id, static_cast<int>(time.stage) + 1, name(time.stage), time.seconds});
    }
    writer.finish();
}

void copy_iterations(db::Connection& connection, RunId run_id, const std::vector<solver::Progress>& history) {
    db::CopyWriter writer(connection, "entrepot.run_iterations",
                          {"run_id", "iteration", "seconds", "phase", "lower_bound", "best_cost", "gap"});
    std::size_t iteration = 0;
    for (const solver::Progress& step : history) {
        const double bound = std::max(0.0, step.lower_bound);
        writer.add_row({run_id, ++iteration, step.seconds, step.phase, bound, step.best_cost,
                        step.best_cost ? db::Value(solver::relative_gap(*step.best_cost, bound)) : std::nullopt});
    }
    writer.finish();
}

}  // namespace

RunRecord open_run(db::Connection& connection, const RunRequest& request, const std::optional<KeptSites>& kept) {
    const RunOptions& options = request.options;
    db::Transaction transaction(connection);
    connection.query(R"(
        UPDATE entrepot.runs
        SET status = 'failed', finished_at = clock_timestamp(),
            message = concat('the run was killed, or lost the database', ', during ' || stage, '; a later run found it dead')
        WHERE network = $1 AND scenario = $2 AND status = 'running')",
                     {request.network, request.scenario});
    const db::Result opened = connection.query(
        R"(INSERT INTO entrepot.runs (network, scenario, version, flags, source_schema, target_gap, time_limit_seconds,
                                      method, keep_margin, host, process_id, target_gap_money, kept_sites_run_id,
                                      build_id, stop_early)
           VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15) RETURNING *)",
        {request.network, request.scenario, version(), typed_flags(request), db::null_if_empty(request.source_schema),
         options.gap, options.time_limit_seconds, name(options.method), options.keep_margin, host_name(), ::getpid(),
         options.gap_money, kept ? db::Value(kept->run_id) : std::nullopt, db::null_if_empty(build_id()),
         options.stop_early});
    if (kept) store_kept_sites(transaction, opened[0]["run_id"].integer(), *kept);
    transaction.commit();
    return run_record(opened[0]);
}

void note_stage(db::Connection& connection, RunId run_id, Stage stage) {
    db::Transaction transaction(connection);
    connection.execute("SET LOCAL synchronous_commit = off");  // not worth waiting for the disk
    connection.query("UPDATE entrepot.runs SET stage = $2 WHERE run_id = $1", {run_id, name(stage)});
    transaction.commit();
}

void note_input(db::Connection& connection, const RunRecord& run, const RecordedInput& input) {
    db::Transaction transaction(connection);
    input.store(transaction);
    connection.query("UPDATE entrepot.runs SET input_fingerprint = $2, base_fingerprint = $3 WHERE run_id = $1",
                     {run.run_id, input.fingerprint(), db::null_if_empty(run.base_fingerprint)});
    transaction.commit();
}

void note_earlier_bound(db::Connection& connection, RunId run_id, double bound) {
    if (bound > 0) connection.query("UPDATE entrepot.runs SET earlier_bound = $2 WHERE run_id = $1", {run_id, bound});
}

void skip_run(db::Connection& connection, const RunRecord& run, RunId standing) {
    db::Transaction transaction(connection);
    connection.query(
        "UPDATE entrepot.runs SET confirmed_at = clock_timestamp(), base_fingerprint = $2 WHERE run_id = $1",
        {standing, db::null_if_empty(run.base_fingerprint)});
    connection.query("DELETE FROM entrepot.runs WHERE run_id = $1", {run.run_id});
    transaction.commit();
}

double recent_publish_seconds(db::Connection& connection, const std::string& network) {
    constexpr const char* sql = R"(
        SELECT coalesce(min(seconds), 0)
        FROM (SELECT seconds FROM entrepot.runs r JOIN entrepot.run_stages s USING (run_id)
              WHERE network = $1 AND s.stage = 'publish' AND status IN ('optimal', 'feasible')
              ORDER BY run_id DESC LIMIT 3) recent)";
    return connection.query(sql, {network}).value().number();
}

// Not by its status: a later run fails the row of one that has only lost its connection.
bool is_closed(db::Transaction& transaction, RunId run_id) {
    db::Connection& connection = transaction.connection();
    if (connection.query("SELECT FROM entrepot.runs WHERE run_id = $1 FOR UPDATE", {run_id}).empty()) {
        throw Error(fmt::format("run {} was deleted while it ran", run_id));
    }
    return !connection.query("SELECT FROM entrepot.run_stages WHERE run_id = $1", {run_id}).empty();
}

RunRecord close_run(db::Transaction& transaction, const RunResult& result,
                    const std::vector<solver::Progress>& history) {
    db::Connection& connection = transaction.connection();
    const RunRecord& run = result.record;
    copy_stages(connection, result);
    copy_iterations(connection, run.run_id, history);
    copy_problems(connection, "entrepot.run_problems", {{"run_id", run.run_id}}, result.problems);
    return run_record(connection.query(
        R"(UPDATE entrepot.runs
           SET status = $2, total_cost = $3, lower_bound = $4, gap = $5, solve_seconds = $6, message = $7, stage = $8,
               start_run_id = $9, kept_plan = $10, demand_per_year = $11, unavoidable_cost = $12,
               co2_tonnes = $13, finished_at = clock_timestamp()
           WHERE run_id = $1 RETURNING *)",
        {run.run_id, name(run.status), run.total_cost, run.lower_bound, run.gap, run.solve_seconds, run.message,
         run.stage, run.start_run_id, run.kept_plan, run.demand_per_year, run.unavoidable_cost, run.co2_tonnes})[0]);
}

}  // namespace entrepot::etl
