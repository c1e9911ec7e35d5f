#include "model/policy/weekdays.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace entrepot::model::policy {
namespace {

constexpr int week = 7;
using WeekdayMeans = std::array<double, week>;

bool has_weekly_reviews(const StockTerms& stock) {
    return std::fmod(stock.review_days, week) == 0;
}

bool has_a_week_of_lines(const StockTerms& stock) {
    return std::ssize(stock.demand.history) >= week;
}

WeekdayMeans weekday_means(const std::vector<double>& history) {
    WeekdayMeans means{};
    for (std::size_t day = 0; day < history.size(); ++day) {
        const std::size_t days_like_it = (history.size() - day % week + week - 1) / week;
        means.at(day % week) += history[day] / static_cast<double>(days_like_it);
    }
    return means;
}

/// Of so many days from a weekday on, which are at most a week. A day's demand comes evenly through it.
double demand_within(const WeekdayMeans& means, int weekday, double days) {
    double units = 0;
    for (int day = 0; day < week; ++day) units += std::clamp(days - day, 0.0, 1.0) * means.at((weekday + day) % week);
    return units;
}

}  // namespace

std::optional<int> worst_weekday(const Family& family, std::size_t member) {
    const StockTerms& stock = *family[member];
    if (!has_weekly_reviews(stock)) return std::nullopt;
    std::optional<WeekdayMeans> means;
    for (const StockTerms* each : family) {
        // A hub also meets the weekdays of the stocks that order from it more often than weekly.
        const bool is_met = each == &stock || (member == 0 && !has_weekly_reviews(*each));
        if (!is_met || !has_a_week_of_lines(*each)) continue;
        WeekdayMeans sum = weekday_means(each->demand.history);
        if (means) std::ranges::transform(sum, *means, sum.begin(), std::plus());
        means = sum;
    }
    if (!means) return std::nullopt;
    // Whole weeks hold the same demand from any weekday. A delivery may be a deviation late.
    const double odd_days = std::fmod(stock.lead_days, week);
    const double late_days = std::fmod(stock.lead_days + std::sqrt(stock.lead_days_variance), week);
    WeekdayMeans demands{};
    for (int weekday = 0; weekday < week; ++weekday) {
        // At a tie, the days just before the delivery decide how many units wait.
        const double last_days = demand_within(*means, (weekday + static_cast<int>(odd_days) + 4) % week, 3);
        demands.at(weekday) =
            demand_within(*means, weekday, odd_days) + demand_within(*means, weekday, late_days) - 0.01 * last_days;
    }
    return static_cast<int>(std::ranges::max_element(demands) - demands.begin());
}

std::vector<StockTerms> from_weekday(const Family& family, int weekday) {
    std::vector<StockTerms> stocks;
    stocks.reserve(family.size());
    for (const StockTerms* given : family) {
        std::vector<double>& history = stocks.emplace_back(*given).demand.history;
        if (!has_a_week_of_lines(*given)) continue;
        // The last week is filled up with average days, so that each pass over the history keeps to the weekdays.
        const WeekdayMeans means = weekday_means(history);
        while (history.size() % week != 0) history.push_back(means.at(history.size() % week));
        std::rotate(history.begin(), history.begin() + weekday, history.end());
    }
    return stocks;
}

}  // namespace entrepot::model::policy
