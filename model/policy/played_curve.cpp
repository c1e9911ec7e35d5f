#include "model/policy/played_curve.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace entrepot::model::policy {

std::vector<Order> place_orders(const StockTerms& stock, const DemandPath& path, double opening) {
    std::vector<Order> orders;
    if (stock.review_days > path.days()) return orders;
    const int period = static_cast<int>(stock.review_days);
    const int reviews = path.days() / period;
    double covered = opening;  // the demand at which the position reaches the reorder point
    const auto is_due = [&](int review) { return path.by_day(review * period) >= covered; };
    for (int review = 1; review <= reviews; ++review) {
        // Orders may be years apart, so reviews are passed over in strides.
        for (int stride = 1; !is_due(review);) {
            const int ahead = std::min(review + stride, reviews);
            if (review == reviews) return orders;
            if (stride == 1 || !is_due(ahead)) {
                review = ahead;
                stride *= 2;
            } else {
                stride = 1;
            }
        }
        const double below = path.by_day(review * period) - covered;
        orders.push_back({review * period, stock.order_quantity * (std::floor(below / stock.order_quantity) + 1)});
        covered += orders.back().units;
    }
    return orders;
}

void PlayedCurve::add(const DemandPath& path, double order_quantity, double opening, std::span<const Order> orders,
                      int looks) {
    double received = opening;
    double highest_position = opening;
    for (const Order& order : orders) {
        if (order.arrival >= path.days()) break;
        deliveries_.push_back({received - path.by_time(order.arrival), order.units});
        received += order.units;
        delivered_ += order.units;
        highest_position = std::max(highest_position, received - path.by_day(order.day));
    }
    // With no delivery there is no telling.
    const double room = received > opening ? std::max(0.0, order_quantity - highest_position) : 0;

    // One look in each of equal spans of time. Steps of the golden ratio keep them from falling in with any cycle.
    received = opening;
    auto next = orders.begin();
    double within = 0.5 + plays_++ * std::numbers::sqrt2;
    double share_of_room = 0.5;
    for (int look = 0; look < looks; ++look) {
        within += std::numbers::phi;
        within -= static_cast<int>(within);
        const double time = std::min((look + within) / looks, 1 - 1e-12) * path.days();
        for (; next != orders.end() && next->arrival <= time; ++next) received += next->units;
        share_of_room += std::numbers::sqrt2;
        share_of_room -= static_cast<int>(share_of_room);
        net_stocks_.push_back(received + share_of_room * room - path.by_time(time));
    }
}

double PlayedCurve::service_level(double reorder_point) const {
    const auto clear =
        std::ranges::count_if(deliveries_, [&](const Delivery& each) { return each.found + reorder_point >= 0; });
    return static_cast<double>(clear) / static_cast<double>(deliveries_.size());
}

double PlayedCurve::fill_rate(double reorder_point) const {
    // Each unit that is not shipped at once is shipped from the delivery that it waits for.
    double late = 0;
    for (const Delivery& each : deliveries_) late += std::clamp(-each.found - reorder_point, 0.0, each.units);
    return std::max(0.0, 1 - late / delivered_);
}

double PlayedCurve::average_stock(double reorder_point) const {
    double on_hand = 0;
    for (const double net : net_stocks_) on_hand += std::max(0.0, net + reorder_point);
    return on_hand / static_cast<double>(net_stocks_.size());
}

double PlayedCurve::units_per_order() const {
    return delivered_ / static_cast<double>(deliveries_.size());
}

}  // namespace entrepot::model::policy
