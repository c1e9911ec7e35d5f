#pragma once

#include "etl/results/kept_sites.hpp"
#include "etl/run/budget.hpp"
#include "etl/run/session.hpp"

namespace entrepot::etl {

/// A run from the opening of its row to its closing: its session, its time and the stage that it is in.
class LiveRun {
public:
    /// Takes the run's lock and adds its row. The request and the control must outlive it.
    LiveRun(db::Database& database, db::Connection first, const RunRequest& request, const RunControl& control);

    [[nodiscard]] RunResult& result() { return result_; }
    [[nodiscard]] TimeBudget& budget() { return budget_; }
    [[nodiscard]] const std::optional<KeptSites>& kept_sites() const { return kept_; }

    void announce_run_id();
    /// Throws if there is no plan yet, and the time limit or a signal has come.
    void enter(Stage stage);
    void note_progress(const std::vector<solver::Progress>& history) { history_ = history; }
    [[nodiscard]] Ticker heartbeat() { return session_.heartbeat(); }

    /// Before the search there is nothing to lose, so a slow or blocked query gives way to the limit and to signals.
    void while_there_is_time(const RunSession::Work& work);

    /// The run's last transaction. If the connection is lost at the commit, the next attempt finds what became of it.
    void close(const std::function<void(db::Transaction&)>& write_plan, const std::function<bool()>& give_up = nullptr);
    /// Closes it with the status that the error's exit code gives.
    void end_without_plan(const std::exception& error);

private:
    void open(db::Connection& connection);
    void time_stage();
    [[nodiscard]] bool must_stop() const { return budget_.stop_requested() || budget_.too_late_to_start(); }
    void require_time() const;

    const RunRequest& request_;
    const RunControl& control_;
    RunSession session_;
    TimeBudget budget_;
    RunResult result_;
    RunRecord& run_ = result_.record;
    std::optional<KeptSites> kept_;
    std::vector<solver::Progress> history_;
    Deadline stage_clock_;
};

}  // namespace entrepot::etl
