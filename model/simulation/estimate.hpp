#pragma once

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

/// What a policy achieved. Service is unknown if no delivery ever came.
struct Achieved {
    double order_cycles = 0;
    std::optional<Estimate> service_level;
    std::optional<Estimate> fill_rate;
    Estimate average_stock;
    /// How much higher the reorder point had to be, or how much lower it could be, to just give the promised service.
    std::optional<double> extra_stock_needed;
};

/// From independent plays of one policy.
[[nodiscard]] Achieved estimate_from_plays(std::span<const Observations> plays, double promised_service_level);

/// From replays of one history, which add no evidence to each other. The intervals come from the spread among plays of
/// resampled histories of the same length.
[[nodiscard]] Achieved estimate_from_history(std::span<const Observations> replays,
                                             std::span<const Observations> resampled, double promised_service_level);

/// Whether a share of successes is below the promised one beyond doubt: even the top of its interval fails a tenth
/// more often than promised. The margin keeps chance alone from flagging one sound stock in forty.
[[nodiscard]] bool falls_short(const std::optional<Estimate>& achieved, double promised);

}  // namespace entrepot::model::simulation
