#include "solver/explain/explain.hpp"

#include <fmt/format.h>

#include "model/input/table.hpp"
#include "solver/explain/remedy.hpp"
#include "solver/explain/supply.hpp"

namespace entrepot::solver {
namespace explain {
namespace {

model::Problem describe_count(std::string_view setting, std::string_view kind, const Change& change) {
    return conflict(
        "settings", fmt::format("setting={}", setting), "value", model::format_number(change.from),
        change.to > change.from
            ? fmt::format("this is short by {}; raise it to {}", counted(change.to - change.from, kind), change.to)
            : fmt::format("only {} can open; lower it to {}", counted(change.to, kind), change.to));
}

std::string heading(const Remedy& remedy, std::size_t index, std::size_t count) {
    const std::string changes =
        remedy.changes.size() == 1 ? "this change" : fmt::format("these {} changes", amount(remedy.changes.size()));
    std::string text = fmt::format("a plan {} with {}", remedy.is_estimate ? "should exist" : "exists", changes);
    if (count > 1) text = index == 0 ? "several limits are in conflict; " + text : "or instead, with " + changes;
    if (remedy.is_estimate) {
        text += " (estimated, with demands grouped and split)";
    } else if (!remedy.is_least) {
        text += " (time ran out, and less may be enough)";
    }
    return text + ":";
}

model::Problem no_remedy(const model::Network& network, const Diagnosis& diagnosis) {
    if (!diagnosis.fits_when_split) {
        return conflict("", "", "", "",
                        "no plan keeps the rules, and the search for the limits in conflict ended without an answer; "
                        "a longer time limit may find them");
    }
    return conflict("", "", "", "",
                    fmt::format("the limits could be met if demands were split over warehouses{}, but not with each "
                                "served whole: add capacity or storage where the largest demands go",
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
            return raise("sites", "site=" + site, "capacity_per_year", "the capacity of " + site, "units a year");
        case Limit::source_capacity:
            return raise("sources", fmt::format("site={}, item={}", site, item), "capacity_per_year",
                         fmt::format("the capacity of {} for {}", site, item), "units a year");
        case Limit::lane_capacity:
            return raise("lanes",
                         fmt::format("origin={}, destination={}, mode={}", site, to, network.modes()[change.mode]),
                         "capacity_tonnes_per_year", fmt::format("the lane from {} to {}", site, to), "tonnes a year");
        case Limit::storage:
            return raise("sites", "site=" + site, "storage_m3", "the space for safety stock and orders at " + site,
                         "m3");
        case Limit::delivery_days:
            return raise("sites", "site=" + site, "max_delivery_days", "the time allowed to reach " + site, "days");
        case Limit::most_plants:
            return describe_count("max_plants", "plant", change);
        case Limit::most_warehouses:
            return describe_count("max_warehouses", "warehouse", change);
        case Limit::fewest_plants:
            return describe_count("min_plants", "plant", change);
        case Limit::fewest_warehouses:
            return describe_count("min_warehouses", "warehouse", change);
        case Limit::closed_site:
            return conflict("sites", "site=" + site, "status", "closed", site + " is needed; make it a candidate");
        case Limit::stocking_ban:
            return conflict("stocking", fmt::format("warehouse={}, product={}", site, item), "allowed", "false",
                            fmt::format("{} is needed at {}; allow it", item, site));
        case Limit::missing_lane:
            return conflict("lanes", fmt::format("origin={}, destination={}", site, to), "", "",
                            fmt::format("there is no lane from {} to {}; add one, or a rate that reaches", site, to));
        case Limit::one_warehouse:
            return conflict("settings", "setting=customer_sourcing", "value", "one_warehouse",
                            "some customer needs more than one warehouse; set it to per_product");
        case Limit::single_inbound:
            break;
    }
    return conflict("settings", "setting=inbound_sourcing", "value", "single",
                    "some stock needs more than one inbound lane; set it to split");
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
