#pragma once

#include "model/policy/demand_paths.hpp"
#include "model/policy/service_curve.hpp"

namespace entrepot::model::policy {

struct Order {
    int day = 0;  ///< at whose end it is placed
    double units = 0;
    double arrival = 0;  ///< days from the start
};

/// A stock's orders along a path, which starts with the position so many units over the reorder point.
/// They do not depend on the reorder point itself. Their arrivals are still to be filled in.
[[nodiscard]] std::vector<Order> place_orders(const StockTerms& stock, const DemandPath& path, double opening);

/// Service as it was in one or more plays. A higher reorder point adds the same units to the stock at all times, so
/// the plays hold for every reorder point.
class PlayedCurve final : public ServiceCurve {
public:
    /// Adds a play, whose orders have their arrivals. The stock on hand is looked at so many times.
    /// Where demand comes in fixed lots, a higher opening gives the same orders and that much more stock for ever. The
    /// service is then that of this opening, and the stock on hand is the mean over all those openings.
    void add(const DemandPath& path, double order_quantity, double opening, std::span<const Order> orders, int looks);

    [[nodiscard]] std::size_t deliveries() const { return deliveries_.size(); }

    [[nodiscard]] double service_level(double reorder_point) const override;
    [[nodiscard]] double fill_rate(double reorder_point) const override;
    [[nodiscard]] double average_stock(double reorder_point) const override;
    [[nodiscard]] double units_per_order() const override;

private:
    struct Delivery {
        double found = 0;  // the net stock just before it, at a reorder point of 0
        double units = 0;
    };

    std::vector<Delivery> deliveries_;
    double delivered_ = 0;
    std::vector<double> net_stocks_;  // at a reorder point of 0
    int plays_ = 0;
};

}  // namespace entrepot::model::policy
