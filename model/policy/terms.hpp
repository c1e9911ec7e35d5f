#pragma once

#include <optional>
#include <string>
#include <vector>

namespace entrepot::model::policy {

enum class Measure { service_level, fill_rate };

struct Target {
    Measure measure = Measure::service_level;
    double level = 0.5;
};

/// What a stock's own customers ask for. A hub's leaves out the stocks that it feeds.
struct DailyDemand {
    // Of the customers who have no order lines.
    double mean = 0;
    double variance = 0;
    double common_variation = 0;
    // Of those who have.
    std::vector<double> history;  ///< units by day; empty if there are none
    double level_variance = 0;    ///< see policy::level_variance
};

/// All that a stock's reorder point and cost depend on.
struct StockTerms {
    std::string name;  ///< seeds its random numbers, so that other products' stocks have no effect on them
    DailyDemand demand;
    double lead_days = 0;
    double lead_days_variance = 0;
    double review_days = 1;     ///< whole, and at least 1
    double order_quantity = 1;  ///< whole packs
    Target target;
    std::optional<std::size_t> hub;  ///< the place, in the same list, of the stock that feeds it
    double order_cost = 0;
    double holding_cost_per_year = 0;
    double fixed_cost_per_year = 0;
    double volume_m3 = 0;
    double days_per_year = 365;
};

}  // namespace entrepot::model::policy
