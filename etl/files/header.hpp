#pragma once

#include <optional>
#include <vector>

#include "etl/files/table_part.hpp"

namespace entrepot::etl::files {

/// Beside the column itself, a name that differs by a number is a copy, such as capacity_per_year_25, and is no slip.
[[nodiscard]] bool is_slip_beside(std::string_view name, std::string_view known);

/// Renaming a column keeps its figures, so the advice says what the known one holds unless only the spelling differs.
[[nodiscard]] std::string column_suggestion(std::string_view name, const model::ColumnSpec& known);

[[nodiscard]] bool is_empty_row(std::span<const Cell> cells);

/// Trimmed, and empty past the end of the row.
[[nodiscard]] std::string_view text_at(std::span<const Cell> cells, std::size_t position);

struct HeaderRow {
    std::size_t index = 0;
    std::size_t names = 0;  ///< how many of the table's columns it names
};

/// The header is the first of the rows that name most columns. Usual names and the user's count as well as the
/// columns' own, unless a row has all the required ones.
[[nodiscard]] HeaderRow find_header_row(std::span<const HeldRow> rows, const model::TableSpec& table,
                                        const FileMapping& mapping = {});

[[nodiscard]] bool is_ignored(std::string_view name, const ReadOptions& options);

/// Where the values of one of the table's columns come from.
struct Binding {
    std::vector<std::size_t> positions;  ///< in the file; several if their cells are joined into one code
    std::string fixed;                   ///< the value of every row, if there is no position
    std::string name;                    ///< as the file has it
    Measure measure;
    bool is_mapped = false;

    [[nodiscard]] bool is_bound() const { return !positions.empty() || !fixed.empty(); }

    /// The result may point into `joined`.
    [[nodiscard]] Cell cell_in(std::span<const Cell> cells, std::string& joined) const;
};

/// A column that is left out, and the first number seen in it.
struct DroppedColumn {
    std::size_t position = 0;
    std::string name;
    std::string number;
};

struct Header {
    std::vector<Binding> columns;  ///< in the order of the table's
    std::vector<bool> named;       ///< by position, up to the last column with a name
    std::size_t line = 0;
    std::vector<DroppedColumn> dropped;
};

/// What is known of a file before its header is read.
struct HeaderContext {
    const model::TableSpec& table;    ///< it may have more columns than the part's table, after those
    std::span<const HeldRow> sample;  ///< the first rows below the header
    std::string_view kind;            ///< of the rows, by the name of their file
    const ReadOptions& options;
};

/// Says how each name was read. Reports columns that are repeated, are required and missing, or may stand for a known
/// one.
[[nodiscard]] Header read_header(const HeldRow& row, const HeaderContext& context, TablePart& part);

/// Tells a part what the headers of its columns say of their values.
void take_header(TablePart& part, std::span<const Binding> columns, std::size_t line);

/// Once all rows are read. Leaving out numbers may change the plan, where leaving out remarks does not.
void report_dropped(const Header& header, TablePart& part);

}  // namespace entrepot::etl::files
