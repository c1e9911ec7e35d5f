#pragma once

#include <deque>
#include <functional>
#include <utility>
#include <vector>

// The simulator checks the model, so this folder includes nothing else of model/.
namespace entrepot::model::simulation {

/// When the stock on hand and on order, less what is owed, falls to the reorder point, order the order quantity.
struct Policy {
    double order_quantity = 0;  ///< 0 to order just what was sold
    double reorder_point = 0;
    double lead_days = 0;
    double lead_days_std = 0;
    int review_days = 1;  ///< days between looks at the stock; 0 to order the moment the reorder point is reached
};

/// Takes an order of so many units on a day, and gives the day on which it would arrive if no other held it up.
using Supplier = std::function<double(double day, double units)>;

/// What was seen while a policy was played.
struct Observations {
    std::vector<double> stock_before_deliveries;  ///< one for each order cycle; negative if customers were waiting
    std::vector<double> delivery_units;           ///< of the same deliveries
    double units_delivered = 0;
    double units_owed = 0;  ///< of those delivered, the units that customers were waiting for
    double stock_counted = 0;
    double stock_counts = 0;
};

/// One stock in a warehouse. Demand that finds it empty waits for the next delivery. Orders arrive in their order.
class StockPoint {
public:
    StockPoint(const Policy& policy, double opening_stock, Supplier supplier)
        : policy_(policy), supplier_(std::move(supplier)), stock_(opening_stock), position_(opening_stock) {}

    /// Units that can be sold before an order is due.
    [[nodiscard]] double units_above_reorder_point() const { return position_ - policy_.reorder_point; }
    /// Infinite if nothing is on order.
    [[nodiscard]] double next_delivery_day() const;
    [[nodiscard]] Observations& observed() { return observed_; }

    /// Negative units are returns.
    void sell(double units);
    /// Orders as many order quantities as it takes to pass the reorder point.
    void review(double day);
    void order(double day, double units);
    void receive_next_delivery();
    /// Notes the stock on hand, for its average.
    void count();

private:
    struct Delivery {
        double day;
        double units;
    };

    Policy policy_;
    Supplier supplier_;
    double stock_;     // on hand less what is owed
    double position_;  // that, and what is on order
    std::deque<Delivery> on_order_;
    Observations observed_;
};

}  // namespace entrepot::model::simulation
