#pragma once

#include "model/simulation/estimate.hpp"
#include "model/simulation/play.hpp"

namespace entrepot::model::simulation {

/// The order lines of a stock's own customers.
struct History {
    std::vector<double> units_by_day;  ///< empty if none of them has any
    DailyDemand without_orders;        ///< of the customers who have no order lines, which is drawn at random instead
};

/// A stock to try, with the demand of its own customers.
struct TrialStock {
    Policy policy;
    DailyDemand demand;
    Target target;
    History history;
};

/// The stocks that are played together: one that sources feed, and after it any that it feeds as a hub.
struct Family {
    std::vector<TrialStock> stocks;
    double common_variation = 0;  ///< the deviation, as a share of the mean, that all drawn demand shares on a day

    /// 0 if no stock has order lines. Those that have, have them for the same days.
    [[nodiscard]] std::size_t history_days() const;
};

/// Of a stock alone, with no review period and a fixed lead time.
[[nodiscard]] Achieved try_normal_demand(const TrialStock& stock, int cycles, RandomStream& random);

/// Each day's demand has the stock's mean and variance and is never negative, so a high variance makes it lumpy.
/// There is a stream and a result for each stock.
[[nodiscard]] std::vector<Achieved> try_daily_demand(const Family& family, int cycles, std::span<RandomStream> random);

/// The family must have a history. A stock with weekly reviews gets the figures of the weekday on which they do worst.
[[nodiscard]] std::vector<Achieved> try_history(const Family& family, std::span<RandomStream> random);

}  // namespace entrepot::model::simulation
