#pragma once

#include <gtest/gtest.h>

#include <map>

#include "etl/files/read.hpp"
#include "tests/support/files.hpp"

namespace entrepot::etl::files {

/// Contents by file name.
using FileSet = std::map<std::string, std::string>;

/// Two warehouses, two customers and one product, as a program would write them.
[[nodiscard]] FileSet small_network();

/// Writes the small network, with these files in place of its own or beside them.
void write_network(const std::filesystem::path& folder, const FileSet& changes = {});

/// One line for each problem, starting with "error: " or "warning: ".
[[nodiscard]] std::string listing(const ReadResult& result);

/// A column's cells, joined by |.
[[nodiscard]] std::string column_of(const model::Input& input, std::string_view table, std::string_view column);

/// Every cell, with each number in its shortest spelling.
[[nodiscard]] std::string dump(const model::Input& input);

/// Reads the small network with changes.
[[nodiscard]] ReadResult read_with(const FileSet& changes, const ReadOptions& options = {});

/// Reads a folder that has these files and no others.
[[nodiscard]] ReadResult read_only(const FileSet& files, const ReadOptions& options = {});

void write_zip(const std::filesystem::path& path, const FileSet& parts);

/// The parts of a workbook with customers C1, C2 and 00123 and product F1, and a third sheet with this XML inside.
/// Style 1 is a date, style 2 is 00000 and style 3 is money. The shared strings are C1, F1 and C2.
[[nodiscard]] FileSet workbook_parts(const std::string& sheet, const std::string& name = "demand");

/// A row of inline strings.
[[nodiscard]] std::string text_row(const std::vector<std::string>& texts);

}  // namespace entrepot::etl::files
