#include "etl/files/header.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "etl/files/names.hpp"
#include "etl/files/text.hpp"

namespace entrepot::etl::files {
namespace {

/// The first position of each of the table's columns.
std::vector<std::optional<std::size_t>> find_columns(std::span<const Cell> cells, const model::TableSpec& table) {
    std::vector<std::string> keys;
    for (const Cell& cell : cells) keys.push_back(name_key(cell.text));
    std::vector<std::optional<std::size_t>> positions;
    for (const model::ColumnSpec& column : table.columns) {
        const auto found = std::find(keys.begin(), keys.end(), name_key(column.name));
        positions.push_back(found == keys.end() ? std::nullopt : std::optional<std::size_t>(found - keys.begin()));
    }
    return positions;
}

/// Beside the column itself, a name that differs by a number is a copy, such as capacity_per_year_25, and is no slip.
bool is_slip_beside(std::string_view name, std::string_view known) {
    constexpr std::size_t shortest = 8;  // "site" and "size" are both words
    return known.size() >= shortest && is_misspelling(name, known) &&
           std::ranges::count_if(plain_forms(name), is_digit) == std::ranges::count_if(known, is_digit);
}

/// A name that may stand for a known column is an error: the plan would change without its values.
void report_unknown(std::size_t line, std::string_view name, const model::TableSpec& table, const Header& header,
                    Findings& findings) {
    std::vector<std::string_view> known;
    std::vector<std::string_view> suspects;
    for (std::size_t column = 0; column < table.columns.size(); ++column) {
        const std::string_view candidate = table.columns[column].name;
        known.push_back(candidate);
        if (name_key(candidate) == name_key(name)) {
            findings.at_line(model::Severity::error, line, "is in the header twice", candidate);
            return;
        }
        // Many headers have the word "name", and no plan depends on that column.
        const bool alike = candidate == "name" ? is_misspelling(name, candidate) : looks_like(name, candidate);
        if (header.positions[column] ? is_slip_beside(name, candidate) : alike) suspects.push_back(candidate);
    }
    if (suspects.empty()) {
        findings.at_line(model::Severity::warning, line,
                         fmt::format("is not a known column and is left out; the nearest known one is {}",
                                     nearest_name(name, known)),
                         name);
    } else {
        findings.at_line(
            model::Severity::error, line,
            fmt::format("is not a known column; did you mean {}? If not, leave it out with --ignore \"{}\"",
                        nearest_name(name, suspects), excerpt(name)),
            name);
    }
}

}  // namespace

bool is_empty_row(std::span<const Cell> cells) {
    return std::all_of(cells.begin(), cells.end(), [](const Cell& cell) { return trim(cell.text).empty(); });
}

std::size_t count_column_names(std::span<const Cell> cells, const model::TableSpec& table) {
    const auto positions = find_columns(cells, table);
    return positions.size() - std::count(positions.begin(), positions.end(), std::nullopt);
}

bool is_ignored(std::string_view name, const ReadOptions& options) {
    return std::any_of(options.ignored.begin(), options.ignored.end(),
                       [&](const std::string& ignored) { return name_key(ignored) == name_key(name); });
}

Header read_header(std::size_t line, std::span<const Cell> cells, const model::TableSpec& table,
                   const ReadOptions& options, Findings& findings) {
    Header header{find_columns(cells, table), {}};
    for (std::size_t position = 0; position < cells.size(); ++position) {
        const std::string_view name = trim(cells[position].text);
        if (name.empty()) continue;
        header.named.resize(position + 1);
        header.named[position] = true;
        const bool known = std::count(header.positions.begin(), header.positions.end(), position) > 0;
        if (!known && !is_ignored(name, options)) report_unknown(line, name, table, header, findings);
    }
    for (std::size_t column = 0; column < table.columns.size(); ++column) {
        if (header.positions[column] || !table.columns[column].required()) continue;
        findings.at_line(model::Severity::error, line, "is required, but the header has no such column",
                         table.columns[column].name);
        findings.mark_incomplete();
    }
    return header;
}

}  // namespace entrepot::etl::files
