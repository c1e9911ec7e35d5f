#include "solver/explain/explain.hpp"

#include <fmt/format.h>

#include <cmath>

#include "model/input/table.hpp"
#include "solver/explain/remedy.hpp"
#include "solver/explain/supply.hpp"

namespace entrepot::solver {
namespace explain {
namespace {

model::Problem describe_count(std::string table, std::string key, std::string column, std::string_view kind,
                              const Change& change) {
    return conflict(
        std::move(table), std::move(key), std::move(column), model::format_number(change.from),
        change.to > change.from
            ? fmt::format("this is short by {}; raise it to {}", counted(change.to - change.from, kind), change.to)
            : fmt::format("only {} can open; lower it to {}", counted(change.to, kind), change.to));
}

model::Problem describe_count(const model::Network& network, const Change& change) {
    const Limit limit = change.limit;
    const std::string end = change.to > change.from ? "max" : "min";
    if (limit == Limit::most_of_group || limit == Limit::fewest_of_group) {
        return describe_count("site_groups", "site_group=" + network.records().groups[change.row].name, end + "_open",
                              "site", change);
    }
    const char* kind = limit == Limit::most_plants || limit == Limit::fewest_plants ? "plant" : "warehouse";
    return describe_count("settings", fmt::format("setting={}_{}s", end, kind), "value", kind, change);
}

// At the row of site_sizes, if the site has sizes.
model::Problem describe_site_limit(const model::Network& network, const Change& change) {
    const model::Site& site = network.site(change.site);
    const auto at = [&](const char* column, const std::string& message) {
        const std::string value = model::format_number(change.from);
        if (change.row < 0) return conflict("sites", "site=" + site.code, column, value, message);
        return conflict("site_sizes", fmt::format("site={}, size={}", site.code, site.sizes[change.row].name), column,
                        value, message);
    };
    const std::string gap = amount(std::abs(change.to - change.from));
    const std::string to = exact(change.to);
    if (change.limit == Limit::site_capacity) {
        return at("capacity_per_year",
                  fmt::format("the capacity of {} is short by {} units a year; raise it to {}", site.code, gap, to));
    }
    if (change.limit == Limit::storage) {
        return at("storage_m3",
                  fmt::format("the space for safety stock and orders at {} is short by {} m3; raise it to {}",
                              site.code, gap, to));
    }
    return at("min_per_year",
              fmt::format("{} would ship {} units a year less than its minimum; lower it to {}", site.code, gap, to));
}

model::Problem describe_rule(const model::Network& network, const Change& change) {
    const char* sourcing = network.settings().one_warehouse ? "one_warehouse" : "per_product";
    switch (change.limit) {
        case Limit::one_warehouse:
            return conflict("settings", "setting=customer_sourcing", "value", sourcing,
                            "some customer needs more than one warehouse; set it to per_product");
        case Limit::whole_demands:
            return conflict("settings", "setting=customer_sourcing", "value", sourcing,
                            "the demands fit only if some are shared between lanes; set it to split");
        case Limit::single_inbound:
            return conflict("settings", "setting=inbound_sourcing", "value", "single",
                            "some stock needs more than one inbound lane; set it to split");
        default:
            return conflict("settings", "setting=unserved_cost_per_unit", "value", "",
                            fmt::format("about {} units a year cannot be served; set it to what a lost sale costs",
                                        amount(change.to)));
    }
}

std::string heading(const Remedy& remedy, std::size_t index, std::size_t count) {
    const std::string changes =
        remedy.changes.size() == 1 ? "this change" : fmt::format("these {} changes", amount(remedy.changes.size()));
    std::string text = fmt::format("a plan {} with {}", remedy.is_estimate ? "should exist" : "exists", changes);
    if (count > 1) text = index == 0 ? "several limits are in conflict; " + text : "or instead, with " + changes;
    if (remedy.is_estimate) {
        text += " (estimated, with demands grouped and split)";
    } else if (!remedy.is_least) {
        text += " (the search was cut short, and less may be enough)";
    }
    return text + ":";
}

model::Problem no_remedy(const model::Network& network, const Diagnosis& diagnosis) {
    if (!diagnosis.fits_when_split || network.settings().split_demand) {
        return conflict("", "", "", "",
                        "no plan keeps the rules, and the search for the limits in conflict ended without an answer; "
                        "a longer time limit may find them");
    }
    return conflict(
        "", "", "", "",
        fmt::format(
            "the limits could be met if demands were split over warehouses{}, but not with each "
            "served whole: add capacity or storage where the largest demands go, or see `split` in customer_sourcing",
            network.settings().single_inbound ? " and stocks over inbound lanes" : ""));
}

}  // namespace

model::Problem describe(const model::Network& network, const Change& change) {
    const std::string site = change.site >= 0 ? network.site(change.site).code : "";
    const std::string to = change.destination >= 0 ? network.site(change.destination).code : "";
    const std::string item = change.item >= 0 ? network.item(change.item).code : "";
    const auto raise = [&](const char* table, const std::string& key, const char* column, const std::string& what,
                           std::string_view unit) {
        return conflict(table, key, column, model::format_number(change.from),
                        fmt::format("{} is short by {} {}; raise it to {}", what, amount(change.to - change.from), unit,
                                    exact(change.to)));
    };
    switch (change.limit) {
        case Limit::site_capacity:
        case Limit::storage:
        case Limit::site_minimum:
            return describe_site_limit(network, change);
        case Limit::source_capacity:
            return raise("sources", fmt::format("site={}, item={}", site, item), "capacity_per_year",
                         fmt::format("the capacity of {} for {}", site, item), "units a year");
        case Limit::lane_capacity:
            return raise("lanes",
                         fmt::format("origin={}, destination={}, mode={}", site, to, network.modes()[change.mode]),
                         "capacity_tonnes_per_year", fmt::format("the lane from {} to {}", site, to), "tonnes a year");
        case Limit::most_co2:
            return raise("settings", "setting=max_co2_tonnes", "value", "the cap on CO2", "tonnes a year");
        case Limit::coverage:
            return conflict("coverage",
                            "within_days=" + model::format_number(network.records().coverage[change.row].within_days),
                            "share", model::format_number(change.from),
                            "too little of the demand would arrive in time; lower it to " + exact(change.to));
        case Limit::delivery_days:
            return raise("sites", "site=" + site, "max_delivery_days", "the time allowed to reach " + site, "days");
        case Limit::most_plants:
        case Limit::most_warehouses:
        case Limit::fewest_plants:
        case Limit::fewest_warehouses:
        case Limit::most_of_group:
        case Limit::fewest_of_group:
            return describe_count(network, change);
        case Limit::closed_site:
            return conflict(
                "sites", "site=" + site, "status", "closed",
                site + (network.site(change.site).lost ? " is needed; take its loss out of the period's scenario"
                                                       : " is needed; make it a candidate"));
        case Limit::stocking_ban:
            return conflict("stocking", fmt::format("warehouse={}, product={}", site, item), "allowed", "false",
                            fmt::format("{} is needed at {}; allow it", item, site));
        case Limit::min_order:
            return conflict("stocking", fmt::format("warehouse={}, product={}", site, item), "min_order_quantity",
                            model::format_number(change.from),
                            fmt::format("the minimum order of {} does not fit the storage at {}; lower it to {}", item,
                                        site, exact(change.to)));
        case Limit::missing_lane:
            return conflict("lanes", fmt::format("origin={}, destination={}", site, to), "", "",
                            fmt::format("there is no lane from {} to {}; add one, or a rate that reaches", site, to));
        case Limit::one_warehouse:
        case Limit::single_inbound:
        case Limit::whole_demands:
        case Limit::must_serve:
            break;
    }
    return describe_rule(network, change);
}

}  // namespace explain

std::vector<model::Problem> quick_conflicts(const model::Network& network) {
    const explain::Supply supply(network);
    explain::Problems problems = explain::short_totals(network, supply);
    const explain::Problems demands = explain::unservable_demands(network, supply);
    problems.insert(problems.end(), demands.begin(), demands.end());
    return explain::abridged(problems);
}

std::vector<model::Problem> explain_infeasibility(const model::Network& network, double seconds,
                                                  const std::atomic<bool>* stop) {
    const explain::Diagnosis diagnosis = explain::diagnose(network, seconds, stop);
    explain::Problems problems;
    for (std::size_t r = 0; r < diagnosis.remedies.size(); ++r) {
        const explain::Remedy& remedy = diagnosis.remedies[r];
        explain::Problems rows{
            explain::conflict("", "", "", "", explain::heading(remedy, r, diagnosis.remedies.size()))};
        for (const explain::Change& change : remedy.changes) rows.push_back(explain::describe(network, change));
        for (model::Problem& row : explain::abridged(rows)) problems.push_back(std::move(row));
    }
    if (problems.empty()) problems = quick_conflicts(network);
    if (problems.empty()) problems.push_back(explain::no_remedy(network, diagnosis));
    return problems;
}

}  // namespace entrepot::solver
