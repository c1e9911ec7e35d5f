#include "etl/run/live_run.hpp"

#include <fmt/core.h>

#include <cmath>

#include "etl/run/journal.hpp"
#include "model/input/input_error.hpp"

namespace entrepot::etl {
namespace {

constexpr std::chrono::milliseconds opening_patience{1000};  // so that even a run with no time left gets its row

RunStatus status_for(ExitCode code) {
    switch (code) {
        case ExitCode::invalid:
            return RunStatus::invalid;
        case ExitCode::infeasible:
            return RunStatus::infeasible;
        case ExitCode::no_plan:
            return RunStatus::no_plan;
        default:
            return RunStatus::failed;
    }
}

// A limit meant for stray queries must not cost a plan that took an hour to find.
void limit_only_lock_waits(db::Transaction& transaction, double seconds) {
    db::Connection& connection = transaction.connection();
    connection.execute("SET LOCAL statement_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = 0");
    connection.query("SELECT set_config('lock_timeout', $1, true)", {std::llround(1000 * seconds)});
}

std::optional<KeptSites> sites_to_keep(db::Connection& connection, const RunRequest& request) {
    if (request.options.keep_sites) return sites_of_run(connection, *request.options.keep_sites);
    return request.replay ? load_kept_sites(connection, *request.replay) : std::nullopt;
}

}  // namespace

LiveRun::LiveRun(db::Database& database, db::Connection first, const RunRequest& request, const RunControl& control)
    : request_(request),
      control_(control),
      session_(database, std::move(first), request, control.on_note),
      budget_(request.options, control) {
    session_.once([&](db::Connection& connection) { open(connection); });
}

void LiveRun::open(db::Connection& connection) {
    const Ticker watchdog(opening_patience, [&] {
        if (must_stop()) connection.cancel();
    });
    try {
        kept_ = sites_to_keep(connection, request_);
        run_ = open_run(connection, request_, kept_);
    } catch (const db::SqlError& error) {
        if (error.state() != db::state::cancelled || !must_stop()) throw;
        throw Error("the run could not start in time: another session may hold a lock on entrepot.runs",
                    ExitCode::no_plan);
    }
}

void LiveRun::announce_run_id() {
    if (!control_.on_run_id) return;
    session_.retrying([&](db::Connection& connection) { control_.on_run_id(connection, run_.run_id); });
}

void LiveRun::enter(Stage stage) {
    time_stage();
    if (stage != Stage::extract && stage <= Stage::solve) require_time();
    stage_clock_ = Deadline();
    result_.stages.push_back({stage, 0});
    run_.stage = name(stage);
    session_.if_connected([&](db::Connection& connection) { note_stage(connection, run_.run_id, stage); });
    if (control_.on_stage) control_.on_stage(stage);
}

void LiveRun::time_stage() {
    if (result_.stages.empty()) return;
    StageTime& time = result_.stages.back();
    time.seconds = stage_clock_.elapsed_seconds();
    if (time.stage == Stage::solve) run_.solve_seconds = time.seconds;
}

void LiveRun::require_time() const {
    if (!must_stop()) return;
    throw Error(fmt::format("{} during {}, before any plan",
                            budget_.stop_requested() ? "stopped by a signal" : "the time limit came", run_.stage),
                ExitCode::no_plan);
}

void LiveRun::while_there_is_time(const RunSession::Work& work) {
    try {
        session_.cancelling(work, [&] { return must_stop(); });
    } catch (const db::SqlError&) {
        require_time();
        throw;
    }
}

void LiveRun::close(const std::function<void(db::Transaction&)>& write_plan, const std::function<bool()>& give_up) {
    const auto work = [&](db::Connection& connection) {
        db::Transaction transaction(connection);
        limit_only_lock_waits(transaction, std::max(1.0, request_.options.retry_seconds));
        const bool closed = is_closed(transaction, run_.run_id);
        if (!closed && write_plan) write_plan(transaction);
        time_stage();
        const RunRecord row = closed ? load_run(connection, run_.run_id) : close_run(transaction, result_, history_);
        transaction.commit();
        run_ = row;
    };
    session_.retrying(work, give_up);
}

void LiveRun::end_without_plan(const std::exception& error) {
    result_.exit_code = exit_code_of(error);
    run_.status = status_for(result_.exit_code);
    run_.message = message_of(error);
    run_.kept_plan = false;
    if (const auto found = model::problems_of(error); !found.empty()) {
        append(result_.problems, found);
        run_.message = model::summarise_errors(result_.problems);
    }
    if (!model::has_errors(result_.problems)) result_.problems.push_back({.message = run_.message});
    try {
        close(nullptr, [&] { return result_.exit_code == ExitCode::database_unreachable || must_stop(); });
        if (run_.has_plan()) result_.exit_code = ExitCode::success;  // a commit that was in doubt had gone through
    } catch (const std::exception& second) {
        if (control_.on_note) control_.on_note("the run's row could not be updated: " + message_of(second));
    }
}

}  // namespace entrepot::etl
