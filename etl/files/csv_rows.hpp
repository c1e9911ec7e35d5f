#pragma once

#include "etl/files/rows.hpp"
#include "model/input/catalog.hpp"

namespace entrepot::etl::files {

struct CsvDialect {
    char delimiter = ',';
    bool has_sep_line = false;  ///< Excel's "sep=;" before the rows
};

/// The delimiter that the text declares, else the one that brings out most of the table's column names,
/// else the one that gives most rows of one width.
[[nodiscard]] CsvDialect find_dialect(std::string_view text, const model::TableSpec& table);

/// Throws Unreadable at a quote that would swallow the rows after it.
void read_csv_rows(std::string_view text, CsvDialect dialect, const RowSink& sink);

}  // namespace entrepot::etl::files
