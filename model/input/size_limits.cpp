#include "model/input/size_limits.hpp"

#include <fmt/core.h>

#include <unordered_map>

namespace entrepot::model {
namespace {

constexpr double most_demands = 1e6;
constexpr double most_sites_of_a_kind = 2000;  // customers apart
constexpr double most_stocks = 1e6;
constexpr double most_lanes = 1e7;
constexpr double most_ways_to_serve = 1e8;
constexpr double most_ways_to_supply = 1e7;

using Tally = std::unordered_map<std::string_view, double>;

Tally tally(const Table& table, std::string_view column) {
    Tally counts;
    const std::size_t index = table.spec().find(column).value_or(0);
    for (std::size_t row = 0; row < table.size(); ++row) ++counts[table.cell(row, index)];
    return counts;
}

}  // namespace

std::vector<Problem> check_size(const Input& input) {
    Tally sites = tally(input["sites"], "kind");
    Tally modes = tally(input["rates"], "leg");
    const auto demands = static_cast<double>(input["demand"].size());
    const auto sources = static_cast<double>(input["sources"].size());
    const auto products = static_cast<double>(tally(input["demand"], "product").size());
    const double warehouses = sites["warehouse"];

    double ways_to_serve = demands * warehouses * modes["outbound"];
    double ways_to_supply = sources * (warehouses * modes["inbound"] + sites["plant"] * modes["supply"]);
    Tally demands_of = tally(input["demand"], "customer");
    Tally sources_of = tally(input["sources"], "site");
    for (const auto& [site, lanes] : tally(input["lanes"], "destination")) ways_to_serve += lanes * demands_of[site];
    for (const auto& [site, lanes] : tally(input["lanes"], "origin")) ways_to_supply += lanes * sources_of[site];
    const double lanes = static_cast<double>(input["lanes"].size()) +
                         modes["outbound"] * warehouses * sites["customer"] +
                         modes["inbound"] * warehouses * (sites["plant"] + sites["supplier"]) +
                         modes["supply"] * sites["plant"] * sites["supplier"];

    std::vector<Problem> problems;
    const auto limit = [&](std::string table, double count, double most, std::string_view what) {
        if (count <= most) return;
        problems.push_back({Severity::error, std::move(table), "", "", "",
                            fmt::format("the network has {:.0f} {}; the limit is {:.0f}", count, what, most)});
    };
    limit("demand", demands, most_demands, "demand rows");
    limit("sites", warehouses, most_sites_of_a_kind, "warehouses");
    limit("sites", sites["plant"], most_sites_of_a_kind, "plants");
    limit("sites", sites["supplier"], most_sites_of_a_kind, "suppliers");
    limit("demand", warehouses * products, most_stocks, "pairs of a warehouse and a demanded product");
    limit("lanes", lanes, most_lanes, "lanes, with those that rates give");
    limit("demand", ways_to_serve, most_ways_to_serve, "pairs of a demand row and a lane to its customer");
    limit("sources", ways_to_supply, most_ways_to_supply, "pairs of a source and a lane from its site");
    return problems;
}

}  // namespace entrepot::model
