#pragma once

#include <set>

#include "etl/scenario/scenario.hpp"

namespace entrepot::etl {

/// Makes one change, all or nothing, and throws BadChange if it cannot. Returns false if it had nothing to work on,
/// because every cell that it would multiply or add to is a blank with no value, such as an unlimited capacity.
[[nodiscard]] bool apply_change(model::Input& input, const Change& change);

/// The text of a cell that a change takes from one number to another. It is rounded to 15 digits as a spreadsheet
/// rounds, so that 10 x 1.1 is the 11 that someone would have typed.
[[nodiscard]] std::string calculated(double old, double result);

/// Whether the filter names only columns of the table, and matches a row.
[[nodiscard]] bool matches_any_row(const model::Input& input, std::string_view table, std::string_view filter);

/// The sites that a change to `sites` would reach. Throws BadChange.
[[nodiscard]] std::vector<std::string> sites_reached(const model::Input& input, const Change& change);

/// Those of them that have a size with a value of its own in that column.
[[nodiscard]] std::vector<std::string> sites_whose_sizes_override(const model::Input& input, const Change& change);

/// The prices that lanes take from their rates, and go on paying beside the one that a step sets.
[[nodiscard]] std::set<std::string_view> rate_prices_kept_beside(const model::Input& input, const Change& change);

}  // namespace entrepot::etl
