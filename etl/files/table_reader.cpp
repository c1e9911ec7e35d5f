#include "etl/files/table_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "etl/files/limits.hpp"
#include "etl/files/names.hpp"
#include "etl/files/text.hpp"

namespace entrepot::etl::files {
namespace {

std::string_view text_at(std::span<const Cell> cells, std::optional<std::size_t> position) {
    return position && *position < cells.size() ? trim(cells[*position].text) : "";
}

/// Whether two neighbours could be one number that an unquoted comma has split.
bool has_split_number(std::span<const Cell> cells) {
    return std::adjacent_find(cells.begin(), cells.end(), [](const Cell& left, const Cell& right) {
               return !left.text.empty() && is_digit(left.text.back()) && !right.text.empty() &&
                      is_digit(right.text.front());
           }) != cells.end();
}

bool reads_as_number(std::string_view text) {
    // Most remarks have no digit, and this spares them the full reading.
    return std::ranges::any_of(text, is_digit) &&
           read_number(trim(text), {.type = model::ValueType::number}).fault.empty();
}

std::string no_header(const model::TableSpec& table) {
    return fmt::format("has no header: none of its first {} rows names columns such as {} and {}", header_search_rows,
                       table.columns[0].name, table.columns[1].name);
}

}  // namespace

std::vector<Cell> TableReader::HeldRow::cells() const {
    std::vector<Cell> cells;
    cells.reserve(texts.size());
    for (const auto& [text, kind] : texts) cells.push_back({text, kind});
    return cells;
}

TableReader::TableReader(std::string file, char delimiter, model::Table& table, const ReadOptions& options)
    : delimiter_(delimiter),
      table_(table),
      options_(options),
      findings_(std::move(file), table),
      values_(table, delimiter, findings_) {}

void TableReader::read(const std::function<void(const RowSink&)>& give_rows) {
    try {
        give_rows([this](std::size_t line, std::span<const Cell> cells) { add_row(line, cells); });
        if (header_.positions.empty() && !held_.empty()) find_header();
        if (!header_.positions.empty()) return report_dropped(header_, findings_);
        // A failed export leaves an empty file. An empty sheet is one that someone had no use for.
        if (delimiter_ != sheet_delimiter) throw Unreadable("is empty; a table with no rows still needs its header");
        findings_.at_line(model::Severity::warning, 0, "is empty, and is read as a table with no rows");
    } catch (const Unreadable& fault) {
        findings_.at_line(model::Severity::error, fault.line(), fault.what());
        findings_.mark_incomplete();
    }
}

void TableReader::add_row(std::size_t line, std::span<const Cell> cells) {
    if (is_empty_row(cells)) return;
    if (!header_.positions.empty()) return add_data(line, cells);
    HeldRow& held = held_.emplace_back(HeldRow{line});
    for (const Cell& cell : cells) held.texts.emplace_back(cell.text, cell.kind);
    if (held_.size() == header_search_rows) find_header();
}

void TableReader::find_header() {
    std::vector<std::size_t> names;
    for (const HeldRow& row : held_) names.push_back(count_column_names(row.cells(), table_.spec()));
    const std::size_t at = std::max_element(names.begin(), names.end()) - names.begin();
    if (names[at] == 0) throw Unreadable(no_header(table_.spec()));
    header_ = read_header(held_[at].line, held_[at].cells(), table_.spec(), options_, findings_);

    // Some programs end each row with a delimiter, but not the header.
    const auto narrower = [](const HeldRow& a, const HeldRow& b) { return a.texts.size() < b.texts.size(); };
    const auto narrowest = std::min_element(held_.begin() + at + 1, held_.end(), narrower);
    usual_width_ = held_[at].texts.size();
    if (held_.size() > at + 2) usual_width_ = std::max(usual_width_, narrowest->texts.size());

    for (std::size_t index = 0; index < held_.size(); ++index) {
        if (index < at) check_title(held_[index].line, held_[index].cells());
        if (index > at) add_data(held_[index].line, held_[index].cells());
    }
    held_.clear();
}

/// Sorting a sheet together with its header leaves data above the header, which must not pass for a title.
void TableReader::check_title(std::size_t line, std::span<const Cell> cells) {
    std::size_t filled = 0;
    std::size_t fitting = 0;
    for (std::size_t column = 0; column < header_.positions.size(); ++column) {
        const model::ColumnSpec& spec = table_.spec().columns[column];
        const std::string_view text = text_at(cells, header_.positions[column]);
        if (text.empty() && spec.required()) return;
        if (text.empty()) continue;
        ++filled;
        if (spec.type == model::ValueType::keyword && read_word(text, spec)) ++fitting;
        if (spec.type == model::ValueType::number && read_number(text, spec).fault.empty()) ++fitting;
    }
    if (fitting > 0) {
        findings_.at_line(model::Severity::error, line, "looks like data, but is above the header; move or remove it");
    } else if (filled > 1) {
        findings_.doubt_line(line, "is above the header, and is left out");
    }
}

void TableReader::check_width(std::size_t line, std::span<const Cell> cells) {
    const std::size_t named = header_.named.size();
    const bool csv = delimiter_ != sheet_delimiter;
    const bool spills = cells.size() > named && !is_empty_row(cells.subspan(named));
    if (csv && (spills || (delimiter_ == ',' && cells.size() > usual_width_ && has_split_number(cells)))) {
        findings_.at_line(model::Severity::error, line,
                          fmt::format("has {} values, but the header names {} columns; put quotes around a value that "
                                      "holds the delimiter",
                                      cells.size(), named));
        return;
    }
    if (csv && cells.size() < named && !std::exchange(has_short_row_, true)) {
        findings_.at_line(model::Severity::warning, line,
                          "has fewer values than the header; here and in rows like it, the last columns are blank");
    }
    for (std::size_t position = 0; position < cells.size(); ++position) {
        if ((position < named && header_.named[position]) || trim(cells[position].text).empty()) continue;
        if (!unnamed_columns_.insert(position).second) continue;
        const std::string message = fmt::format("column {} has no name, so its values, such as \"{}\", are left out",
                                                position + 1, excerpt(cells[position].text));
        // Programs that number their rows do so in a first column with no name.
        if (position > 0 && reads_as_number(cells[position].text)) {
            findings_.doubt_line(line, message);
        } else {
            findings_.at_line(model::Severity::warning, line, message);
        }
    }
}

/// A site may be called Total, so the row must also lack something that every row of data has.
bool TableReader::is_total(std::span<const Cell> cells) const {
    bool lacking = false;
    for (std::size_t column = 0; column < header_.positions.size(); ++column) {
        lacking =
            lacking || (table_.spec().columns[column].required() && text_at(cells, header_.positions[column]).empty());
    }
    return lacking && std::any_of(cells.begin(), cells.end(), [](const Cell& cell) {
               const std::string word = name_key(cell.text);
               return word == "total" || word == "totals" || word == "grandtotal" || word == "sum";
           });
}

void TableReader::add_data(std::size_t line, std::span<const Cell> cells) {
    check_width(line, cells);
    const auto& positions = header_.positions;
    if (std::all_of(positions.begin(), positions.end(), [&](auto at) { return text_at(cells, at).empty(); })) return;
    if (is_total(cells)) {
        return findings_.at_line(model::Severity::error, line, "looks like a row of totals; remove it");
    }
    if (table_.size() == most_rows) throw Unreadable(fmt::format("has more than {} rows", most_rows), line);
    for (DroppedColumn& dropped : header_.dropped) {
        const std::string_view text = text_at(cells, dropped.position);
        if (dropped.number.empty() && reads_as_number(text)) dropped.number = text;
    }
    const std::size_t row = table_.add_row();
    findings_.note_row(line);
    for (std::size_t column = 0; column < positions.size(); ++column) {
        const std::size_t position = positions[column].value_or(cells.size());
        if (position < cells.size()) values_.read(row, column, cells[position]);
    }
}

}  // namespace entrepot::etl::files
