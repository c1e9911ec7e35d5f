#pragma once

#include <span>

#include "model/input/problem.hpp"

namespace entrepot::etl {

/// A day that has orders.
struct OrderDate {
    std::string date;  ///< YYYY-MM-DD
    int day = 0;       ///< counted from the window's first
    double lines = 0;
};

/// The window, and which of its ends follow the dates of the orders rather than a setting.
struct WindowEnds {
    int days = 0;
    bool start_follows_orders = true;
    bool end_follows_orders = true;
};

/// A doubt if a few lines are dated long after all the others, and one if a few are dated long before.
/// The dates are in order, and none is after the window.
[[nodiscard]] std::vector<model::Problem> stray_date_warnings(std::span<const OrderDate> dates, WindowEnds window);

}  // namespace entrepot::etl
