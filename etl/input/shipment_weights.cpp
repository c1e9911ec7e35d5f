#include "etl/input/shipment_weights.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <unordered_map>

#include "etl/scenario/filter.hpp"
#include "etl/scenario/scenario.hpp"
#include "model/input/checks.hpp"

namespace entrepot::etl {
namespace {

// $1 has each item's weight. Sums of numeric are exact, so the result does not depend on the order of the lines.
constexpr std::string_view day_weights_sql = R"(
    SELECT customer, (sum(quantity * ($1::jsonb ->> product)::numeric) / count(DISTINCT order_date))::float8
    FROM ({}) daily
    WHERE quantity > 0
    GROUP BY 1)";

}  // namespace

bool has_shipment_costs(const model::Input& input) {
    for (const model::Table* table : {&input["rates"], &input["lanes"]}) {
        for (std::size_t row = 0; row < table->size(); ++row) {
            if (model::charges_by_shipment(*table, row)) return true;
        }
    }
    return false;
}

bool may_add_shipment_costs(const model::Input& input, const std::string& scenario) {
    return std::ranges::any_of(scenario_changes(input, scenario), [](const Change& change) {
        const std::string column = plain_name(change.column);
        return column == "cost_per_shipment" || column == "cost_per_km" || column == "min_charge";
    });
}

void add_shipment_weights(db::Connection& connection, const OrderHistory& history, model::Input& input) {
    const model::Table& items = input["items"];
    nlohmann::json item_kg = nlohmann::json::object();
    for (std::size_t row = 0; row < items.size(); ++row)
        item_kg[std::string(items.cell(row, "item"))] = items.number(row, "weight_kg").value_or(0);

    std::unordered_map<std::string, double> day_kg;
    for (const db::Row& row :
         connection.query(fmt::format(fmt::runtime(day_weights_sql), history.daily_sql), {item_kg.dump()})) {
        day_kg[row[0].string()] = model::parse_number(row[1].text()).value_or(0);
    }
    model::Table& sites = input["sites"];
    for (std::size_t row = 0; row < sites.size(); ++row) {
        const double kg = day_kg[std::string(sites.cell(row, "site"))];
        if (kg > 0 && sites.cell(row, "shipment_kg").empty()) sites.set(row, "shipment_kg", model::format_number(kg));
    }
}

}  // namespace entrepot::etl
