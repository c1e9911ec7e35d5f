#pragma once

#include "etl/input/source.hpp"
#include "model/input/input_error.hpp"

namespace entrepot::etl {

/// The order lines that count towards daily demand.
struct OrderHistory {
    std::string first_day;  ///< YYYY-MM-DD
    std::string last_day;
    int days = 0;
    /// A SELECT of (customer, product, order_date, quantity): a row for each day with lines, which are added up.
    /// A day's quantity is negative if its returns are larger than its orders.
    std::string daily_sql;
    std::string silent_after;  ///< where the history seems to end, if a few stray dates have moved the window past it
};

/// The history in the window that the settings give, by their rule for returns. Nothing if there are no order lines.
/// Throws model::InputError if those settings, or lines with no date, leave the window unclear.
[[nodiscard]] std::optional<OrderHistory> find_order_history(db::Connection& connection, const InputSource& source,
                                                             const model::Table& settings);

/// Adds a demand row for each customer and product of the history that has none, and says what is wrong with it.
[[nodiscard]] std::vector<model::Problem> add_demand_from_orders(db::Connection& connection,
                                                                 const OrderHistory& history, model::Input& input);

}  // namespace entrepot::etl
