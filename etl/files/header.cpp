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

/// A name that may stand for a known column is an error: the plan would change without its values.
/// Returns whether it was one.
bool report_unknown(std::size_t line, std::string_view name, const model::TableSpec& table, const Header& header,
                    Findings& findings) {
    std::vector<std::string_view> suspects;
    for (std::size_t column = 0; column < table.columns.size(); ++column) {
        const std::string_view candidate = table.columns[column].name;
        if (name_key(candidate) == name_key(name)) {
            findings.at_line(model::Severity::error, line, "is in the header twice", candidate);
            return true;
        }
        // Many headers have the word "name", and no plan depends on that column.
        const bool alike = candidate == "name" ? is_misspelling(name, candidate) : looks_like(name, candidate);
        if (header.positions[column] ? is_slip_beside(name, candidate) : alike) suspects.push_back(candidate);
    }
    if (suspects.empty()) return false;
    const model::ColumnSpec& meant = table.columns[table.find(nearest_name(name, suspects)).value_or(0)];
    findings.at_line(model::Severity::error, line,
                     fmt::format("is not a known column; {} If not, leave it out with --ignore \"{}\"",
                                 column_suggestion(name, meant), excerpt(name)),
                     name);
    return true;
}

}  // namespace

bool is_slip_beside(std::string_view name, std::string_view known) {
    constexpr std::size_t shortest = 8;  // "site" and "size" are both words
    return known.size() >= shortest && is_misspelling(name, known) &&
           std::ranges::count_if(plain_forms(name), is_digit) == std::ranges::count_if(known, is_digit);
}

std::string column_suggestion(std::string_view name, const model::ColumnSpec& known) {
    if (has_other_unit(name, known.name)) {
        return fmt::format("if it stands for {} ({}), convert its figures before you rename it.", known.name,
                           known.meaning);
    }
    if (has_same_words(name, known.name)) return fmt::format("did you mean {}?", known.name);
    return fmt::format("if it is {} ({}), rename it.", known.name, known.meaning);
}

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
    Header header{find_columns(cells, table), {}, line};
    for (std::size_t position = 0; position < cells.size(); ++position) {
        const std::string_view name = trim(cells[position].text);
        if (name.empty()) continue;
        header.named.resize(position + 1);
        header.named[position] = true;
        const bool known = std::count(header.positions.begin(), header.positions.end(), position) > 0;
        if (known || is_ignored(name, options) || report_unknown(line, name, table, header, findings)) continue;
        header.dropped.push_back({position, std::string(name)});
    }
    for (std::size_t column = 0; column < table.columns.size(); ++column) {
        if (header.positions[column] || !table.columns[column].required()) continue;
        findings.at_line(model::Severity::error, line, "is required, but the header has no such column",
                         table.columns[column].name);
        findings.mark_incomplete();
    }
    return header;
}

void report_dropped(const Header& header, Findings& findings) {
    for (const auto& [position, name, number] : header.dropped) {
        if (number.empty()) {
            findings.at_line(model::Severity::warning, header.line, "is not a known column and is left out", name);
            continue;
        }
        findings.doubt_line(
            header.line,
            fmt::format("is not a known column and is left out, so the plan is made without its numbers, "
                        "such as {}. Convert them to a known column, or give --ignore \"{}\"",
                        excerpt(number), excerpt(name)),
            name);
    }
}

}  // namespace entrepot::etl::files
