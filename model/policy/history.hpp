#pragma once

#include <span>
#include <string>
#include <vector>

namespace entrepot::model::policy {

struct DayOrdered {
    int day = 0;  ///< from 0, the history's first
    double units = 0;
};

/// The days on which one customer ordered one product, less returns.
struct DemandHistory {
    std::string customer;
    std::string product;
    std::vector<DayOrdered> days;
    bool gives_demand = false;  ///< whether its demand row was worked out from these lines

    [[nodiscard]] double units() const;
};

/// The order lines that describe demand. They give its shape: its mean is always the network's.
struct History {
    int days = 0;
    std::vector<DemandHistory> demands;

    [[nodiscard]] bool empty() const { return demands.empty(); }
};

[[nodiscard]] double mean_of(std::span<const double> units_by_day);

/// The variance of the demand of so many days in a row, divided by their number. It is the daily variance if days are
/// independent. The last day is followed by the first, and a window is at most half of the history.
[[nodiscard]] double variance_per_day(std::span<const double> units_by_day, int window_days);

/// How far the level of demand to come may be from that of a history, as the variance of the logarithm of their ratio.
/// It goes by this history alone.
[[nodiscard]] double level_variance(std::span<const double> units_by_day);

/// The level variances of several histories, which take the mean of their figures unless their own is far from it. A
/// history's variance errs together with its mean: one that missed the large orders looks both low and sure, and one
/// that caught a rare one looks both high and unsure. So its own figure would give the least allowance where most is
/// needed.
class LevelPool {
public:
    explicit LevelPool(std::span<const double> level_variances);

    /// An own figure of 0 stays 0.
    [[nodiscard]] double pooled(double level_variance) const;

private:
    double mean_ = 0;  // 0 if they are too few to pool
};

}  // namespace entrepot::model::policy
