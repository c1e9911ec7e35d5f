#include "etl/files/across.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "etl/files/months.hpp"
#include "etl/files/names.hpp"
#include "etl/files/stray_units.hpp"
#include "etl/files/text.hpp"
#include "etl/files/usual_names.hpp"
#include "etl/files/weeks.hpp"

namespace entrepot::etl::files {
namespace {

bool is_summary(std::string_view heading) {
    std::string key = name_key(heading);
    std::erase_if(key, is_digit);
    return says_total(key) || is_among(key, " average avg mean fy ytd yeartotal annualtotal ");
}

/// What people put in a matrix where there is nothing.
bool is_dash(std::string_view text) {
    return is_among(ascii_lower(text), " - -- – — x n/a na ");
}

/// The columns of the table that a heading names, by a rule or by itself.
std::vector<Claim> claims_with_rules(std::string_view heading, const TablePart& part) {
    for (const MapRule* rule : part.mapping.rules) {
        if (!heading.empty() && name_key(rule->theirs) == name_key(heading))
            return claims_of(rule->ours, part.table.spec());
    }
    return claims_of(heading, part.table.spec());
}

bool names_column(const HeldRow& row, std::string_view column, const TablePart& part) {
    return std::ranges::any_of(row.texts, [&](const auto& cell) {
        return std::ranges::any_of(claims_with_rules(cell.first, part), [&](const Claim& claim) {
            return part.table.spec().columns[claim.column].name == column;
        });
    });
}

/// Whether a heading among codes is a column like those of any table.
bool is_no_code(std::string_view heading, const TablePart& part) {
    const auto is_ruled = [&](const MapRule* rule) { return name_key(rule->theirs) == name_key(heading); };
    if (heading.empty() || std::ranges::any_of(part.mapping.rules, is_ruled)) return true;
    return !is_digit(heading.front()) &&
           (!claims_of(heading, part.table.spec()).empty() || !claims_of(heading, *model::find_table("sites")).empty());
}

bool holds_only_words(std::span<const HeldRow> rows, std::size_t position) {
    bool any = false;
    for (const HeldRow& row : rows) {
        const std::string_view text = position < row.texts.size() ? trim(row.texts[position].first) : "";
        if (text.empty() || is_dash(text)) continue;
        if (!is_letter(text.front()) || read_number(text, {.type = model::ValueType::number}).fault.empty())
            return false;
        any = true;
    }
    return any;
}

std::string_view column_down_the_side(std::string_view label_column) {
    return label_column == "destination" ? "origin" : label_column == "product" ? "customer" : "product";
}

std::string_view table_of_labels(std::string_view column) {
    return column == "product" ? "items" : "sites";
}

/// What the labels may be, given the columns that the header does name.
std::vector<std::string_view> possible_labels(const HeldRow& header, const TablePart& part) {
    const auto names = [&](std::string_view column) { return names_column(header, column, part); };
    if (part.is_of("lanes")) {
        if (names("origin") && names("destination")) return {};
        return {"destination"};
    }
    if (!part.is_of("demand")) return {};
    const bool has_own_mean =
        std::ranges::any_of(header.texts, [](auto& cell) { return name_key(cell.first) == "meanperday"; });
    std::vector<std::string_view> labels;
    if (!has_own_mean) labels.emplace_back("month");
    if (!names("product")) labels.emplace_back("product");
    if (!names("customer")) labels.emplace_back("customer");
    return labels;
}

/// The month, week or quarter of each heading, or an empty text. Quarters among months or weeks are their subtotals.
std::vector<std::string> spans_of_time(const HeldRow& row, const TablePart& part, const KnownCodes& codes) {
    const bool names_product = names_column(row, "product", part);
    const bool names_customer = names_column(row, "customer", part);
    std::vector<std::string> months;
    std::vector<std::string> headings;
    for (const auto& cell : row.texts) {
        const std::string text(unguard_text(trim(cell.first)));
        months.push_back(read_month(text).value_or(""));
        // W1 and Q2 are likely codes too.
        const bool is_code = (!names_product && codes.has_in_any_case("items", text)) ||
                             (!names_customer && codes.has_in_any_case("sites", text));
        headings.push_back(is_code ? "" : text);
    }
    if (!names_product && !names_customer) return months;
    if (auto weeks = read_dated_weeks(headings); !weeks.empty()) return weeks;
    if (std::ranges::count(months, std::string()) + 1 < std::ssize(months)) return months;
    if (auto weeks = read_numbered_weeks(headings); !weeks.empty()) return weeks;
    if (auto quarters = read_quarters(headings); !quarters.empty()) return quarters;
    return months;
}

}  // namespace

Across::Across(std::span<const HeldRow> rows, std::size_t index, std::string_view label_column, const TablePart& part,
               const KnownCodes& codes)
    : header_index_(index), line_(rows[index].line), label_column_(label_column) {
    const HeldRow& row = rows[index];
    const bool has_months = label_column == "month";
    const std::vector<std::string> spans =
        has_months ? spans_of_time(row, part, codes) : std::vector<std::string>(row.texts.size());
    for (std::size_t position = 0; position < row.texts.size(); ++position) {
        const std::string text(unguard_text(trim(row.texts[position].first)));
        if (!text.empty()) width_ = position + 1;
        const std::string& span = spans[position];
        const bool is_code = !has_months && codes.has_in_any_case(table_of_labels(label_column), text);
        // The first cell is the corner, unless the codes of the rows are named further on.
        if (!span.empty() ||
            (is_code && (position > 0 || names_column(row, column_down_the_side(label_column), part)))) {
            ++recognised_;
            labels_.push_back({position, span.empty() ? text : span, text});
        } else if (position > 0 && is_summary(text)) {
            left_out_.push_back(fmt::format("the column \"{}\"", excerpt(text)));
        } else if (position == 0 || has_months || is_no_code(text, part) ||
                   holds_only_words(rows.subspan(index + 1), position)) {
            keys_.push_back({position, text});
        } else {
            labels_.push_back({position, text});  // it will be reported as an unknown code
        }
    }
}

/// A row of an ordinary table has a code or two as well. But the next row has codes under them, or the rest are
/// figures.
bool Across::is_header(std::span<const HeldRow> rows, const KnownCodes& codes) const {
    if (label_column_ == "month") return recognised_ > 1;
    if (recognised_ == 0 || 2 * recognised_ < labels_.size()) return false;
    const std::vector<Cell> next =
        header_index_ + 1 < rows.size() ? rows[header_index_ + 1].cells() : std::vector<Cell>();
    return std::ranges::none_of(labels_, [&](const Heading& label) {
        const std::string_view below = text_at(next, label.position);
        const bool is_figure =
            model::parse_number(label.text) && !codes.has(table_of_labels(label_column_), label.text);
        return (is_figure && recognised_ == 1) ||
               (!model::parse_number(below) && codes.has(table_of_labels(label_column_), below));
    });
}

std::optional<Across> Across::find(std::span<const HeldRow> rows, HeaderRow named, const TablePart& part,
                                   const KnownCodes& codes) {
    const std::vector<std::string_view> possible = possible_labels(rows[named.index], part);
    const std::size_t end = named.names < 2 ? rows.size() : named.index + 1;
    for (std::size_t index = 0; index < end; ++index) {
        for (const std::string_view label_column : possible) {
            Across across(rows, index, label_column, part, codes);
            if (across.is_header(rows, codes)) return across;
        }
    }
    return std::nullopt;
}

TablePart& Across::prepare(TablePart& part, TableParts& parts) {
    if (label_column_ == "month") {
        std::vector<std::string> months;
        std::vector<std::string> headings;
        for (const Heading& label : labels_) {
            months.push_back(label.text);
            headings.push_back(label.written);
        }
        check_months(months, headings, line_);
        cells_name_ = "quantity";
        return add_part_beside(parts, part, monthly_demand_columns());
    }
    const bool is_lanes = label_column_ == "destination";
    part.is_matrix = true;
    const std::string corner_text = !keys_.empty() && keys_[0].position == 0 ? keys_[0].text : "";
    // The corner of a matrix may say anything. Which way its lanes run is found from the kinds of its sites.
    const std::string_view row_column = column_down_the_side(label_column_);
    const auto names = [&](const Heading& key, std::string_view column) {
        return names_column(HeldRow(0, std::array{Cell{key.text}}), column, part);
    };
    if (std::ranges::none_of(keys_, [&](const Heading& key) { return names(key, row_column); })) {
        auto corner = std::ranges::find_if(keys_, [&](const Heading& key) { return names(key, label_column_); });
        part.has_destinations_down = corner != keys_.end();
        if (corner == keys_.end()) corner = std::ranges::find(keys_, labels_.front().position - 1, &Heading::position);
        if (corner != keys_.end()) corner->text = row_column;
    }

    const model::TableSpec& table = part.table.spec();
    std::erase_if(part.mapping.rules, [&](const MapRule* rule) {
        return rule->theirs == matrix_cells && rule->file.empty() && claims_of(rule->ours, table).empty() &&
               !claims_of(rule->ours, *model::find_table(is_lanes ? "demand" : "lanes")).empty();
    });
    if (const auto rules = part.mapping.rules_for(matrix_cells); !rules.empty()) {
        check_corner_unit(corner_text, *rules[0], line_, part);
        return part;
    }
    const std::string_view choices =
        is_lanes ? "cost_per_unit, cost_per_tonne, cost_per_cwt, cost_per_shipment, km, miles, days or hours"
                 : "mean_per_day, mean_per_week, mean_per_month, mean_per_year or std_per_day";
    part.mapping.offer(matrix_cells, "", choices);
    throw Unreadable(fmt::format("has {}s across the top; say what its cells are with {}, where WHAT is {}",
                                 label_column_, part.mapping.flag(matrix_cells, "WHAT"), choices),
                     line_);
}

HeldRow Across::header() const {
    std::vector<Cell> cells;
    cells.reserve(keys_.size() + 2);
    for (const Heading& key : keys_) cells.push_back({key.text});
    cells.insert(cells.end(), {{label_column_}, {cells_name_}});
    return {line_, cells};
}

std::vector<Cell> Across::record(std::span<const Cell> cells, const Heading& label) const {
    const auto cell_at = [&](std::size_t position) { return position < cells.size() ? cells[position] : Cell{}; };
    std::vector<Cell> values;
    values.reserve(keys_.size() + 2);
    for (const Heading& key : keys_) values.push_back(cell_at(key.position));
    values.insert(values.end(), {{label.text}, cell_at(label.position)});
    return values;
}

std::vector<HeldRow> Across::sample(std::span<const HeldRow> rows) const {
    std::vector<HeldRow> records;
    for (const HeldRow& row : rows) records.emplace_back(row.line, record(row.cells(), labels_.back()));
    return records;
}

bool Across::looks_like_data(std::span<const Cell> cells) const {
    return !text_at(cells, 0).empty() && std::ranges::any_of(labels_, [&](const Heading& label) {
        return read_number(text_at(cells, label.position), {.type = model::ValueType::number}).fault.empty();
    });
}

void Across::unfold(std::size_t line, std::span<const Cell> cells, const KnownCodes& codes, const RowSink& sink) {
    for (const Heading& key : keys_) {
        const std::string_view text = text_at(cells, key.position);
        if (!says_total(text) || codes.has("sites", text) || codes.has("items", text)) continue;
        return left_out_.push_back(fmt::format("the row \"{}\"", excerpt(text)));
    }
    for (const Heading& label : labels_) {
        const std::string_view text = text_at(cells, label.position);
        const bool dash = !text.empty() && !is_digit(text.front()) && is_dash(text);
        dashes_ += dash ? 1 : 0;
        const bool is_month = label_column_ == "month";
        if (!is_month && (dash || text.empty())) continue;
        std::vector<Cell> values = record(cells, label);
        if (dash) values.back() = {"0"};
        sink(line, values);
    }
}

void Across::report(TablePart& part) const {
    const std::string_view noun = label_column_ == "destination" ? "site"
                                  : label_column_ == "month"     ? span_of(labels_.front().text)
                                                                 : label_column_;
    std::string message = fmt::format("has {} across the top", count_of(labels_.size(), noun));
    if (dashes_ > 0)
        message += fmt::format("; a dash, x or n/a is read as {} in {}", label_column_ == "month" ? "0" : "a blank",
                               count_of(dashes_, "cell"));
    constexpr std::size_t most_named = 5;
    const auto named = std::span(left_out_).first(std::min(left_out_.size(), most_named));
    if (!named.empty()) message += fmt::format("; left out as totals: {}", fmt::join(named, ", "));
    part.findings.note(line_, message);
}

}  // namespace entrepot::etl::files
