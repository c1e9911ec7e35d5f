#include "etl/planning/simulation/shelf.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace entrepot::etl::planning::simulation {

double Shelf::next_delivery_day() const {
    return on_order_.empty() ? std::numeric_limits<double>::infinity() : on_order_.front().day;
}

void Shelf::sell(double units) {
    stock_ -= units;
    position_ -= units;
}

void Shelf::review(double day) {
    const double below = -units_above_reorder_point();
    const double lot = policy_.order_quantity;
    if (lot > 0 && below >= 0) order(day, (std::floor(below / lot) + 1) * lot);
    if (lot == 0 && below > 0) order(day, below);
}

void Shelf::order(double day, double units) {
    on_order_.push_back({day + policy_.lead_days, units});
    position_ += units;
}

void Shelf::receive_next_delivery() {
    const double units = on_order_.front().units;
    on_order_.pop_front();
    // Stock that runs down to exactly nothing is not short, whatever the rounding says.
    const bool is_just_empty = std::abs(stock_) <= 1e-9 * (policy_.reorder_point + units);
    const double before = is_just_empty ? 0 : stock_;
    tally_.stock_before_deliveries.push_back(before);
    tally_.units_delivered += units;
    tally_.units_owed += std::clamp(-before, 0.0, units);
    stock_ += units;
    // With nothing on order the two are the same, which stops rounding from driving them apart.
    if (on_order_.empty()) stock_ = position_;
}

void Shelf::count() {
    tally_.stock_counted += std::max(stock_, 0.0);
    tally_.stock_counts += 1;
}

}  // namespace entrepot::etl::planning::simulation
