#pragma once

#include <list>

#include "etl/files/values.hpp"

namespace entrepot::etl::files {

/// The rows that one file or sheet gives to a table, with what was found in reading them.
struct TablePart {
    TablePart(std::string file, char cell_delimiter, const model::TableSpec& spec, FileMapping file_mapping)
        : delimiter(cell_delimiter),
          mapping(std::move(file_mapping)),
          table(spec),
          findings(std::move(file), table),
          values(table, delimiter, findings, mapping) {}
    TablePart(const TablePart&) = delete;
    TablePart& operator=(const TablePart&) = delete;

    /// False also for rows that are only a step on the way to that table, such as a month's demand.
    [[nodiscard]] bool is_of(std::string_view name) const { return &table.spec() == model::find_table(name); }

    char delimiter;
    FileMapping mapping;
    model::Table table;
    Findings findings;
    ValueReader values;
    TablePart* lane_rates = nullptr;  ///< with a row for each of these lanes, if they have prices per kilometre
    bool is_matrix = false;
    bool has_destinations_down = false;  ///< by the corner of the matrix
    bool is_made_from_lines = false;
    bool lacks_mode = false;
    bool has_zip_codes = false;  ///< by their header
    std::vector<bool> left_out;  ///< by row; empty if no row is
};

/// The parts point into themselves, so they must not move.
using TableParts = std::list<TablePart>;

/// Adds a part that comes from the same file as another.
inline TablePart& add_part_beside(TableParts& parts, const TablePart& other, const model::TableSpec& spec) {
    return parts.emplace_back(other.findings.file(), other.delimiter, spec, other.mapping);
}

}  // namespace entrepot::etl::files
