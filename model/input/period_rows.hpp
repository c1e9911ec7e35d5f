#pragma once

#include "model/input/months.hpp"
#include "model/input/problem.hpp"
#include "model/input/table.hpp"

// The rows of the periods table, apart from the networks that they make.
namespace entrepot::model {

inline constexpr std::size_t most_periods = 60;

/// None if the cell is blank or wrong.
[[nodiscard]] Months period_months(const Table& periods, std::size_t row);

/// As given, or else the days of its months, or else 1.
[[nodiscard]] double period_weight(const Table& periods, std::size_t row);

/// Whether some period has this scenario.
[[nodiscard]] bool is_scenario_of_a_period(const Table& periods, std::string_view scenario);

/// Errors in the periods' years, months and scenarios' names. It is a part of model::validate.
[[nodiscard]] std::vector<Problem> check_period_rows(const Input& input);

/// Doubts about years whose seasons leave months out, or whose weights do not fit the months.
[[nodiscard]] std::vector<Problem> doubtful_seasons(const Table& periods);

}  // namespace entrepot::model
