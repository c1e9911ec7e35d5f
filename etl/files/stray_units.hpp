#pragma once

#include "etl/files/header.hpp"

// Units that a file names and that its figures would not be read in.

namespace entrepot::etl::files {

/// What a header says that the column cannot be converted from, such as "lb" for demand. Empty if there is nothing,
/// or if `ours`, the right side of its rule, names the unit.
[[nodiscard]] std::string stray_unit(std::string_view header, const model::ColumnSpec& column, std::string_view ours);

/// Doubts a row above the header that speaks of thousands, or of a unit that no column is read in.
void check_title_units(const HeldRow& title, const Header& header, TablePart& part);

/// Doubts the corner of a matrix that names another unit than its rule. A plain one takes the rule's place.
void check_corner_unit(const std::string& corner, const MapRule& rule, std::size_t line, TablePart& part);

}  // namespace entrepot::etl::files
