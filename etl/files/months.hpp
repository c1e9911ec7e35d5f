#pragma once

#include "etl/files/table_part.hpp"

namespace entrepot::etl::files {

/// "2027-03" for Mar-27, March 2027, 2027-03, 3/2027 or a date in it, and "0000-03" for a month with no year.
[[nodiscard]] std::optional<std::string> read_month(std::string_view heading);

/// "month", "week" or "quarter", for a label of read_month or of those in weeks.hpp.
[[nodiscard]] std::string_view span_of(std::string_view label);

/// Throws Unreadable unless each of those labels follows its neighbour.
void check_months(const std::vector<std::string>& months, const std::vector<std::string>& headings, std::size_t line);

/// Customer, product, month and quantity: the cells of demand that has months, weeks or quarters across the top.
[[nodiscard]] const model::TableSpec& monthly_demand_columns();

/// Adds a part of demand with the mean and the deviation of the months. As periods, each month or quarter of the year
/// gets a row of periods and its own demand too.
void summarise_months(TablePart& monthly, double days_per_year, bool as_periods, TableParts& parts);

}  // namespace entrepot::etl::files
