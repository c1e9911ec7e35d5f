#include "model/policy/history.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace entrepot::model::policy {
namespace {

// Below this a history is steady, and what is left is rounding.
constexpr double least_level_variance = 1e-12;
// Fewer histories than this say too little about how histories differ.
constexpr int fewest_to_pool = 8;
// A history's own figure is not so far off by chance: three times, as a deviation.
constexpr double widest_pull = 9;

/// Batch means take windows of about the root of the history's length. Whole weeks cancel the pattern of weekdays.
int batch_days(std::size_t history_days) {
    return 7 * static_cast<int>(std::ceil(std::sqrt(static_cast<double>(history_days)) / 7));
}

}  // namespace

double DemandHistory::units() const {
    return std::accumulate(days.begin(), days.end(), 0.0,
                           [](double sum, const DayOrdered& each) { return sum + each.units; });
}

double mean_of(std::span<const double> units_by_day) {
    if (units_by_day.empty()) return 0;
    return std::accumulate(units_by_day.begin(), units_by_day.end(), 0.0) / static_cast<double>(units_by_day.size());
}

double variance_per_day(std::span<const double> units_by_day, int window_days) {
    const int days = static_cast<int>(units_by_day.size());
    if (days < 2) return 0;
    const int window = std::clamp(window_days, 1, days / 2);
    const double mean = mean_of(units_by_day);
    double excess = 0;
    for (int day = 0; day < window; ++day) excess += units_by_day[day] - mean;
    double squares = 0;
    for (int day = 0; day < days; ++day) {
        squares += excess * excess;
        excess += units_by_day[day + window < days ? day + window : day + window - days] - units_by_day[day];
    }
    // Each window is part of the mean that it is compared with, which takes one window's worth from the sum.
    return squares / (days - window) / window;
}

double level_variance(std::span<const double> units_by_day) {
    const double mean = mean_of(units_by_day);
    if (mean <= 0) return 0;
    const double of_mean =
        variance_per_day(units_by_day, batch_days(units_by_day.size())) / static_cast<double>(units_by_day.size());
    // Twice: the history's mean is off by so much, and so is that of as long a time to come.
    const double variance = std::log1p(2 * of_mean / (mean * mean));
    return variance < least_level_variance ? 0 : variance;
}

LevelPool::LevelPool(std::span<const double> level_variances) {
    const auto count = std::ranges::count_if(level_variances, [](double variance) { return variance > 0; });
    if (count >= fewest_to_pool)
        mean_ = std::accumulate(level_variances.begin(), level_variances.end(), 0.0) / static_cast<double>(count);
}

double LevelPool::pooled(double level_variance) const {
    return mean_ > 0 ? std::clamp(mean_, level_variance / widest_pull, level_variance * widest_pull) : level_variance;
}

}  // namespace entrepot::model::policy
