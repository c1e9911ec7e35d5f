#include <algorithm>

#include "etl/planning/simulation/play.hpp"

namespace entrepot::etl::planning::simulation {
namespace {

/// More orders than this in one day go out as fewer, larger ones.
constexpr double most_orders_a_day = 64;

/// Sells a day's units at an even pace, stopping for each delivery, for the day's count and, if the stock is watched
/// all the time, for each order.
void play_day(Shelf& shelf, const Policy& policy, double day, double units, bool is_watched, double count_at) {
    const double end = day + 1;
    const double never = end + 1;
    for (double now = day; now < end || shelf.next_delivery_day() <= now;) {
        const double order_at =
            is_watched && units > 0 ? now + std::max(shelf.units_above_reorder_point(), 0.0) / units : never;
        const double next = std::min({end, order_at, count_at, shelf.next_delivery_day()});
        shelf.sell(units * (next - now));
        now = next;
        if (now == order_at) {
            shelf.order(now, std::max(policy.order_quantity, units / most_orders_a_day));
        } else if (now == count_at) {
            shelf.count();
            count_at = never;
        } else if (now == shelf.next_delivery_day()) {
            shelf.receive_next_delivery();
        }
    }
}

}  // namespace

Tally play_days(const Policy& policy, const Calendar& calendar, const std::function<double(int day)>& demand_on,
                Dice& dice) {
    // In the long run, every level between the reorder point and one order above it is as likely as any other.
    Shelf shelf(policy, policy.reorder_point + policy.order_quantity * (1 - dice.uniform()));
    const bool is_watched = calendar.review_days == 0;
    for (int day = -calendar.warm_up_days; day < calendar.days; ++day) {
        if (day == 0) shelf.tally() = {};
        if (is_watched || day % calendar.review_days == 0) shelf.review(day);
        play_day(shelf, policy, day, demand_on(day), is_watched, day + dice.uniform());
    }
    return std::move(shelf.tally());
}

}  // namespace entrepot::etl::planning::simulation
