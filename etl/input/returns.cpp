#include "etl/input/returns.hpp"

#include <algorithm>

namespace entrepot::etl {

Cancellations match_returns(std::vector<OrderLine> lines, int window_days) {
    // A day's orders come before its returns, and its largest return first.
    std::ranges::sort(lines, {},
                      [](const OrderLine& line) { return std::tuple(line.day, line.quantity < 0, line.quantity); });
    const auto in_window = [&](int day) { return day >= 0 && day < window_days; };
    Cancellations result;
    std::map<int, double> left;
    const auto cancel = [&](int day, double units) {
        left[day] -= units;
        if (in_window(day)) result.by_day.emplace(day, units);
    };

    std::map<double, std::vector<int>> days_by_quantity;
    std::vector<OrderLine> other_returns;
    for (const auto& [day, quantity] : lines) {
        std::vector<int>& days = days_by_quantity[std::abs(quantity)];
        if (quantity >= 0) {
            days.push_back(day);
            left[day] += quantity;
            if (in_window(day)) result.ordered += quantity;
        } else if (days.empty() || in_window(days.back()) != in_window(day)) {
            // Equal quantities may be chance, which must not move demand into or out of the window.
            other_returns.push_back({day, -quantity});
        } else {
            cancel(days.back(), -quantity);
            days.pop_back();
        }
    }
    for (const OrderLine& back : other_returns) {
        const auto order = std::find_if(std::make_reverse_iterator(left.upper_bound(back.day)), left.rend(),
                                        [&](const auto& day) { return day.second >= back.quantity * (1 - 1e-12); });
        if (order != left.rend()) {
            cancel(order->first, back.quantity);
        } else if (in_window(back.day)) {
            result.unanswered += back.quantity;
        }
    }
    for (const auto& [day, units] : left) result.standing += in_window(day) ? units : 0;
    return result;
}

}  // namespace entrepot::etl
