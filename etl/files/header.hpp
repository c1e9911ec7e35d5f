#pragma once

#include <optional>
#include <vector>

#include "etl/files/findings.hpp"
#include "etl/files/rows.hpp"

namespace entrepot::etl::files {

/// Beside the column itself, a name that differs by a number is a copy, such as capacity_per_year_25, and is no slip.
[[nodiscard]] bool is_slip_beside(std::string_view name, std::string_view known);

/// Renaming a column keeps its figures, so the advice says what the known one holds unless only the spelling differs.
[[nodiscard]] std::string column_suggestion(std::string_view name, const model::ColumnSpec& known);

[[nodiscard]] bool is_empty_row(std::span<const Cell> cells);

/// How many of the table's columns a row names. The header is the row that names most.
[[nodiscard]] std::size_t count_column_names(std::span<const Cell> cells, const model::TableSpec& table);

[[nodiscard]] bool is_ignored(std::string_view name, const ReadOptions& options);

/// A column that is left out, and the first number seen in it.
struct DroppedColumn {
    std::size_t position = 0;
    std::string name;
    std::string number;
};

struct Header {
    std::vector<std::optional<std::size_t>> positions;  ///< in the file, of each of the catalog's columns
    std::vector<bool> named;                            ///< by position, up to the last column with a name
    std::size_t line = 0;
    std::vector<DroppedColumn> dropped;
};

/// Reports columns that are repeated, are required and missing, or may stand for a known one.
[[nodiscard]] Header read_header(std::size_t line, std::span<const Cell> cells, const model::TableSpec& table,
                                 const ReadOptions& options, Findings& findings);

/// Once all rows are read. Leaving out numbers may change the plan, where leaving out remarks does not.
void report_dropped(const Header& header, Findings& findings);

}  // namespace entrepot::etl::files
