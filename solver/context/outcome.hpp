#pragma once

#include <atomic>
#include <functional>
#include <optional>
#include <string>

#include "model/network/horizon.hpp"

// What is asked of a search, and what it answers.
namespace entrepot::solver {

enum class Method { automatic, outer_approximation };

/// The bounds after one step of the search, in money a year.
struct Progress {
    int iteration = 0;
    double seconds = 0;
    std::string phase;  ///< a few plain words, such as "first plan"
    double lower_bound = 0;
    std::optional<double> best_cost;
};

/// Bounds are no more precise than this, so a smaller gap counts as this one.
inline constexpr double least_gap = 1e-9;

struct Options {
    double time_limit_seconds = model::unlimited;
    double gap = 1e-4;
    double gap_money = 0;  ///< a year; the search stops at whichever of the two gaps it reaches first
    int threads = 0;       ///< 0 for the cores available
    double memory_limit_mb = model::unlimited;  ///< of the search's own data; past it the search stops as crashed
    Method method = Method::automatic;
    /// An earlier plan to start from. It need not keep today's rules: its sites and assignments are used as hints.
    std::optional<model::Plan> start;
    /// Set it, from a signal handler if need be, and solve returns at once with what it has.
    const std::atomic<bool>* stop = nullptr;
    /// Called on the caller's thread.
    std::function<void(const Progress&)> on_progress;
    /// At a gap no wider than this, the search stops once more time is unlikely to pay. At 0 it never does.
    double stop_early_within = 0;
    /// A bound that is already proven for this very problem. The search stops at the first plan within the gap of it.
    double earlier_bound = 0;
};

enum class StopReason {
    gap_reached,
    infeasible,  ///< proven: no plan keeps the rules
    time_limit,
    interrupted,
    unlikely_to_pay,  ///< the gap is small, and was closing too slowly to wait for
    refuted,          ///< a checked plan cost less than the bound, which is a fault; the bound is dropped
    stalled,          ///< the search can go no further, and has not proven the gap
    crashed           ///< the search died or ran out of memory; what it had reported still holds
};

/// How a search ended, apart from its plan.
struct SearchResult {
    StopReason stop = StopReason::stalled;
    double cost = model::unlimited;
    double lower_bound = 0;  ///< no plan that keeps the rules costs less
    std::string detail;      ///< why, when the search stalled or crashed
    std::vector<Progress> history;
};

struct Outcome : SearchResult {
    std::optional<model::Plan> plan;  ///< has passed model::evaluate
};

struct HorizonOutcome : SearchResult {
    std::optional<model::HorizonPlan> plan;  ///< has passed model::evaluate
};

/// Earlier plans that a search over a horizon builds on. Each has a plan for every period, or is empty.
struct EarlierPlans {
    model::HorizonPlan start;  ///< as Options::start, which is not read
    /// Only these sites and sizes are used, and all of them are open, except where a status says otherwise.
    /// The bound then holds for plans on these sites alone.
    model::HorizonPlan kept_sites;
};

/// (cost - lower_bound) / cost, and 0 for a plan that costs nothing.
[[nodiscard]] inline double relative_gap(double cost, double lower_bound) {
    return cost > lower_bound && cost > 0 ? (cost - lower_bound) / cost : 0;
}

/// Whether a bound is above a checked plan's cost by more than rounding, and so is false.
[[nodiscard]] inline bool refutes(double cost, double bound) {
    return bound > cost * (1 + 1e-9);
}

/// Marks an outcome as `refuted`, and takes its bound away.
void drop_bound(SearchResult& outcome);

/// Holds an outcome against the cost of a plan that keeps the rules. If that is under the bound, or the network was
/// called infeasible, the outcome becomes `refuted` and loses its bound.
void check_bound(SearchResult& outcome, double cost);

}  // namespace entrepot::solver
