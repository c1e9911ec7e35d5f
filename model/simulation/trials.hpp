#pragma once

#include "model/simulation/estimate.hpp"
#include "model/simulation/play.hpp"

namespace entrepot::model::simulation {

/// A stock to try: its policy, the demand of the customers that it serves, and the service that the plan promises.
struct TrialStock {
    Policy policy;
    DailyDemand demand;
    double service_level = 0;
};

/// The order lines of a stock's customers.
struct History {
    std::vector<double> units_by_day;
    DailyDemand without_orders;  ///< of the customers who have no order lines, which is drawn at random instead
};

[[nodiscard]] Achieved try_normal_demand(const TrialStock& stock, int cycles, RandomStream& random);

/// Each day's demand has the stock's mean and variance and is never negative, so a high variance makes it lumpy.
[[nodiscard]] Achieved try_daily_demand(const TrialStock& stock, int cycles, int review_days, RandomStream& random);

[[nodiscard]] Achieved try_history(const TrialStock& stock, const History& history, int review_days,
                                   RandomStream& random);

}  // namespace entrepot::model::simulation
