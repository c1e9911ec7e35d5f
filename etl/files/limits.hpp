#pragma once

#include <cstddef>

namespace entrepot::etl::files {

/// Input past these sizes is refused before it can fill the memory. docs/files.md states them.
inline constexpr std::size_t megabyte = 1'000'000;
inline constexpr std::size_t most_csv_bytes = 1'000 * megabyte;
inline constexpr std::size_t most_workbook_bytes = 400 * megabyte;  ///< packed or unpacked
inline constexpr std::size_t most_tags_in_part = 40'000'000;        ///< each takes about 100 bytes once parsed
inline constexpr std::size_t most_rows = 20'000'000;
inline constexpr std::size_t most_columns = 16'384;     ///< as in Excel
inline constexpr std::size_t most_cell_bytes = 32'767;  ///< as in Excel

/// The header must be among the first so many rows that are not empty.
inline constexpr std::size_t header_search_rows = 50;

/// Of a file's problems in one column, only so many are listed. The rest are counted.
inline constexpr std::size_t most_problems_per_column = 200;

}  // namespace entrepot::etl::files
