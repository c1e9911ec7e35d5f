#pragma once

#include "etl/input/source.hpp"
#include "model/input/input_error.hpp"
#include "model/policy/history.hpp"

namespace entrepot::etl {

/// A demand that loses much of its orders to returns which answer none of them.
struct ErasedDemand {
    std::string customer;
    std::string product;
    double ordered = 0;
    double returned = 0;
};

/// The order lines that count towards daily demand.
struct OrderHistory {
    std::string first_day;  ///< YYYY-MM-DD
    std::string last_day;
    int days = 0;
    /// A SELECT of (customer, product, order_date, quantity): a row for each day with lines, which are added up.
    /// Returns are taken off the orders that they answer, so no quantity is negative.
    std::string daily_sql;
    std::vector<model::Problem> stray_dates;  ///< doubts about dates that are far from all others
    bool is_chosen = false;                   ///< whether a setting gives the window's length or end
    std::string outside_sql;                  ///< counts the lines outside the window; empty if there are none
    std::vector<ErasedDemand> erased;
};

/// The history in the window that the settings give, by their rule for returns. Nothing if there are no order lines.
/// Throws model::InputError if those settings, or lines with no date, leave the window unclear.
[[nodiscard]] std::optional<OrderHistory> find_order_history(db::Connection& connection, const InputSource& source,
                                                             const model::Table& settings);

/// Whether two settings tables turn order lines into the same demand.
[[nodiscard]] bool same_order_settings(const model::Table& one, const model::Table& other);

/// Adds a demand row for each customer and product of the history that has none, and says what is wrong with it.
/// Keeps the days of each demand for the policies, unless its own row is over twice or under half what they come to.
[[nodiscard]] std::vector<model::Problem> add_demand_from_orders(db::Connection& connection,
                                                                 const OrderHistory& history, model::Input& input,
                                                                 model::policy::History& days);

}  // namespace entrepot::etl
