#pragma once

#include "etl/run/run.hpp"

namespace entrepot::etl {

/// Shares a run's time limit among its stages. Users are promised the limit to within 10% or 2 s, whichever is more.
class TimeBudget {
public:
    /// The time that the command has used so far counts against the limit.
    TimeBudget(const RunOptions& options, const RunControl& control);

    [[nodiscard]] bool stop_requested() const { return stop_ != nullptr && stop_->load(); }

    /// Whether a run that has not begun its search is too late to.
    [[nodiscard]] bool too_late_to_start() const;

    /// Keeps back the time that checking and publishing a plan of this size will take, or what it has lately
    /// taken on this database if that is more.
    void reserve_for_publishing(std::size_t demand_rows, double seconds_lately, double seconds_for_policies = 0);

    /// The time left for solvers; never negative.
    [[nodiscard]] double seconds_left() const;

    /// The time for the main search. Even a tiny limit gets a moment in which to find a first plan, if the promise
    /// allows.
    [[nodiscard]] double search_seconds(double kept_for_alternatives) const;

private:
    Deadline clock_;
    const std::atomic<bool>* stop_;
    double limit_seconds_;
    double allowance_seconds_;  // the part of the promised tolerance that may be planned on
    double reserve_seconds_ = 0;
};

}  // namespace entrepot::etl
