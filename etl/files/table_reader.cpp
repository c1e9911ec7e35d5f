#include "etl/files/table_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "etl/files/lane_parts.hpp"
#include "etl/files/limits.hpp"
#include "etl/files/line_columns.hpp"
#include "etl/files/names.hpp"
#include "etl/files/stray_units.hpp"
#include "etl/files/text.hpp"
#include "etl/files/usual_names.hpp"

namespace entrepot::etl::files {
namespace {

/// Of a column that comes from the file.
std::string_view text_of(std::span<const Cell> cells, const Binding& binding) {
    return binding.positions.empty() ? "" : text_at(cells, binding.positions[0]);
}

/// Whether two neighbours could be one number that an unquoted comma has split.
bool has_split_number(std::span<const Cell> cells) {
    return std::adjacent_find(cells.begin(), cells.end(), [](const Cell& left, const Cell& right) {
               return !left.text.empty() && is_digit(left.text.back()) && !right.text.empty() &&
                      is_digit(right.text.front());
           }) != cells.end();
}

/// A table that was copied from a Markdown page often brings these lines along.
bool is_code_fence(std::span<const Cell> cells) {
    return trim(cells.front().text).starts_with("```") && is_empty_row(cells.subspan(1));
}

bool reads_as_number(std::string_view text, Conversions& conversions) {
    // Most remarks have no digit, and this spares them the full reading.
    if (std::ranges::none_of(text, is_digit)) return false;
    if (text.ends_with('%')) text.remove_suffix(1);
    const auto split = conversions.split(text);
    return read_number(split ? split->figures : trim(text), {.type = model::ValueType::number}).fault.empty();
}

std::string no_header(const model::TableSpec& table, const FileMapping& mapping) {
    return fmt::format("has no header: none of its first {} rows names columns such as {} and {}. Name one with {}",
                       header_search_rows, table.columns[0].name, table.columns[1].name,
                       mapping.flag("HEADER", table.columns[0].name));
}

}  // namespace

void TableReader::read(const std::function<void(const RowSink&)>& give_rows) {
    try {
        give_rows([this](std::size_t line, std::span<const Cell> cells) { add_row(line, cells); });
        if (header_.columns.empty() && !held_.empty()) find_header();
        if (!header_.columns.empty()) return finish();
        // A failed export leaves an empty file. An empty sheet is one that someone had no use for.
        if (part_->delimiter != sheet_delimiter)
            throw Unreadable("is empty; a table with no rows still needs its header");
        part_->findings.at_line(model::Severity::warning, 0, "is empty, and is read as a table with no rows");
    } catch (const Unreadable& fault) {
        part_->findings.at_line(model::Severity::error, fault.line(), fault.what());
        part_->findings.mark_incomplete();
    }
}

void TableReader::finish() {
    report_dropped(header_, *part_);
    remarks_.report(part_->findings);
    if (across_) across_->report(*part_);
    if (details_) reading_.line_details.push_back(std::move(*details_));
    for (std::size_t column = 0; column < part_->table.spec().columns.size() && !part_->table.empty(); ++column) {
        part_->values.note_currency(read_wording(header_.columns[column].name).currency, 0, column);
    }
}

void TableReader::add_row(std::size_t line, std::span<const Cell> cells) {
    if (is_empty_row(cells)) return;
    if (is_code_fence(cells)) return part_->findings.note(line, "is a Markdown fence (```), and is left out");
    if (!header_.columns.empty()) return add_data(line, cells);
    held_.emplace_back(line, cells);
    if (held_.size() == header_search_rows) find_header();
}

void TableReader::find_header() {
    const HeaderRow named = find_header_row(held_, part_->table.spec(), part_->mapping);
    across_ = Across::find(held_, named, *part_, reading_.codes);
    if (!across_ && named.names == 0) throw Unreadable(no_header(part_->table.spec(), part_->mapping));
    const std::size_t at = across_ ? across_->header_index() : named.index;
    const auto below = std::span(held_).subspan(at + 1);
    if (across_) {
        part_ = &across_->prepare(*part_, reading_.parts);
        bind(across_->header(), across_->sample(below));
        named_.assign(across_->width(), true);
    } else {
        bind(held_[at], below);
        named_ = header_.named;
    }

    // Some programs end each row with a delimiter, but not the header.
    const auto narrower = [](const HeldRow& a, const HeldRow& b) { return a.texts.size() < b.texts.size(); };
    usual_width_ = held_[at].texts.size();
    if (below.size() > 1)
        usual_width_ = std::max(usual_width_, std::ranges::min_element(below, narrower)->texts.size());

    for (std::size_t index = 0; index < held_.size(); ++index) {
        if (index < at) check_title(held_[index].line, held_[index].cells());
        if (index < at) check_title_units(held_[index], header_, *part_);
        if (index > at) add_data(held_[index].line, held_[index].cells());
    }
    held_.clear();
}

void TableReader::bind(const HeldRow& header, std::span<const HeldRow> sample) {
    const model::TableSpec& own = part_->table.spec();
    const bool is_orders = part_->is_of("orders");
    const bool is_lanes = part_->is_of("lanes") && !across_;
    const model::TableSpec& columns = is_orders ? order_line_columns() : is_lanes ? lane_columns() : own;
    header_ = read_header(header, {columns, sample, kind_, reading_.options}, *part_);
    take_header(*part_, header_.columns, header.line);
    const auto more = std::span(header_.columns).subspan(own.columns.size());
    if (is_lanes && std::ranges::any_of(more, &Binding::is_bound)) {
        part_->lane_rates = &add_part_beside(reading_.parts, *part_, lane_rate_columns());
        take_header(*part_->lane_rates, more, header.line);
    }
    if (is_orders || own.name == "demand") remarks_ = LineRemarks(header_, reading_.options);
    if (is_orders && reading_.options.add_missing && !part_->findings.incomplete())
        details_.emplace(*part_, header_, reading_.parts, reading_.codes);
}

/// Sorting a sheet together with its header leaves data above the header, which must not pass for a title.
void TableReader::check_title(std::size_t line, std::span<const Cell> cells) {
    std::size_t filled = 0;
    std::size_t fitting = across_ && across_->looks_like_data(cells) ? 1 : 0;
    for (std::size_t column = 0; !across_ && column < part_->table.spec().columns.size(); ++column) {
        const model::ColumnSpec& spec = part_->table.spec().columns[column];
        const Binding& binding = header_.columns[column];
        const std::string_view text = text_of(cells, binding);
        if (text.empty() && spec.required() && !binding.positions.empty()) return;
        if (text.empty()) continue;
        ++filled;
        if (spec.type == model::ValueType::keyword && (read_word(text, spec) || usual_keyword(text, spec))) ++fitting;
        if (spec.type == model::ValueType::number && reads_as_number(text, part_->values.conversions())) ++fitting;
        if (spec.type == model::ValueType::number && read_number(text, spec).fault.empty()) ++fitting;
    }
    if (fitting > 0) {
        part_->findings.at_line(model::Severity::error, line,
                                "looks like data, but is above the header; move or remove it");
    } else if (filled > 1) {
        part_->findings.doubt_line(line, "is above the header, and is left out");
    }
}

void TableReader::check_width(std::size_t line, std::span<const Cell> cells) {
    const std::size_t named = named_.size();
    const bool csv = part_->delimiter != sheet_delimiter;
    const bool spills = cells.size() > named && !is_empty_row(cells.subspan(named));
    if (csv && (spills || (part_->delimiter == ',' && cells.size() > usual_width_ && has_split_number(cells)))) {
        part_->findings.at_line(
            model::Severity::error, line,
            fmt::format("has {} values, but the header names {} columns; put quotes around a value that "
                        "holds the delimiter",
                        cells.size(), named));
        return;
    }
    // With its kind from elsewhere, a line of text at the foot of a report would pass for a site or an item.
    const auto kind = csv && cells.size() == 1 && named > 1 ? part_->table.spec().find("kind") : std::nullopt;
    if (kind && !header_.columns[*kind].fixed.empty()) {
        return part_->findings.at_line(
            model::Severity::error, line,
            "has only one value; remove the line if it is a remark, or give it its other columns");
    }
    if (csv && cells.size() < named && !std::exchange(has_short_row_, true)) {
        part_->findings.at_line(
            model::Severity::warning, line,
            "has fewer values than the header; here and in rows like it, the last columns are blank");
    }
    for (std::size_t position = 0; position < cells.size(); ++position) {
        if ((position < named && named_[position]) || trim(cells[position].text).empty()) continue;
        if (!unnamed_columns_.insert(position).second) continue;
        const std::string message = fmt::format("column {} has no name, so its values, such as \"{}\", are left out",
                                                position + 1, excerpt(cells[position].text));
        // Programs that number their rows do so in a first column with no name.
        if (position > 0 && reads_as_number(cells[position].text, part_->values.conversions())) {
            part_->findings.doubt_line(line, message);
        } else {
            part_->findings.at_line(model::Severity::warning, line, message);
        }
    }
}

/// A site may be called Total, so the row must also lack something that every row of data has. Where the kind is
/// not the row's own, a code is all that it has.
bool TableReader::is_total(std::span<const Cell> cells) const {
    // A period needs nothing but a name, so the sum of the weights would pass for one.
    if (part_->is_of("periods") && says_total(text_of(cells, header_.columns[0]))) return true;
    bool lacking = false;
    for (std::size_t column = 0; column < part_->table.spec().columns.size(); ++column) {
        const model::ColumnSpec& spec = part_->table.spec().columns[column];
        const Binding& binding = header_.columns[column];
        if (spec.name == "kind" && !binding.fixed.empty() && says_total(text_of(cells, header_.columns[0])))
            return true;
        lacking = lacking || (spec.required() && !binding.positions.empty() && text_of(cells, binding).empty());
    }
    return lacking && std::ranges::any_of(cells, [](const Cell& cell) { return says_total(cell.text); });
}

void TableReader::add_data(std::size_t line, std::span<const Cell> cells) {
    check_width(line, cells);
    if (!across_) return add_record(line, cells);
    across_->unfold(line, cells, reading_.codes,
                    [this](std::size_t same_line, std::span<const Cell> record) { add_record(same_line, record); });
}

void TableReader::add_record(std::size_t line, std::span<const Cell> cells) {
    model::Table& table = part_->table;
    const auto columns = std::span(header_.columns).first(table.spec().columns.size());
    if (std::ranges::all_of(columns, [&](const Binding& binding) { return text_of(cells, binding).empty(); })) return;
    if (is_total(cells)) {
        return part_->findings.at_line(model::Severity::error, line, "looks like a row of totals; remove it");
    }
    if (table.size() == most_rows) throw Unreadable(fmt::format("has more than {} rows", most_rows), line);
    for (DroppedColumn& dropped : header_.dropped) {
        const std::string_view text = text_at(cells, dropped.position);
        // A column of codes or addresses would be tried in vain a million times.
        const bool is_tried = table.size() < 1000 || (!text.empty() && !is_letter(text.front()));
        if (dropped.number.empty() && is_tried && reads_as_number(text, part_->values.conversions()))
            dropped.number = text;
    }
    const std::size_t row = add_values(*part_, columns, line, cells);
    if (part_->lane_rates != nullptr)
        add_values(*part_->lane_rates, std::span(header_.columns).subspan(columns.size()), line, cells);
    if (details_) details_->read(line, cells, row);
    remarks_.read(line, cells);
}

std::size_t TableReader::add_values(TablePart& part, std::span<const Binding> columns, std::size_t line,
                                    std::span<const Cell> cells) {
    const std::size_t row = part.table.add_row();
    part.findings.note_row(line);
    for (std::size_t column = 0; column < columns.size(); ++column) {
        if (columns[column].is_bound()) part.values.read(row, column, columns[column].cell_in(cells, joined_));
    }
    return row;
}

}  // namespace entrepot::etl::files
