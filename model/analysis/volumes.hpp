#pragma once

#include "model/analysis/evaluated_plan.hpp"

namespace entrepot::model {

/// What one supplier sells, or one plant makes, of one item.
struct SourceVolume {
    Source source;
    double units_per_year = 0;
    double cost_per_year = 0;
};

struct ModeVolume {
    Leg leg = Leg::outbound;
    ModeId mode;
    int lanes = 0;
    Load load;
    double cost_per_year = 0;  ///< transport and lane_fixed
};

struct StockProfile {
    Stock stock;
    std::optional<double> orders_per_year;  ///< none if orders are free, so that each sale is replaced at once
    double average_stock = 0;
    double expected_fill_rate = 1;
};

/// A lane that feeds a stock, from a source or a hub.
struct StockFeed {
    Flow flow;
    double share = 0;
    double lead_days = 0;  ///< at the source and on the way
    bool sets_lead_time = false;
};

[[nodiscard]] std::vector<SourceVolume> source_volumes(const EvaluatedPlan& evaluated);
[[nodiscard]] std::vector<ModeVolume> mode_volumes(const EvaluatedPlan& evaluated);
[[nodiscard]] std::vector<StockProfile> stock_profiles(const EvaluatedPlan& evaluated);
[[nodiscard]] std::vector<StockFeed> stock_feeds(const EvaluatedPlan& evaluated);

/// The share of units that a (Q, r) policy ships from stock at once, when lead-time demand is normal.
[[nodiscard]] double expected_fill_rate(double order_quantity, double safety_stock, double lead_time_deviation);

}  // namespace entrepot::model
