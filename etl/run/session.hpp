#pragma once

#include "etl/db/database.hpp"
#include "etl/db/locks.hpp"
#include "etl/run/request.hpp"
#include "support/ticker.hpp"

namespace entrepot::etl {

/// The lock that a live run holds.
[[nodiscard]] LockName run_lock(std::string_view network, std::string_view scenario);

/// A run's connection, which holds the lock on its network and scenario, and is replaced when it is lost.
/// One thread at a time may use it.
class RunSession {
public:
    using Work = std::function<void(db::Connection&)>;
    using Note = std::function<void(const std::string&)>;

    /// Throws Error with ExitCode::already_running if another run has the lock.
    RunSession(db::Database& database, db::Connection connection, RunRequest request, Note note);

    /// Does the work, from its start again after a deadlock or a lost connection, waiting longer each time.
    /// It always tries twice. After that it throws the failure once RunOptions::retry_seconds have passed, or
    /// give_up says so.
    void retrying(const Work& work, const std::function<bool()>& give_up = nullptr);

    /// The same, but a query in progress is cancelled once must_stop says so, and throws db::SqlError.
    void cancelling(const Work& work, const std::function<bool()>& must_stop);

    /// One attempt at work that must not be repeated.
    void once(const Work& work);

    /// One attempt at work that the run can do without. It never reconnects.
    void if_connected(const Work& work) noexcept;

    /// While the ticker lives, it keeps an idle session from timing out, and takes the lock back if it was lost.
    [[nodiscard]] Ticker heartbeat();

private:
    void keep_alive() noexcept;
    void adopt(db::Connection connection);
    db::Connection& connected();
    [[noreturn]] void refuse_overlap();

    db::Database& database_;
    RunRequest request_;
    Note note_;
    std::optional<db::Connection> connection_;
    std::string backend_;  // its server process and start time, which together are never used again
    bool locked_ = false;
};

}  // namespace entrepot::etl
