#pragma once

#include <functional>

#include "model/simulation/random_stream.hpp"
#include "model/simulation/stock_point.hpp"

namespace entrepot::model::simulation {

struct DailyDemand {
    double mean = 0;
    double variance = 0;
};

/// Plays about so many order cycles under the model's assumptions: the demand in any span of time is normal, and an
/// order goes out the moment that the reorder point is reached.
[[nodiscard]] Observations play_normal(const Policy& policy, DailyDemand demand, int cycles, RandomStream& random);

struct Calendar {
    int warm_up_days = 0;  ///< played before anything is counted
    int days = 0;
    int review_days = 1;  ///< days between looks at the stock; 0 to order the moment the reorder point is reached
};

/// Plays one day's demand after another. Each is sold evenly through its day.
[[nodiscard]] Observations play_days(const Policy& policy, const Calendar& calendar,
                                     const std::function<double(int day)>& demand_on, RandomStream& random);

}  // namespace entrepot::model::simulation
