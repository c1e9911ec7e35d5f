#include "solver/explain/shared_sites.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "model/input/table.hpp"

namespace entrepot::solver::explain {
namespace {

using model::NetworkRecords;

/// As the input gives it, where a lost site is closed.
model::Horizon::Row row_of(const model::Horizon& horizon, const model::Period& period, NetworkRecords records) {
    for (model::Site& site : records.sites) {
        if (site.lost) site.status = model::SiteStatus::closed;
    }
    return {period.name, horizon.years()[period.year].number, 1, model::Network(std::move(records))};
}

void drop_minimums(NetworkRecords& records) {
    for (model::Site& site : records.sites) {
        site.min_per_year = 0;
        for (model::SiteSize& size : site.sizes) size.min_per_year = 0;
    }
}

/// Each size can then do what any of them could.
void merge_sizes(NetworkRecords& records) {
    using model::SiteSize;
    for (model::Site& site : records.sites) {
        const model::Site given = site;
        for (SiteSize& size : site.sizes) {
            size.capacity_per_year = given.most(&SiteSize::capacity_per_year);
            size.storage_m3 = given.most(&SiteSize::storage_m3);
            size.min_per_year = given.least(&SiteSize::min_per_year);
        }
    }
}

void add_most_open(const model::Network& base, model::SiteKind kind, model::SiteCount model::Settings::*count,
                   std::vector<SharedRule>& rules) {
    const int most = (base.settings().*count).most;
    if (most >= std::ssize(base.sites_of(kind))) return;
    rules.push_back({conflict("settings", fmt::format("setting=max_{}s", name(kind)), "value", std::to_string(most),
                              fmt::format("the periods need different {}s, and more in all; raise it", name(kind))),
                     [count](NetworkRecords& records) { (records.settings.*count).most = model::SiteCount().most; }});
}

void add_counts(const model::Network& base, std::vector<SharedRule>& rules) {
    add_most_open(base, model::SiteKind::plant, &model::Settings::plants, rules);
    add_most_open(base, model::SiteKind::warehouse, &model::Settings::warehouses, rules);
    if (base.settings().plants.least > 0 || base.settings().warehouses.least > 0) {
        rules.push_back(
            {conflict("settings", "", "value", "",
                      "min_plants or min_warehouses opens a site that some period cannot have; lower it"),
             [](NetworkRecords& records) { records.settings.plants.least = records.settings.warehouses.least = 0; }});
    }
    if (base.records().groups.empty()) return;
    rules.push_back(
        {conflict("site_groups", "", "", "", "no choice within these limits suits every period; widen them"),
         [](NetworkRecords& records) { records.groups.clear(); }});
}

}  // namespace

std::vector<SharedRule> shared_rules(const model::Horizon& horizon) {
    bool has_minimums = false;
    bool has_sizes = false;
    bool caps_sites = false;
    for (const model::Period& period : horizon.periods()) {
        for (const model::Site& site : period.network.sites()) {
            has_minimums = has_minimums || site.most(&model::SiteSize::min_per_year) > 0;
            has_sizes = has_sizes || site.sizes.size() > 1;
            caps_sites =
                caps_sites || (site.co2_kg_per_year > 0 && period.network.settings().max_co2_tonnes < model::unlimited);
        }
    }
    std::vector<SharedRule> rules;
    if (has_minimums) {
        rules.push_back({conflict("sites", "", "min_per_year", "",
                                  "a site that one period needs cannot ship its minimum in another; lower it, here or "
                                  "in site_sizes, or in that period's scenario"),
                         drop_minimums});
    }
    add_counts(horizon.base(), rules);
    if (has_sizes) {
        rules.push_back({conflict("site_sizes", "", "", "",
                                  "the periods need different sizes of a site, which keeps one; add a size that has "
                                  "the room of the one and the minimum of the other"),
                         merge_sizes});
    }
    if (caps_sites) {
        rules.push_back({conflict("settings", "setting=max_co2_tonnes", "value", "",
                                  "the sites that one period needs emit too much for another; raise it"),
                         [](NetworkRecords& records) { records.settings.max_co2_tonnes = model::unlimited; }});
    }
    return rules;
}

model::Horizon without_rule(const model::Horizon& horizon, const SharedRule& rule) {
    const auto lifted = [&](const model::Network& network) {
        NetworkRecords records = network.records();
        rule.lift(records);
        return records;
    };
    std::vector<model::Horizon::Row> rows;
    for (const model::Period& period : horizon.periods())
        rows.push_back(row_of(horizon, period, lifted(period.network)));
    return model::Horizon(model::Network(lifted(horizon.base())), std::move(rows));
}

model::Horizon one_year_of(const model::Horizon& horizon, int year) {
    std::vector<model::Horizon::Row> rows;
    for (const model::Period& period : horizon.periods()) {
        if (period.year == year) rows.push_back(row_of(horizon, period, period.network.records()));
    }
    return model::Horizon(horizon.base(), std::move(rows));
}

}  // namespace entrepot::solver::explain
