#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "model/simulation/stock_point.hpp"

namespace entrepot::model::simulation {

/// A measured figure and its 95% confidence interval.
struct Estimate {
    double value = 0;
    double low = 0;
    double high = 0;
};

/// What a reorder point is set to meet.
struct Target {
    double level = 0;
    bool is_fill_rate = false;  ///< or else a service level
};

/// What a policy achieved. Service is unknown if no delivery ever came.
struct Achieved {
    double order_cycles = 0;
    std::optional<Estimate> service_level;
    std::optional<Estimate> fill_rate;
    Estimate average_stock;
    /// How much higher the reorder point had to be, or how much lower it could be, to just meet its target.
    std::optional<double> extra_stock_needed;
};

/// From independent plays of one policy.
[[nodiscard]] Achieved estimate_from_plays(std::span<const Observations> plays, Target target);

/// From replays of one history, which add no evidence to each other. The intervals come from the spread among plays of
/// resampled histories of the same length.
[[nodiscard]] Achieved estimate_from_history(std::span<const Observations> replays,
                                             std::span<const Observations> resampled, Target target);

enum class Shortfall : std::uint8_t {
    none,
    may_be_chance,  ///< what was seen fails over twice as often as promised, and is over five points short
    beyond_doubt    ///< even the top of its interval fails a tenth more often than promised
};

/// How a share of successes compares with the promised one. A share that is within the tolerance is never short.
[[nodiscard]] Shortfall shortfall(const std::optional<Estimate>& achieved, double promised, double tolerance = 0);

}  // namespace entrepot::model::simulation
