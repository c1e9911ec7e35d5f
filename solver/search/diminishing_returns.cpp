#include "solver/search/diminishing_returns.hpp"

#include <algorithm>
#include <cmath>

namespace entrepot::solver {
namespace {

constexpr double least_patience_seconds = 15;
// A better plan can come all at once, so the more there is to gain, the longer it is waited for.
constexpr double patience_seconds_per_gap = 60 / 1e-3;
constexpr double gain_worth_waiting_for = 2e-4;  // as a share of the cost
constexpr double furthest_forecast_seconds = 86400;

/// Infinite while there was no plan.
double gap_after(std::span<const Progress> history, double seconds) {
    const auto later = std::partition_point(history.begin(), history.end(),
                                            [&](const Progress& step) { return step.seconds <= seconds; });
    if (later == history.begin()) return model::unlimited;
    const Progress& step = *(later - 1);
    return step.best_cost ? relative_gap(*step.best_cost, step.lower_bound) : model::unlimited;
}

}  // namespace

bool more_time_is_unlikely_to_pay(std::span<const Progress> history, double seconds, const Options& options) {
    const double gap = gap_after(history, seconds);
    if (gap > options.stop_early_within) return false;
    if (seconds < std::max(least_patience_seconds, patience_seconds_per_gap * gap)) return false;

    // A search slows down as it goes, so each doubling of its time is taken to gain what the last one did.
    const double doublings = std::log2(std::min(options.time_limit_seconds, furthest_forecast_seconds) / seconds);
    if (doublings <= 0) return false;
    const double gain = (gap_after(history, seconds / 2) - gap) * doublings;
    const double gap_asked = std::max(options.gap, options.gap_money / history.back().best_cost.value_or(1));
    return gain < gain_worth_waiting_for && gain < gap - gap_asked;
}

}  // namespace entrepot::solver
