#include "etl/scenario/cell_values.hpp"

#include <algorithm>

#include "etl/scenario/filter.hpp"
#include "model/input/assemble.hpp"

namespace entrepot::etl {

const model::ColumnSpec& cell_spec(const model::Table& table, std::size_t row, std::size_t column) {
    const model::ColumnSpec& spec = table.spec().columns[column];
    if (table.spec().name != "settings" || spec.name != "value") return spec;
    const model::ColumnSpec* setting = model::find_setting(table.cell(row, "setting"));
    return setting != nullptr ? *setting : spec;
}

bool holds_numbers(const model::ColumnSpec& spec) {
    return spec.type == model::ValueType::number || spec.type == model::ValueType::integer;
}

std::optional<double> parse_share(std::string_view text) {
    text = trimmed(text);
    if (text.starts_with('+')) text.remove_prefix(1);
    if (!text.ends_with('%')) return model::parse_number(text);
    // Moving the point keeps 99.9% exactly the number that 0.999 is.
    return model::parse_number(std::string(trimmed(text.substr(0, text.size() - 1))) + "e-2");
}

std::string stored_spelling(const model::ColumnSpec& spec, std::string_view text) {
    if (spec.type == model::ValueType::text) return std::string(text);
    const std::string word = plain_name(text);
    if (spec.type == model::ValueType::boolean) {
        if (const auto yes = model::parse_yes_no(word)) return *yes ? "true" : "false";
    }
    for (const std::string_view keyword : spec.keywords) {
        if (plain_name(keyword) == word) return std::string(keyword);
    }
    if (holds_numbers(spec)) {
        // 5% of money or days is more likely a mistake than 0.05.
        const bool is_share = spec.range.most <= 1 || spec.name == "holding_rate";
        const auto number = is_share || !word.ends_with('%') ? parse_share(text) : std::nullopt;
        if (number) return model::format_number(*number);
    }
    return std::string(text);
}

std::string CellValues::at(const model::Table& table, std::size_t row, std::size_t column) {
    const std::string_view text = table.cell(row, column);
    if (!text.empty()) return std::string(text);

    // The catalog gives a default either as the value itself or in words.
    const model::ColumnSpec& spec = cell_spec(table, row, column);
    const bool is_keyword = std::ranges::find(spec.keywords, spec.when_blank) != spec.keywords.end();
    if (is_keyword || spec.type == model::ValueType::boolean || model::parse_number(spec.when_blank)) {
        return std::string(spec.when_blank);
    }
    if (spec.name == "name") return std::string(table.cell(row, std::size_t{0}));
    if (table.spec().name == "items") return item_default(table.cell(row, "item"), spec.name);
    if (table.spec().name == "stocking") return stocking_default(table, row, spec.name);
    return "";
}

std::string CellValues::item_default(std::string_view item, std::string_view column) {
    const auto id = network().find_item(item);
    if (!id || network().item(*id).kind != model::ItemKind::product) return "";
    if (column == "abc_class") return {network().item(*id).abc_class};
    return column == "service_level" ? model::format_number(network().item(*id).service_level) : "";
}

std::string CellValues::stocking_default(const model::Table& table, std::size_t row, std::string_view column) {
    const auto warehouse = network().find_site(table.cell(row, "warehouse"));
    const auto product = network().find_item(table.cell(row, "product"));
    if (!warehouse || !product) return "";
    const model::Stocking stocking = network().stocking(*warehouse, *product);
    if (column == "order_cost") return model::format_number(stocking.order_cost);
    if (column == "holding_cost_per_year") return model::format_number(stocking.holding_cost_per_year);
    if (column == "service_level") return model::format_number(stocking.service_level);
    return column == "lead_days" ? model::format_number(stocking.lead_days) : "";
}

const model::Network& CellValues::network() {
    if (network_) return *network_;
    for (const model::Problem& problem : model::validate(input_)) {
        if (problem.severity != model::Severity::error) continue;
        throw BadChange("step", "needs the default of a blank cell, and the input is not valid before this step: " +
                                    model::describe(problem));
    }
    return network_.emplace(model::assemble(input_));
}

}  // namespace entrepot::etl
