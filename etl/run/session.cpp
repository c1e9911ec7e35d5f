#include "etl/run/session.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <thread>

#include "support/deadline.hpp"

namespace entrepot::etl {
namespace {

// Long enough for the server to notice that a killed run's connection has closed.
constexpr double overlap_patience_seconds = 0.4;
constexpr double first_pause_seconds = 0.1;
constexpr double longest_pause_seconds = 4;
constexpr std::chrono::milliseconds keep_alive_interval{5000};
constexpr std::chrono::milliseconds cancel_interval{50};

void sleep_seconds(double seconds) {
    std::this_thread::sleep_for(std::chrono::duration<double>(seconds));
}

}  // namespace

LockName run_lock(std::string_view network, std::string_view scenario) {
    return {"run", network, scenario};
}

RunSession::RunSession(db::Database& database, db::Connection connection, RunRequest request, Note note)
    : database_(database), request_(std::move(request)), note_(std::move(note)) {
    adopt(std::move(connection));
    for (const Deadline patience(overlap_patience_seconds); !locked_; keep_alive()) {
        if (patience.passed()) refuse_overlap();
        sleep_seconds(0.02);
    }
}

void RunSession::refuse_overlap() {
    const db::Result other = connected().query(
        R"(SELECT format(': run %s, started %s, process %s on %s', run_id, date_trunc('second', started_at), process_id, host)
           FROM entrepot.runs WHERE network = $1 AND scenario = $2 AND status = 'running')",
        {request_.network, request_.scenario});
    throw Error(fmt::format("network \"{}\", scenario \"{}\" is already running{}{}", request_.network,
                            request_.scenario, other.empty() ? "" : other.value().text(),
                            describe_holder(connected(), run_lock(request_.network, request_.scenario))),
                ExitCode::already_running);
}

void RunSession::adopt(db::Connection connection) {
    // If only the network failed, our earlier server process lives on, with our lock and perhaps half a publish.
    if (!backend_.empty()) {
        connection.query(
            "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE pid = $1 AND concat(pid, ' ', backend_start) "
            "= $2",
            {lock_holder(connection, run_lock(request_.network, request_.scenario)), backend_});
    }
    backend_ = connection.query("SELECT concat(pid, ' ', backend_start) FROM pg_stat_get_activity(pg_backend_pid())")
                   .value()
                   .string();
    locked_ = try_lock_session(connection, run_lock(request_.network, request_.scenario));
    connection_ = std::move(connection);
}

// A run that cannot get its lock back goes on without it. Publishing checks for itself that no later run came first.
db::Connection& RunSession::connected() {
    if (!connection_) adopt(database_.connect());
    return connection_.value();
}

void RunSession::retrying(const Work& work, const std::function<bool()>& give_up) {
    std::optional<Deadline> patience;
    const auto may_try_again = [&](const Error& error) {
        if (patience) return !patience->passed() && !(give_up && give_up());
        patience.emplace(request_.options.retry_seconds);
        if (note_) note_(fmt::format("{}; trying again", error.what()));
        return true;
    };
    for (double pause = first_pause_seconds;; pause = std::min(2 * pause, longest_pause_seconds)) {
        try {
            work(connected());
            return;
        } catch (const db::ConnectionLost& error) {
            connection_.reset();
            if (!may_try_again(error)) throw;
        } catch (const db::SqlError& error) {
            if (error.state() != db::state::deadlock || !may_try_again(error)) throw;
        }
        sleep_seconds(std::min(pause, patience.value_or(Deadline()).seconds_left()));
    }
}

void RunSession::cancelling(const Work& work, const std::function<bool()>& must_stop) {
    const auto watched = [&](db::Connection& connection) {
        const Ticker watchdog(cancel_interval, [&] {
            if (must_stop()) connection.cancel();
        });
        work(connection);
    };
    retrying(watched, must_stop);
}

void RunSession::once(const Work& work) {
    work(connected());
}

void RunSession::if_connected(const Work& work) noexcept {
    try {
        if (connection_) work(*connection_);
    } catch (const std::exception&) {
        // A lost connection stays lost, so the next work that matters will find it so.
    }
}

Ticker RunSession::heartbeat() {
    return {keep_alive_interval, [this] { keep_alive(); }};
}

void RunSession::keep_alive() noexcept {
    for (int attempt = 0; attempt < 2; ++attempt) {
        try {
            db::Connection& connection = connected();
            connection.query("SELECT");
            if (!locked_) locked_ = try_lock_session(connection, run_lock(request_.network, request_.scenario));
            return;
        } catch (const std::exception&) {
            connection_.reset();
            locked_ = false;
        }
    }
}

}  // namespace entrepot::etl
