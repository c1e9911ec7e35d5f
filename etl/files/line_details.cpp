#include "etl/files/line_details.hpp"

#include <fmt/core.h>

#include "etl/files/line_columns.hpp"
#include "etl/files/postcodes.hpp"

namespace entrepot::etl::files {
namespace {

constexpr std::uint32_t listed_already = std::numeric_limits<std::uint32_t>::max();

// Where every line has its own price, remembering them all would cost more than it saves.
constexpr std::size_t most_texts_kept = 100'000;

LineGroups groups_for(const model::TableSpec& spec, const TablePart& orders, const Header& header, TableParts& parts) {
    LineGroups groups{&add_part_beside(parts, orders, spec)};
    for (const model::ColumnSpec& column : spec.columns)
        groups.columns.push_back(header.columns[order_line_columns().find(column.name).value_or(0)]);
    take_header(*groups.part, groups.columns, header.line);
    return groups;
}

}  // namespace

LineDetails::LineDetails(TablePart& orders, const Header& header, TableParts& parts, const KnownCodes& listed)
    : orders_(&orders),
      header_line_(header.line),
      listed_(&listed),
      customers_(groups_for(line_customer_columns(), orders, header, parts)),
      products_(groups_for(line_product_columns(), orders, header, parts)) {}

void LineDetails::read(std::size_t line, std::span<const Cell> cells, std::size_t order_row) {
    text_.clear();
    add(customers_, line, cells, order_row);
    // The figure of a line says nothing of a unit without the line's quantity.
    text_ = orders_->table.cell(order_row, "quantity");
    add(products_, line, cells, order_row);
}

void LineDetails::add(LineGroups& groups, std::size_t line, std::span<const Cell> cells, std::size_t order_row) {
    for (const Binding& binding : groups.columns) {
        if (!binding.positions.empty()) text_.append(1, '\0').append(binding.cell_in(cells, joined_).text);
    }
    if (const auto same = groups.row_by_text.find(text_); same != groups.row_by_text.end()) {
        if (same->second != listed_already) ++groups.lines[same->second];
        return;
    }
    TablePart& part = *groups.part;
    const model::ColumnSpec& key = part.table.spec().columns[0];
    const std::string_view code = orders_->table.cell(order_row, key.name);
    const bool is_wanted = !code.empty() && !listed_->has(key.refers_to, code);
    if (groups.row_by_text.size() < most_texts_kept)
        groups.row_by_text.emplace(text_, is_wanted ? part.table.size() : listed_already);
    if (!is_wanted) return;
    const std::size_t row = part.table.add_row();
    groups.lines.push_back(1);
    groups.orders.push_back(order_row);
    part.findings.note_row(line);
    part.table.set(row, 0, code);
    for (std::size_t column = 1; column < groups.columns.size(); ++column) {
        if (groups.columns[column].is_bound())
            part.values.read(row, column, groups.columns[column].cell_in(cells, joined_));
    }
}

void assume_pounds(const LineDetails& details) {
    if (!is_all_in_united_states(details.customers().part->table)) return;
    TablePart& part = *details.products().part;
    const Measure pounds = read_wording("lb").measure;
    for (std::size_t column = 0; column < part.table.spec().columns.size(); ++column) {
        const model::ColumnSpec& spec = part.table.spec().columns[column];
        if (!spec.name.ends_with("weight_kg") || !part.values.conversions().assume(column, pounds)) continue;
        const std::string& header = details.products().columns[column].name;
        part.findings.doubt_line(
            details.header_line(),
            fmt::format("has no unit, and is taken as pounds, since all the lines go to the United States. Freight "
                        "depends on it; give {}",
                        part.mapping.flag_with_choices(header, {name_in(spec, pounds), std::string(spec.name)})),
            header);
    }
}

}  // namespace entrepot::etl::files
