#include "model/simulation/stock_point.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace entrepot::model::simulation {

double StockPoint::next_delivery_day() const {
    return on_order_.empty() ? std::numeric_limits<double>::infinity() : on_order_.front().day;
}

void StockPoint::sell(double units) {
    stock_ -= units;
    position_ -= units;
}

void StockPoint::review(double day) {
    const double below = -units_above_reorder_point();
    const double lot = policy_.order_quantity;
    if (lot > 0 && below >= 0) order(day, (std::floor(below / lot) + 1) * lot);
    if (lot == 0 && below > 0) order(day, below);
}

void StockPoint::order(double day, double units) {
    const double arrival = supplier_(day, units);
    on_order_.push_back({on_order_.empty() ? arrival : std::max(arrival, on_order_.back().day), units});
    position_ += units;
}

void StockPoint::receive_next_delivery() {
    const double units = on_order_.front().units;
    on_order_.pop_front();
    // Stock that runs down to exactly nothing is not short, whatever the rounding says.
    const bool is_just_empty = std::abs(stock_) <= 1e-9 * (std::abs(policy_.reorder_point) + units);
    const double before = is_just_empty ? 0 : stock_;
    observed_.stock_before_deliveries.push_back(before);
    observed_.delivery_units.push_back(units);
    observed_.units_delivered += units;
    observed_.units_owed += std::clamp(-before, 0.0, units);
    stock_ += units;
    // With nothing on order the two are the same, which stops rounding from driving them apart.
    if (on_order_.empty()) stock_ = position_;
}

void StockPoint::count() {
    observed_.stock_counted += std::max(stock_, 0.0);
    observed_.stock_counts += 1;
}

}  // namespace entrepot::model::simulation
