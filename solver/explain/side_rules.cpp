#include "solver/explain/side_rules.hpp"

namespace entrepot::solver::explain {
namespace {

template <class Test>
void add_count_rules(const model::Network& network, model::SiteCount count, Change fewest, Change most,
                     const Test& is_counted, std::vector<SideRule>& rules) {
    std::vector<std::pair<model::SiteId, double>> sites;
    int forced = 0;
    for (model::SiteId id{0}; id < std::ssize(network.sites()); ++id) {
        const model::Site& site = network.site(id);
        if (site.kind == model::SiteKind::customer || !is_counted(site)) continue;
        sites.emplace_back(id, 1);
        forced += site.status == model::SiteStatus::open ? 1 : 0;
    }
    fewest.from = count.least;
    most.from = count.most;
    if (count.least > forced) rules.push_back({fewest, true, sites});
    if (count.most < std::ssize(sites)) rules.push_back({most, false, sites});
}

}  // namespace

double SideRule::per_unit(const model::Network& network, const model::Lane& lane, model::ItemId item) const {
    if (limit.limit == Limit::most_co2) return network.co2_kg_per_unit(lane, item) / 1000;
    if (limit.limit != Limit::coverage || network.site(lane.destination).kind != model::SiteKind::customer) return 0;
    const double allowed = network.records().coverage[limit.row].within_days;
    return model::within_days(network.delivery_days(lane, item), allowed) ? 1 / units_demanded : 0;
}

std::vector<SideRule> side_rules(const model::Network& network) {
    const model::NetworkRecords& records = network.records();
    std::vector<SideRule> rules;
    double demanded = 0;
    for (const model::Demand& demand : records.demands) demanded += network.units_per_year(demand);
    for (int row = 0; row < std::ssize(records.coverage) && demanded > 0; ++row) {
        rules.push_back(
            {{.limit = Limit::coverage, .from = records.coverage[row].share, .row = row}, true, {}, demanded});
    }
    if (records.settings.max_co2_tonnes < model::unlimited) {
        rules.push_back({{.limit = Limit::most_co2, .from = records.settings.max_co2_tonnes}});
        for (model::SiteId id{0}; id < std::ssize(records.sites); ++id) {
            const model::Site& site = records.sites[id];
            if (site.kind == model::SiteKind::customer || site.co2_kg_per_year == 0) continue;
            rules.back().per_open_site.emplace_back(id, site.co2_kg_per_year / 1000);
        }
    }
    const auto is = [](model::SiteKind kind) { return [kind](const model::Site& site) { return site.kind == kind; }; };
    add_count_rules(network, records.settings.plants, {Limit::fewest_plants}, {Limit::most_plants},
                    is(model::SiteKind::plant), rules);
    add_count_rules(network, records.settings.warehouses, {Limit::fewest_warehouses}, {Limit::most_warehouses},
                    is(model::SiteKind::warehouse), rules);
    for (int row = 0; row < std::ssize(records.groups); ++row) {
        const auto in_group = [&](const model::Site& site) { return site.group == records.groups[row].name; };
        add_count_rules(network, records.groups[row].open, {.limit = Limit::fewest_of_group, .row = row},
                        {.limit = Limit::most_of_group, .row = row}, in_group, rules);
    }
    return rules;
}

}  // namespace entrepot::solver::explain
