#pragma once

#include <filesystem>

#include "model/input/table.hpp"

namespace entrepot::etl::files {

/// Of the files written.
using Paths = std::vector<std::filesystem::path>;

/// A CSV file for each table that has rows, which read_input reads back without loss. An empty table gets a file only
/// if every network needs it, or if the folder has one already, whose rows must not come back.
Paths write_input_folder(const model::Input& input, const std::filesystem::path& folder);

/// A sheet for every table, after a guide to the columns. read_input reads it back without loss.
Paths write_input_workbook(const model::Input& input, const std::filesystem::path& file);

[[nodiscard]] bool is_workbook_name(const std::filesystem::path& path);

/// A workbook if the path ends in .xlsx, else a folder.
Paths write_input(const model::Input& input, const std::filesystem::path& path);

}  // namespace entrepot::etl::files
