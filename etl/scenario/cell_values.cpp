#include "etl/scenario/cell_values.hpp"

#include <algorithm>

#include "etl/scenario/filter.hpp"
#include "model/input/assemble.hpp"
#include "model/input/period_rows.hpp"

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

    const model::ColumnSpec& spec = cell_spec(table, row, column);
    if (table.spec().name == "lanes") {
        const auto taken = taken_from_rate(table, row);
        if (const auto found = taken.find(spec.name); found != taken.end()) return model::format_number(found->second);
    }
    if (spec.name == "exists_today") {
        const auto site = network().find_site(table.cell(row, "site"));
        return site && network().site(*site).exists_today ? "true" : "false";
    }

    // The catalog gives a default either as the value itself or in words.
    const bool is_keyword = std::ranges::find(spec.keywords, spec.when_blank) != spec.keywords.end();
    if (is_keyword || spec.type == model::ValueType::boolean || model::parse_number(spec.when_blank)) {
        return std::string(spec.when_blank);
    }
    if (spec.name == "name") return std::string(table.cell(row, std::size_t{0}));
    if (spec.name == "weight") return model::format_number(model::period_weight(table, row));
    if (spec.name == "unserved_cost_per_unit") return unserved_default(table, row);
    if (table.spec().name == "site_sizes") return size_default(table, row, spec.name);
    if (table.spec().name == "items") return item_default(table.cell(row, "item"), spec.name);
    if (table.spec().name == "stocking") return stocking_default(table, row, spec.name);
    return "";
}

std::map<std::string_view, double> CellValues::taken_from_rate(const model::Table& lanes, std::size_t row) {
    if (input_["rates"].empty() || model::lane_has_price(lanes, row)) return {};
    const auto origin = network().find_site(lanes.cell(row, "origin"));
    const auto destination = network().find_site(lanes.cell(row, "destination"));
    const auto mode = network().find_mode(lanes.cell(row, "mode"));
    if (!origin || !destination || !mode) return {};
    const auto trip = model::rated_trip(lanes, row, {*origin, *destination, *mode}, network().records());
    if (!trip) return {};
    const model::ShipmentTerms shipments = trip->rate.shipments_at(trip->km);
    std::map<std::string_view, double> values{{"cost_per_unit", 0},
                                              {"cost_per_tonne", trip->rate.cost_per_tonne_at(trip->km)},
                                              {"transit_days", trip->rate.days_at(trip->km)},
                                              {"transit_days_std", trip->rate.days_std},
                                              {"distance_km", trip->km},
                                              {"cost_per_shipment", shipments.cost_per_shipment},
                                              {"min_charge", shipments.min_charge},
                                              {"max_shipment_kg", shipments.max_shipment_kg},
                                              {"co2_kg_per_tonne", trip->km * trip->rate.co2_kg_per_tonne_km}};
    std::erase_if(values, [&](const auto& value) {
        return value.second == model::unlimited || !lanes.cell(row, value.first).empty();
    });
    return values;
}

std::string CellValues::size_default(const model::Table& table, std::size_t row, std::string_view column) {
    using model::SiteSize;
    static const std::map<std::string_view, double SiteSize::*> fields{
        {"fixed_cost_per_year", &SiteSize::fixed_cost_per_year},
        {"handling_cost_per_unit", &SiteSize::handling_cost_per_unit},
        {"capacity_per_year", &SiteSize::capacity_per_year},
        {"min_per_year", &SiteSize::min_per_year},
        {"storage_m3", &SiteSize::storage_m3},
        {"opening_cost", &SiteSize::opening_cost}};
    const auto site = network().find_site(table.cell(row, "site"));
    if (!site || !fields.contains(column)) return "";
    const model::Site& sized = network().site(*site);
    const double value = sized.at_size(sized.find_size(table.cell(row, "size")).value_or(0)).*fields.at(column);
    return value == model::unlimited ? "" : model::format_number(value);
}

std::string CellValues::unserved_default(const model::Table& table, std::size_t row) {
    if (table.spec().name == "demand") {
        const auto customer = network().find_site(table.cell(row, "customer"));
        const auto product = network().find_item(table.cell(row, "product"));
        const model::Demand* demand = customer && product ? network().find_demand(*customer, *product) : nullptr;
        const bool has_cost = demand != nullptr && demand->unserved_cost_per_unit < model::unlimited;
        return has_cost ? model::format_number(demand->unserved_cost_per_unit) : "";
    }
    const std::string_view setting = input_.setting("unserved_cost_per_unit");
    return std::string(model::parse_number(setting) ? setting : "");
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
