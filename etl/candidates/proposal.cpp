#include "etl/candidates/proposal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "etl/candidates/delivery_terms.hpp"
#include "etl/places/name_key.hpp"
#include "model/input/assemble.hpp"

namespace entrepot::etl::candidates {
namespace {

std::optional<model::Position> position_in(const model::Table& sites, std::size_t row) {
    const auto north = sites.number(row, "latitude");
    const auto east = sites.number(row, "longitude");
    return north && east ? std::optional(model::Position{*north, *east}) : std::nullopt;
}

std::set<std::string_view> codes_in(const model::Table& table, std::string_view column) {
    std::set<std::string_view> codes;
    for (std::size_t row = 0; row < table.size(); ++row) codes.insert(table.cell(row, column));
    return codes;
}

/// Each customer's demand: by weight if every product has one, and else in units.
std::map<std::string_view, double> demand_by_customer(const model::Input& input) {
    std::map<std::string_view, double> item_kg;
    const model::Table& items = input["items"];
    for (std::size_t row = 0; row < items.size(); ++row)
        item_kg[items.cell(row, "item")] = items.number(row, "weight_kg").value_or(0);
    std::map<std::string_view, double> units;
    std::map<std::string_view, double> kg;
    bool all_have_weights = true;
    const model::Table& demand = input[input["demand"].empty() ? "period_demand" : "demand"];
    for (std::size_t row = 0; row < demand.size(); ++row) {
        const double mean = demand.number(row, "mean_per_day").value_or(0);
        if (mean <= 0) continue;
        const double each = item_kg[demand.cell(row, "product")];
        all_have_weights = all_have_weights && each > 0;
        units[demand.cell(row, "customer")] += mean;
        kg[demand.cell(row, "customer")] += mean * each;
    }
    return all_have_weights ? kg : units;
}

std::vector<DemandPoint> demand_points(const Extract& extract, const places::Regions& regions) {
    const std::map<std::string_view, double> demand = demand_by_customer(extract.input);
    const model::Table& sites = extract.input["sites"];
    std::vector<DemandPoint> points;
    std::vector<model::Problem> errors;
    for (std::size_t row = 0; row < sites.size(); ++row) {
        const std::string site(sites.cell(row, "site"));
        const auto weight = demand.find(site);
        if (weight == demand.end()) continue;
        if (const auto position = position_in(sites, row)) {
            const auto placed = extract.placing.sites.find(site);
            const std::string country = placed != extract.placing.sites.end()
                                            ? placed->second.country
                                            : regions.find_country(sites.cell(row, "country"));
            points.push_back({*position, weight->second, places::is_us_territory(country) ? "US" : country});
        } else if (const auto fault = extract.placing.faults.find(site); fault != extract.placing.faults.end()) {
            errors.push_back(fault->second);
        } else {
            errors.push_back(model::cell_problem(
                sites, row, "city",
                "is needed to tell where demand is; or give a postcode, or latitude and longitude"));
        }
    }
    if (!errors.empty())
        throw model::InputError(std::move(errors), "some customers could not be placed, so nothing was proposed");
    if (points.empty()) throw UsageError("the network has no demand, in demand or in orders, to put warehouses near");
    return points;
}

std::vector<KnownWarehouse> known_warehouses(const model::Input& input, const std::set<std::string>& dropped) {
    const model::Table& sites = input["sites"];
    const std::set<std::string_view> baseline = codes_in(input["baseline"], "site");
    std::vector<KnownWarehouse> known;
    for (std::size_t row = 0; row < sites.size(); ++row) {
        const std::string site(sites.cell(row, "site"));
        const auto position = position_in(sites, row);
        if (sites.cell(row, "kind") != "warehouse" || !position || dropped.contains(site)) continue;
        const std::string_view said = sites.cell(row, "exists_today");
        const bool exists =
            said.empty() ? baseline.contains(site) || sites.number(row, "closing_cost") > 0 : said == "true";
        known.push_back(
            {*position, sites.cell(row, "status") == "closed", exists || sites.cell(row, "status") == "open"});
    }
    return known;
}

std::set<std::string> countries_named(const std::vector<std::string>& names, const places::Regions& regions) {
    std::set<std::string> countries;
    for (const std::string& name : names) {
        const std::string code = regions.find_country(name);
        if (code.empty())
            throw UsageError(fmt::format("--country \"{}\" is no country's English name or ISO code", name));
        countries.insert(code);
    }
    return countries;
}

/// The rows that every proposed warehouse gets, with the code left to fill in.
class SitePattern {
public:
    SitePattern(const model::Input& tables, const CandidateRequest& request) {
        model::Table& site = rows_["sites"];
        site.add_row();
        if (!request.like.empty()) {
            copy_warehouse(tables, request.like);
        } else if (!request.site_values.contains("fixed_cost_per_year")) {
            throw UsageError(
                "say what a warehouse costs: --fixed-cost with the money a year, or --like with a warehouse to copy");
        }
        site.set(0, "kind", "warehouse");
        site.set(0, "site_group", proposed_group);
        model::Table& sizes = rows_["site_sizes"];
        for (const auto& [column, value] : request.site_values) {
            site.set(0, column, model::format_number(value));
            for (std::size_t row = 0; row < sizes.size(); ++row) sizes.set(row, column, "");
        }
    }

    void add_rows(const std::string& code, model::Input& to) const {
        for (const char* name : {"sites", "site_sizes", "stocking"}) {
            for (std::size_t row = 0; row < rows_[name].size(); ++row)
                to[name].set(copy_row(rows_[name], row, to[name]), 0, code);
        }
    }

    [[nodiscard]] std::string description(const std::string& like) const {
        std::vector<std::string> parts;
        const model::Table& site = rows_["sites"];
        for (const model::ColumnSpec& column : site.spec().columns) {
            if (const auto value = site.number(0, column.name))
                parts.push_back(fmt::format("{} {}", column.name, *value));
        }
        for (const char* name : {"site_sizes", "stocking"}) {
            if (!rows_[name].empty()) parts.push_back(fmt::format("its rows of {}", name));
        }
        return fmt::format("{} {}{}.", like.empty() ? "Each has" : "Each is like " + like + ", with",
                           fmt::join(parts, ", "), site.cell(0, "opening_cost").empty() ? ", and no opening_cost" : "");
    }

private:
    static std::size_t copy_row(const model::Table& from, std::size_t row, model::Table& to) {
        const std::size_t added = to.add_row();
        for (std::size_t column = 0; column < from.spec().columns.size(); ++column)
            to.set(added, column, from.cell(row, column));
        return added;
    }

    void copy_warehouse(const model::Input& tables, const std::string& like) {
        const model::Table& sites = tables["sites"];
        std::size_t found = 0;
        while (found < sites.size() && sites.cell(found, "site") != like) ++found;
        if (found == sites.size() || sites.cell(found, "kind") != "warehouse")
            throw UsageError(fmt::format("--like: the network has no warehouse \"{}\"", like));
        for (const char* column : {"fixed_cost_per_year", "handling_cost_per_unit", "capacity_per_year", "storage_m3",
                                   "min_per_year", "opening_cost", "shipment_kg", "co2_kg_per_year"}) {
            rows_["sites"].set(0, column, sites.cell(found, column));
        }
        for (const char* name : {"site_sizes", "stocking"}) {
            for (std::size_t row = 0; row < tables[name].size(); ++row) {
                if (tables[name].cell(row, 0) == like) copy_row(tables[name], row, rows_[name]);
            }
        }
    }

    model::Input rows_;
};

/// Such as NEW-FORT-WORTH-TX.
std::string free_code(const std::string& name, std::set<std::string>& taken) {
    std::string stem = "NEW-" + places::plain_words(name);
    for (char& letter : stem)
        letter = letter == ' ' ? '-' : static_cast<char>(std::toupper(static_cast<unsigned char>(letter)));
    std::string code = stem;
    for (int number = 2; !taken.insert(code).second; ++number) code = fmt::format("{}-{}", stem, number);
    return code;
}

void add_sites(const model::Table& existing, const SitePattern& pattern, const places::Regions& regions,
               Proposal& proposal) {
    std::set<std::string> taken;
    for (const std::string_view code : codes_in(existing, "site")) {
        if (!proposal.dropped_sites.contains(std::string(code))) taken.emplace(code);
    }
    model::Table& sites = proposal.rows["sites"];
    for (const ProposedTown& proposed : proposal.towns) {
        const places::Town& town = *proposed.town;
        const std::string_view country = places::country_of(town.region);
        const std::string state = country == "US" ? ", " + town.region.substr(3) : "";
        const std::string name = town.name.substr(0, town.name.find(',')) + state;
        pattern.add_rows(free_code(name, taken), proposal.rows);
        const std::size_t row = sites.size() - 1;
        sites.set(row, "name", name);
        sites.set(row, "latitude", model::format_number(town.position.latitude));
        sites.set(row, "longitude", model::format_number(town.position.longitude));
        sites.set(row, "city", town.name);
        sites.set(row, "region", regions.name_of(town.region));
        sites.set(row, "country", country);
    }
}

void warn_if_useless(const model::Input& tables, Proposal& proposal) {
    const std::set<std::string_view> legs = codes_in(tables["rates"], "leg");
    if (!tables["sources"].empty() && !legs.contains("inbound") && !legs.contains("transfer")) {
        proposal.warnings.push_back(model::doubt({.table = "rates",
                                                  .message = "has no inbound or transfer rate, so nothing reaches the "
                                                             "proposed warehouses. Add one, or give them lanes"}));
    }
    if (tables.setting("unlisted_stocking") == "forbidden" && proposal.rows["stocking"].empty()) {
        proposal.warnings.push_back(model::doubt({.table = "stocking",
                                                  .message = "has no rows for the proposed warehouses, so they may "
                                                             "stock nothing. Copy a warehouse's with --like"}));
    }
}

}  // namespace

std::set<std::string> replaceable_sites(const model::Input& tables) {
    std::set<std::string_view> named;
    for (const auto& [table, column] :
         {std::pair("lanes", "origin"), {"lanes", "destination"}, {"baseline", "site"}, {"baseline", "customer"}})
        named.merge(codes_in(tables[table], column));
    const model::Table& sites = tables["sites"];
    std::set<std::string> codes;
    for (std::size_t row = 0; row < sites.size(); ++row) {
        const std::string_view status = sites.cell(row, "status");
        if (sites.cell(row, "kind") != "warehouse" || sites.cell(row, "site_group") != proposed_group) continue;
        if (status != "open" && status != "closed" && !named.contains(sites.cell(row, "site")))
            codes.emplace(sites.cell(row, "site"));
    }
    return codes;
}

Proposal propose_warehouses(const model::Input& tables, const Extract& extract, const CandidateRequest& request,
                            places::Gazetteer& gazetteer) {
    const places::Regions& regions = gazetteer.regions();
    const std::vector<DemandPoint> demand = demand_points(extract, regions);
    const SitePattern pattern(tables, request);
    Proposal proposal{.dropped_sites = replaceable_sites(tables), .notes = {pattern.description(request.like)}};
    add_delivery_terms(tables, extract, request.delivery, proposal);
    proposal.towns = best_towns(gazetteer, demand, known_warehouses(extract.input, proposal.dropped_sites),
                                countries_named(request.countries, regions), request.up_to);
    add_sites(tables["sites"], pattern, regions, proposal);
    warn_if_useless(tables, proposal);
    return proposal;
}

}  // namespace entrepot::etl::candidates
