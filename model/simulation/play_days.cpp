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

Observations play_days(const Policy& policy, const Calendar& calendar, const std::function<double(int day)>& demand_on,
                       RandomStream& random) {
    // In the long run, every level between the reorder point and one order above it is as likely as any other.
    StockPoint stock_point(policy, policy.reorder_point + policy.order_quantity * (1 - random.uniform()));
    const bool is_watched = calendar.review_days == 0;
    for (int day = -calendar.warm_up_days; day < calendar.days; ++day) {
        if (day == 0) stock_point.observed() = {};
        if (is_watched || day % calendar.review_days == 0) stock_point.review(day);
        play_day(stock_point, policy, day, demand_on(day), is_watched, day + random.uniform());
    }
    return std::move(stock_point.observed());
}

}  // namespace entrepot::model::simulation
