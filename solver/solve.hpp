#pragma once

#include <atomic>
#include <functional>
#include <optional>
#include <string>

#include "model/network/network.hpp"
#include "model/network/plan.hpp"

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
    int threads = 0;                            ///< 0 for the cores available
    double memory_limit_mb = model::unlimited;  ///< of the search's own data; past it the search stops as crashed
    Method method = Method::automatic;
    /// An earlier plan to start from. It need not keep today's rules: its sites and assignments are used as hints.
    std::optional<model::Plan> start;
    /// Set it, from a signal handler if need be, and solve returns at once with what it has.
    const std::atomic<bool>* stop = nullptr;
    /// Called on the caller's thread.
    std::function<void(const Progress&)> on_progress;
};

enum class StopReason {
    gap_reached,
    infeasible,  ///< proven: no plan keeps the rules
    time_limit,
    interrupted,
    stalled,  ///< the search can go no further, and has not proven the gap
    crashed   ///< the search died or ran out of memory; what it had reported still holds
};

struct Outcome {
    StopReason stop = StopReason::stalled;
    std::optional<model::Plan> plan;  ///< has passed model::evaluate
    double cost = model::unlimited;
    double lower_bound = 0;  ///< no plan that keeps the rules costs less
    std::string detail;      ///< why, when the search stalled or crashed
    std::vector<Progress> history;
};

/// (cost - lower_bound) / cost, and 0 for a plan that costs nothing.
[[nodiscard]] inline double relative_gap(double cost, double lower_bound) {
    return cost > lower_bound && cost > 0 ? (cost - lower_bound) / cost : 0;
}

/// Plans a network. The search runs in a child process, so it can neither overrun the limit nor take the caller
/// down, and it dies with the caller. It keeps none of the caller's open files.
[[nodiscard]] Outcome solve(const model::Network& network, const Options& options);

/// The cheapest plan found in the time given that keeps an earlier plan's open sites, and the warehouse of each demand
/// that it served. Supply, modes, order quantities and new demands are chosen afresh. It has passed model::evaluate.
/// Nothing if no such plan was found.
[[nodiscard]] std::optional<model::Plan> refit(const model::Network& network, const model::Plan& earlier,
                                               double seconds, const std::atomic<bool>* stop = nullptr);

}  // namespace entrepot::solver
