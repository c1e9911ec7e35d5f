#include "etl/candidates/delivery_terms.hpp"

#include <fmt/format.h>

#include "etl/candidates/freight_terms.hpp"

namespace entrepot::etl::candidates {
namespace {

// Rates go by weight. Where the price does not, and no product has a weight, any weight gives the same costs.
constexpr double nominal_kg = 1;

/// To twelve digits, which hides the noise of a conversion.
std::string converted(double value) {
    return model::format_number(model::parse_number(fmt::format("{:.12g}", value)).value_or(value));
}

std::set<std::string> outbound_modes(const model::Table& rates) {
    std::set<std::string> modes;
    for (std::size_t row = 0; row < rates.size(); ++row) {
        if (rates.cell(row, "leg") == "outbound") modes.emplace(rates.cell(row, "mode"));
    }
    return modes;
}

/// Of the products that have demand; 0 for a blank.
std::map<std::string, double> product_weights(const model::Input& input) {
    std::set<std::string_view> demanded;
    for (const model::Table* demand : {&input["demand"], &input["period_demand"]}) {
        for (std::size_t row = 0; row < demand->size(); ++row) demanded.insert(demand->cell(row, "product"));
    }
    std::map<std::string, double> weights;
    const model::Table& items = input["items"];
    for (std::size_t row = 0; row < items.size(); ++row) {
        if (demanded.contains(items.cell(row, "item")))
            weights.emplace(items.cell(row, "item"), items.number(row, "weight_kg").value_or(0));
    }
    return weights;
}

std::set<double> distinct_weights(const std::map<std::string, double>& weights) {
    std::set<double> distinct;
    for (const auto& [item, kg] : weights) distinct.insert(kg);
    return distinct;
}

/// Gives a weight to the products that need one, and returns the weights that the products then have.
std::set<double> weigh_products(const model::Input& input, const DeliveryRequest& request, const FreightTerms& terms,
                                Proposal& proposal) {
    std::map<std::string, double> weights = product_weights(input);
    std::set<double> before = distinct_weights(weights);
    // One weight for all, beside our own rate, is what an earlier proposal gave them.
    const bool were_given = before.size() == 1 && outbound_modes(input["rates"]).contains(std::string(estimated_mode));
    const bool needs_real = !terms.by_weight.empty() || !request.full_load.empty();
    if (!request.unit_weight.empty()) {
        proposal.unit_weight_kg = read_weight_kg("--unit-weight", request.unit_weight);
    } else if (before == std::set<double>{0} && !needs_real) {
        proposal.unit_weight_kg = nominal_kg;
    } else if (before.contains(0) || (needs_real && were_given && before.contains(nominal_kg))) {
        const auto lightest = std::ranges::min_element(weights, {}, [](const auto& item) { return item.second; });
        throw UsageError(fmt::format(
            "this freight needs each product's weight, and {} has none. Give weight_kg in items, or "
            "--unit-weight, as in 25lb. If no product has a weight, a price such as 0.002/unit-mile needs none",
            lightest->first));
    } else {
        return before;
    }
    for (auto& [item, kg] : weights) {
        if (kg > 0 && !were_given) continue;
        kg = proposal.unit_weight_kg;
        proposal.weighed_items.insert(item);
    }
    proposal.notes.push_back(request.unit_weight.empty()
                                 ? "No product has a weight, so each is given 1 kg. That changes no cost, but the "
                                   "plan's weights are not real."
                                 : fmt::format("Products given a weight of {}: {} of {}.", request.unit_weight,
                                               proposal.weighed_items.size(), weights.size()));
    return distinct_weights(weights);
}

void require_shipment_weights(const Extract& extract, const DeliveryRequest& request) {
    if (!request.full_load.empty()) return;
    std::set<std::string_view> lacking;
    const model::Table& demand = extract.input["demand"];
    for (std::size_t row = 0; row < demand.size(); ++row) lacking.insert(demand.cell(row, "customer"));
    for (const auto& lines : extract.history.demands) lacking.erase(lines.customer);
    const model::Table& sites = extract.input["sites"];
    for (std::size_t row = 0; row < sites.size(); ++row) {
        if (!sites.cell(row, "shipment_kg").empty()) lacking.erase(sites.cell(row, "site"));
    }
    if (lacking.empty()) return;
    throw UsageError(
        fmt::format("a price by the shipment needs the weight of one, and customer {} has no order lines and no "
                    "shipment_kg. Give --full-load, as in 44000lb",
                    *lacking.begin()));
}

void add_rate(const Extract& extract, const DeliveryRequest& request, Proposal& proposal) {
    const FreightTerms terms = read_freight(request.freight);
    const std::set<double> weights = weigh_products(extract.input, request, terms, proposal);
    if (!terms.by_unit.empty() && weights.size() > 1)
        throw UsageError(
            "the products differ in weight, so give --freight by weight, as in 0.18/ton-mile, and not by the unit");
    if (!terms.by_shipment.empty()) require_shipment_weights(extract, request);
    std::map<std::string, double> values = terms.by_weight;
    for (const auto& [column, amount] : terms.by_unit) values[column] += amount * 1000 / *weights.begin();
    for (const auto& [column, amount] : terms.by_shipment) values[column] = amount;
    values["circuity"] = request.circuity;
    if (request.km_per_day) values["km_per_day"] = *request.km_per_day;
    if (!request.full_load.empty()) values["max_shipment_kg"] = read_weight_kg("--full-load", request.full_load);

    model::Table& rates = proposal.rows["rates"];
    const std::size_t row = rates.add_row();
    rates.set(row, "leg", "outbound");
    rates.set(row, "mode", estimated_mode);
    for (const auto& [column, value] : values) rates.set(row, column, converted(value));
    proposal.notes.push_back(
        fmt::format("Deliveries cost {}, on roads {:g} times as long as a straight line. That is the rate \"{}\".",
                    fmt::join(terms.as_read, ", plus "), request.circuity, estimated_mode));
    if (!terms.by_shipment.empty())
        proposal.notes.emplace_back(
            "A shipment is the customer's shipment_kg, or its orders of a usual day, or else a full load.");
}

}  // namespace

void add_delivery_terms(const model::Input& tables, const Extract& extract, const DeliveryRequest& request,
                        Proposal& proposal) {
    std::set<std::string> modes = outbound_modes(tables["rates"]);
    if (!request.freight.empty()) {
        add_rate(extract, request, proposal);
        modes.erase(std::string(estimated_mode));
        if (!modes.empty())
            proposal.notes.push_back(
                fmt::format("The plan may still use the other outbound rates: {}.", fmt::join(modes, ", ")));
    } else if (modes.empty()) {
        throw UsageError(
            "the network has no outbound rate, so a new warehouse could deliver nothing. Give what deliveries "
            "cost, as in --freight 0.18/ton-mile or --freight 0.12/tonne-km");
    }
    if (!request.lead_days) return;
    model::Table& settings = proposal.rows["settings"];
    const std::size_t row = settings.add_row();
    settings.set(row, "setting", "lead_days");
    settings.set(row, "value", model::format_number(*request.lead_days));
    proposal.notes.push_back(fmt::format("The setting lead_days is {:g}, for every warehouse.", *request.lead_days));
}

}  // namespace entrepot::etl::candidates
