#pragma once

#include <map>

#include "model/input/months.hpp"
#include "model/input/problem.hpp"
#include "model/input/table.hpp"
#include "model/policy/history.hpp"

// Demand from the order lines of some months. A history's last day is given as YYYY-MM-DD.
namespace entrepot::etl {

/// The month of each of a history's days, from 0. Empty if the last day is no date.
[[nodiscard]] std::vector<int> months_of_days(int days, std::string_view last_day);

/// The days that fall in these months, one after another. A demand with no line in them stays, with no days.
[[nodiscard]] model::policy::History history_in_months(const model::policy::History& history, std::string_view last_day,
                                                       model::Months months);

/// The history with each season of the periods brought to the mean of all days, product by product. What season or
/// trend it still shows, the periods do not cover.
[[nodiscard]] model::policy::History without_seasons(model::policy::History history, std::string_view last_day,
                                                     const model::Table& periods);

/// Gives each row of demand that was worked out from order lines the mean and the deviation of these days.
void put_demand_from_history(const model::policy::History& history, model::Table& demand);

/// Adds a period_demand row for each period with months and each demand that order lines give, unless it has one.
/// `before` is the input before the run's scenario, whose changes to demand are made to these rows too, as to any
/// demand from orders. Returns what is wrong or doubtful in the months.
[[nodiscard]] std::vector<model::Problem> add_season_demand(const model::policy::History& history,
                                                            std::string_view last_day, const model::Input& before,
                                                            const std::string& scenario, model::Input& input);

/// Writes out what the periods with months rest on, so that a recorded input needs no calendar and no order lines:
/// their weights, and orders_window_end if there is a history.
void settle_seasons(const model::policy::History& history, std::string_view last_day, model::Input& input);

/// The customer and the product of a row of demand or period_demand.
[[nodiscard]] std::pair<std::string, std::string> demand_key(const model::Table& table, std::size_t row);

[[nodiscard]] std::map<std::pair<std::string, std::string>, std::size_t> demand_rows(const model::Table& demand);

}  // namespace entrepot::etl
