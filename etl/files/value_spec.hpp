#pragma once

#include "model/input/table.hpp"

namespace entrepot::etl::files {

/// What a cell holds. That is its column's spec, but the value of a setting or of a scenario change takes the spec
/// of what its row names, so the cells before it must be set.
[[nodiscard]] const model::ColumnSpec& value_spec(const model::Table& table, std::size_t row, std::size_t column);

/// The catalog's spelling of a setting's name, or of the column that a scenario changes. Other text is returned as it
/// is.
[[nodiscard]] std::string_view catalog_spelling(const model::Table& table, std::size_t row, std::size_t column,
                                                std::string_view text);

}  // namespace entrepot::etl::files
