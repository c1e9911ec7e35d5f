#pragma once

#include "etl/scenario/scenario.hpp"

namespace entrepot::etl {

/// Makes one change, all or nothing, and throws BadChange if it cannot. Returns false if it had nothing to work on,
/// because every cell that it would multiply or add to is a blank with no value, such as an unlimited capacity.
[[nodiscard]] bool apply_change(model::Input& input, const Change& change);

/// Whether the filter names only columns of the table, and matches a row.
[[nodiscard]] bool matches_any_row(const model::Input& input, std::string_view table, std::string_view filter);

/// The sites that a change to `sites` would reach, and that have a size with a value of its own in that column.
[[nodiscard]] std::vector<std::string> sites_whose_sizes_override(const model::Input& input, const Change& change);

}  // namespace entrepot::etl
