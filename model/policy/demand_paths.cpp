#include "model/policy/demand_paths.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "model/network/inventory.hpp"
#include "model/policy/draws.hpp"
#include "model/policy/history.hpp"

namespace entrepot::model::policy {
namespace {

// A history is played at so many levels, each for as many passes as the days allow.
constexpr std::size_t level_count = 32;

/// Evenly spaced quantiles of the standard normal distribution. They rise and then fall, so that a lead time which
/// spans several passes still meets about one level.
std::vector<double> normal_scores() {
    std::vector<double> scores(level_count);
    for (std::size_t rank = 0; rank < level_count; ++rank) {
        scores[rank % 2 == 0 ? rank / 2 : level_count - 1 - rank / 2] =
            safety_factor((static_cast<double>(rank) + 0.5) / level_count);
    }
    return scores;
}

/// The correlation between the stocks' levels at which their sum is as unsure as its own history says.
double level_correlation(std::span<const StockTerms* const> stocks, std::size_t history_days) {
    const auto deviation = [](std::span<const double> history) {
        return mean_of(history) * std::sqrt(std::expm1(level_variance(history)));
    };
    std::vector<double> total(history_days);
    double in_step = 0;
    double apart = 0;
    for (const StockTerms* stock : stocks) {
        const std::vector<double>& history = stock->demand.history;
        std::transform(history.begin(), history.end(), total.begin(), total.begin(), std::plus());
        const double own = deviation(history);
        in_step += own;
        apart += own * own;
    }
    const double room = in_step * in_step - apart;
    return room > 1e-9 * apart ? std::clamp((std::pow(deviation(total), 2) - apart) / room, 0.0, 1.0) : 1;
}

/// Lognormal factors with a mean of 1.
std::vector<double> level_factors(double variance, double correlation, Draws& draws) {
    static const std::vector<double> shared = normal_scores();
    std::vector<double> factors = shared;
    draws.shuffle(factors);
    for (std::size_t level = 0; level < level_count; ++level)
        factors[level] = std::sqrt(correlation) * shared[level] + std::sqrt(1 - correlation) * factors[level];
    const double deviation = std::sqrt(variance / variance_per_day(factors, 1));
    for (double& factor : factors) factor = std::exp(deviation * factor);
    const double mean = mean_of(factors);
    for (double& factor : factors) factor /= mean;
    return factors;
}

void add_history(std::span<const double> history, std::span<const double> factors, std::vector<double>& units_by_day) {
    const std::size_t passes = units_by_day.size() / history.size();
    auto day = units_by_day.begin();
    for (std::size_t pass = 0; pass < passes; ++pass) {
        const double factor = factors[pass * factors.size() / passes];
        for (const double units : history) *day++ += factor * units;
    }
}

}  // namespace

DemandPath::DemandPath(std::span<const double> units_by_day) : totals_(units_by_day.size() + 1) {
    std::partial_sum(units_by_day.begin(), units_by_day.end(), totals_.begin() + 1);
}

std::vector<DemandPath> demand_paths(std::span<const StockTerms* const> stocks, int least_days) {
    std::size_t history_days = 0;
    for (const StockTerms* stock : stocks) history_days = std::max(history_days, stock->demand.history.size());
    const std::size_t all_levels = std::max<std::size_t>(1, history_days * level_count);
    const std::size_t days = (least_days + all_levels - 1) / all_levels * all_levels;
    const double correlation = level_correlation(stocks, history_days);
    // Order lines hold their common variation already.
    const bool draws_demand =
        std::ranges::any_of(stocks, [](const StockTerms* stock) { return stock->demand.mean > 0; });
    const double common_variance = draws_demand ? std::pow(stocks.front()->demand.common_variation, 2) : 0;
    const std::vector<double> common = common_variance > 0
                                           ? Draws(stocks.front()->name + "\ncommon").gammas(days, 1, common_variance)
                                           : std::vector<double>();

    std::vector<DemandPath> paths;
    paths.reserve(stocks.size());
    for (const StockTerms* stock : stocks) {
        const DailyDemand& demand = stock->demand;
        Draws draws(stock->name);
        // The common factor widens the customers' own variation too, so that is drawn narrower by as much.
        std::vector<double> units = draws.gammas(days, demand.mean, demand.variance / (1 + common_variance));
        std::transform(common.begin(), common.end(), units.begin(), units.begin(), std::multiplies());
        if (!demand.history.empty())
            add_history(demand.history, level_factors(demand.level_variance, correlation, draws), units);
        paths.emplace_back(units);
    }
    return paths;
}

}  // namespace entrepot::model::policy
