#include <algorithm>

#include "model/simulation/play.hpp"

namespace entrepot::model::simulation {
namespace {

/// More orders than this in one day go out as fewer, larger ones.
constexpr double most_orders_a_day = 64;

/// Sells a day's units at an even pace, stopping for each delivery, for the day's count and, if the stock is watched
/// all the time, for each order.
void play_day(StockPoint& stock_point, const Policy& policy, double day, double units, bool is_watched,
              double count_at) {
    const double end = day + 1;
    const double never = end + 1;
    for (double now = day; now < end || stock_point.next_delivery_day() <= now;) {
        const double order_at =
            is_watched && units > 0 ? now + std::max(stock_point.units_above_reorder_point(), 0.0) / units : never;
        const double next = std::min({end, order_at, count_at, stock_point.next_delivery_day()});
        stock_point.sell(units * (next - now));
        now = next;
        if (now == order_at) {
            stock_point.order(now, std::max(policy.order_quantity, units / most_orders_a_day));
        } else if (now == count_at) {
            stock_point.count();
            count_at = never;
        } else if (now == stock_point.next_delivery_day()) {
            stock_point.receive_next_delivery();
        }
    }
}

}  // namespace

Observations play_days(const Policy& policy, const Course& course, const Supplier& supplier) {
    StockPoint stock_point(policy, course.opening_stock, supplier);
    const bool is_watched = policy.review_days == 0;
    const auto review_if_due = [&](int day) {
        if (is_watched || (day - course.review_day) % policy.review_days == 0) stock_point.review(day);
    };
    int day = -course.warm_up_days;
    for (const auto& [units, count_at] : course.days) {
        if (day == 0) stock_point.observed() = {};
        review_if_due(day);
        play_day(stock_point, policy, day, units, is_watched, day + count_at);
        ++day;
    }
    // This order comes too late to matter here, but it is part of a hub's last day.
    review_if_due(day);
    return std::move(stock_point.observed());
}

}  // namespace entrepot::model::simulation
