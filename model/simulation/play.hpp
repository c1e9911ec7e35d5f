#pragma once

#include <span>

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

/// All that one stock meets in a play of days, but for its lead times.
struct Course {
    struct Day {
        double units = 0;     ///< sold evenly through the day
        double count_at = 0;  ///< the share of the day after which the stock is counted
    };

    double opening_stock = 0;
    int warm_up_days = 0;  ///< the first of the days, in which nothing is observed. Day 0 follows them.
    std::vector<Day> days;
    int review_day = 0;  ///< a day at whose start there is a review
};

/// Plays one day's demand after another.
[[nodiscard]] Observations play_days(const Policy& policy, const Course& course, const Supplier& supplier);

/// Plays a stock that sources feed, and after it any that it feeds as a hub. Their orders join its demand of the day
/// on which they are placed, and leave once it has had enough for all of its demand up to that day's end.
/// Each list has an entry for each stock, and the courses have the same days.
[[nodiscard]] std::vector<Observations> play_family(std::span<const Policy> policies, std::vector<Course> courses,
                                                    std::span<RandomStream> random);

}  // namespace entrepot::model::simulation
