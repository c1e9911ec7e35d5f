#include "solver/explain/routes.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "solver/explain/supply.hpp"

namespace entrepot::solver::explain {
namespace {

using model::SiteKind;

// Late and missing lanes are offered from the nearest sites only: nobody would choose the others.
constexpr std::size_t late_lanes_offered = 4;
constexpr std::size_t missing_lanes_offered = 2;
constexpr std::size_t transfers_offered = 8;
constexpr std::size_t most_deliveries_by_product = 4000;
constexpr std::size_t most_grouped_routes = 2000;

bool caps_co2(const model::Network& network) {
    return network.settings().max_co2_tonnes < model::unlimited;
}

// The part of a lane's transit time that bears on any limit.
double days_that_matter(const model::Network& network, const model::Lane& lane) {
    const model::Site& to = network.site(lane.destination);
    if (to.kind != SiteKind::customer) {
        return to.least(&model::SiteSize::storage_m3) < model::unlimited ? lane.transit_days : 0;
    }
    const bool waits_for_source = network.site(lane.origin).kind != SiteKind::warehouse;
    const bool matter = !network.records().coverage.empty() || !network.delivers_in_time(lane) ||
                        (waits_for_source && to.max_delivery_days < model::unlimited);
    return matter ? lane.transit_days : 0;
}

double deviation_that_matters(const model::Network& network, const model::Lane& lane) {
    return network.site(lane.destination).least(&model::SiteSize::storage_m3) < model::unlimited ? lane.transit_days_std
                                                                                                 : 0;
}

// By origin.
std::vector<Route> useful_lanes_into(const model::Network& network, model::SiteId site) {
    std::vector<model::Lane> lanes = network.lanes_into(site);
    const auto co2 = [&](const model::Lane& lane) { return caps_co2(network) ? lane.co2_kg_per_tonne : 0; };
    const auto rank = [&](const model::Lane& lane) {
        return std::tuple(lane.origin, days_that_matter(network, lane), co2(lane),
                          deviation_that_matters(network, lane), -lane.capacity_tonnes_per_year, lane.mode);
    };
    std::sort(lanes.begin(), lanes.end(), [&](const auto& a, const auto& b) { return rank(a) < rank(b); });
    std::vector<Route> routes;
    std::vector<model::Lane> unlimited;  // this origin's quicker lanes that have no capacity
    for (const model::Lane& lane : lanes) {
        if (!routes.empty() && routes.back().lane.origin != lane.origin) unlimited.clear();
        const auto beats = [&](const model::Lane& other) {
            return co2(other) <= co2(lane) &&
                   deviation_that_matters(network, other) <= deviation_that_matters(network, lane);
        };
        if (std::ranges::any_of(unlimited, beats)) continue;
        routes.push_back({lane});
        if (lane.capacity_tonnes_per_year == model::unlimited) unlimited.push_back(lane);
    }
    return routes;
}

std::vector<Route> missing_lanes_into(const model::Network& network, model::SiteId site,
                                      const std::vector<Route>& existing, std::vector<model::SiteId> origins) {
    std::erase_if(origins, [&](model::SiteId origin) {
        return std::ranges::binary_search(existing, origin, {}, [](const Route& route) { return route.lane.origin; });
    });
    const auto rank = [&](model::SiteId origin) {
        const model::Site& from = network.site(origin);
        const auto& to = network.site(site).position;
        const double km = from.position && to ? model::great_circle_km(*from.position, *to) : model::unlimited;
        return std::tuple(!from.can_ship(), km, origin);
    };
    const std::size_t count = std::min(origins.size(), missing_lanes_offered);
    std::ranges::partial_sort(origins, origins.begin() + count, {}, rank);
    std::vector<Route> routes;
    for (std::size_t o = 0; o < count; ++o) routes.push_back({{.origin = origins[o], .destination = site}, true});
    return routes;
}

std::vector<Route> routes_to_customer(const model::Network& network, model::SiteId customer, bool offer_missing) {
    std::vector<Route> routes = useful_lanes_into(network, customer);
    std::vector<Route> missing;
    if (offer_missing || routes.empty()) {
        missing = missing_lanes_into(network, customer, routes, network.sites_of(SiteKind::warehouse));
    }
    std::vector<double> late;
    for (const Route& route : routes) {
        if (!network.delivers_in_time(route.lane)) late.push_back(route.lane.transit_days);
    }
    if (late.size() > late_lanes_offered) {
        std::sort(late.begin(), late.end());
        std::erase_if(routes, [&](const Route& r) { return r.lane.transit_days > late[late_lanes_offered - 1]; });
    }
    routes.insert(routes.end(), missing.begin(), missing.end());
    return routes;
}

// Transfers are offered from a few hubs only: those that a source can feed, and of those the nearest.
void add_transfer_feeds(const model::Network& network, Routes& routes) {
    std::map<model::ItemId, std::set<model::SiteId>> fed;
    for (const Feed& feed : routes.feeds) {
        if (network.item(feed.item).kind != model::ItemKind::product) continue;
        std::set<model::SiteId>& sites = fed[feed.item];
        if (!feed.route.is_missing) sites.insert(feed.route.lane.destination);
    }
    for (const model::SiteId site : network.sites_of(SiteKind::warehouse)) {
        std::vector<Route> lanes = useful_lanes_into(network, site);
        std::erase_if(lanes, [&](const Route& r) { return network.site(r.lane.origin).kind != SiteKind::warehouse; });
        const std::size_t count = std::min(lanes.size(), transfers_offered);
        for (const auto& product : fed) {
            const auto rank = [&](const Route& route) {
                const model::Lane& lane = route.lane;
                const bool closed = !network.site(lane.origin).can_ship();
                return std::tuple(!product.second.contains(lane.origin), closed, lane.transit_days, lane.origin,
                                  lane.mode);
            };
            std::ranges::partial_sort(lanes, lanes.begin() + count, {}, rank);
            for (std::size_t l = 0; l < count; ++l) routes.feeds.push_back({lanes[l], product.first});
        }
    }
}

void add_feeds(const model::Network& network, Routes& routes) {
    routes.most_units = yearly_demand(network);
    for (model::ItemId product{0}; product < std::ssize(network.items()); ++product) {
        for (const model::Ingredient& part : network.bom(product)) {
            routes.most_units[part.material] += part.quantity * routes.most_units[product];
        }
    }
    std::map<model::ItemId, std::vector<model::SiteId>> origins;
    for (const model::Source& source : network.sources()) {
        if (routes.most_units[source.item] > 0) origins[source.item].push_back(source.site);
    }
    for (const SiteKind kind : {SiteKind::warehouse, SiteKind::plant}) {
        const model::ItemKind taken = kind == SiteKind::plant ? model::ItemKind::material : model::ItemKind::product;
        for (const model::SiteId site : network.sites_of(kind)) {
            const std::vector<Route> lanes = useful_lanes_into(network, site);
            for (const auto& [item, sites] : origins) {
                if (network.item(item).kind != taken) continue;
                std::vector<Route> all = missing_lanes_into(network, site, lanes, sites);
                all.insert(all.end(), lanes.begin(), lanes.end());
                for (const Route& route : all) {
                    const model::Source* source = network.find_source(route.lane.origin, item);
                    if (source != nullptr) routes.feeds.push_back({route, item, source});
                }
            }
        }
    }
    if (has_leg(network, model::Leg::transfer)) add_transfer_feeds(network, routes);
}

BundlePart part_of(const model::Network& network, const model::Demand& demand) {
    const double units = network.units_per_year(demand);
    return {demand.product, units, demand.std_per_day * demand.std_per_day, must_be_served(demand) ? 0 : units};
}

// What the sites can do for a group, in order: a site, the time that it meets, and its source's lead time. The time is
// a row of coverage, or one of these.
using Reach = std::vector<std::tuple<model::SiteId, int, double>>;
constexpr int in_time = -1;
constexpr int is_cleanest = -2;

// Empty if the group must stay apart: a lane with a capacity, or one that is missing or late, is one customer's own.
Reach reach_of(const model::Network& network, const Group& group) {
    const std::vector<model::Coverage>& coverage = network.records().coverage;
    Reach reach;
    const model::Lane* cleanest = nullptr;
    for (const auto& [lane, is_missing] : group.routes) {
        if (lane.capacity_tonnes_per_year < model::unlimited) return {};
        if (is_missing || !network.delivers_in_time(lane)) continue;
        if (cleanest == nullptr || lane.co2_kg_per_tonne < cleanest->co2_kg_per_tonne) cleanest = &lane;
        std::set<double> leads{0};
        const auto& sources = network.sources();
        auto source = std::ranges::lower_bound(sources, lane.origin, {}, &model::Source::site);
        for (; source != sources.end() && source->site == lane.origin; ++source) leads.insert(source->lead_days);
        for (int time = in_time; time < std::ssize(coverage); ++time) {
            const double allowed =
                time == in_time ? network.site(lane.destination).max_delivery_days : coverage[time].within_days;
            for (const double lead : leads) {
                if (model::within_days(lead + lane.transit_days, allowed)) reach.emplace_back(lane.origin, time, lead);
            }
        }
    }
    if (cleanest != nullptr && caps_co2(network)) reach.emplace_back(cleanest->origin, is_cleanest, 0);
    std::ranges::sort(reach);
    reach.erase(std::unique(reach.begin(), reach.end()), reach.end());
    return reach;
}

// A group joins one whose warehouses all reach it too, if that leaves it at least `kept` of its own. So whatever serves
// the joint group serves each customer, and the same sets of warehouses cover everyone.
void join_groups(const model::Network& network, double kept, std::vector<Group>& groups) {
    std::multimap<std::size_t, std::pair<Reach, Group*>> narrowest_first;
    for (Group& group : groups) {
        Reach reach = reach_of(network, group);
        const std::size_t size = reach.size();
        narrowest_first.emplace(size, std::pair(std::move(reach), &group));
    }
    std::vector<Group> joined;
    std::vector<const Reach*> reaches;
    for (auto& [size, entry] : narrowest_first) {
        const auto& [reach, group] = entry;
        std::size_t host = joined.size();
        for (std::size_t j = joined.size(); j-- > 0 && !reaches[j]->empty() && reaches[j]->size() >= kept * size;) {
            if (!std::ranges::includes(reach, *reaches[j])) continue;
            host = j;
            break;
        }
        if (host == joined.size()) {
            joined.push_back(std::move(*group));
            reaches.push_back(&reach);
        } else {
            joined[host].customers.insert(joined[host].customers.end(), group->customers.begin(),
                                          group->customers.end());
        }
    }
    groups = std::move(joined);
}

// Gives a group's routes the CO2 of all its customers' lanes, weighted by their tonnes.
void average_co2(const model::Network& network, std::vector<Group>& groups) {
    std::vector<double> tonnes(network.sites().size());
    for (const model::Demand& demand : network.demands()) {
        tonnes[demand.customer] += network.units_per_year(demand) * network.item(demand.product).tonnes();
    }
    for (Group& group : groups) {
        for (Route& route : group.routes) {
            double kg = 0;
            double all = 0;
            for (const model::SiteId customer : group.customers) {
                const auto own = network.lane(route.lane.origin, customer, route.lane.mode);
                kg += tonnes[customer] * own.value_or(route.lane).co2_kg_per_tonne;
                all += tonnes[customer];
            }
            if (all > 0 && !route.is_missing) route.lane.co2_kg_per_tonne = kg / all;
        }
    }
}

std::vector<Group> group_customers(const model::Network& network) {
    std::vector<Group> groups;
    for (const model::Demand& demand : network.demands()) {
        if (!groups.empty() && groups.back().customers[0] == demand.customer) continue;
        groups.push_back({{demand.customer}, routes_to_customer(network, demand.customer, false), {}});
    }
    for (const double kept : {1.0, 0.8, 0.6, 0.4, 0.0}) {
        join_groups(network, kept, groups);
        std::size_t routes = 0;
        for (const Group& group : groups) routes += group.routes.size();
        if (routes <= most_grouped_routes) break;
    }
    if (caps_co2(network)) average_co2(network, groups);
    return groups;
}

// Products go together if the same sites can deliver them, and both or neither may be left unserved. If a customer has
// one warehouse, only the last counts.
void merge_products(const model::Network& network, Routes& routes) {
    const Supply supply(network);
    const bool by_site = !network.settings().one_warehouse;
    std::vector<std::vector<int>> traits(network.items().size(), {0});
    for (const model::Demand& demand : network.demands()) {
        if (!must_be_served(demand)) traits[demand.product][0] = 1;
    }
    if (by_site && has_leg(network, model::Leg::direct)) {
        for (const model::Source& source : network.sources()) traits[source.item].push_back(source.site);
    }
    std::map<std::vector<int>, int> classes;
    std::vector<int> class_of;
    for (model::ItemId item{0}; item < std::ssize(network.items()); ++item) {
        for (const model::SiteId warehouse : network.sites_of(SiteKind::warehouse)) {
            const bool stockable =
                network.stocking(warehouse, item).allowed && supply.days_into(warehouse, item) < model::unlimited;
            if (by_site && stockable) traits[item].push_back(warehouse);
        }
        class_of.push_back(classes.try_emplace(traits[item], classes.size()).first->second);
    }
    for (Group& group : routes.groups) {
        std::vector<Bundle> merged(classes.size());
        for (const Bundle& bundle : group.bundles) merged[class_of[bundle[0].product]].push_back(bundle[0]);
        std::erase_if(merged, [](const Bundle& bundle) { return bundle.empty(); });
        group.bundles = std::move(merged);
    }
}

}  // namespace

std::size_t Routes::delivery_count() const {
    std::size_t count = 0;
    for (const Group& group : groups) count += group.routes.size() * group.bundles.size();
    return count;
}

Routes exact_routes(const model::Network& network) {
    Routes routes;
    for (const model::Demand& demand : network.demands()) {
        if (routes.groups.empty() || routes.groups.back().customers[0] != demand.customer) {
            routes.groups.push_back({{demand.customer}, routes_to_customer(network, demand.customer, true), {}});
        }
        routes.groups.back().bundles.push_back({part_of(network, demand)});
    }
    add_feeds(network, routes);
    return routes;
}

Routes grouped_routes(const model::Network& network) {
    Routes routes{.is_grouped = true, .groups = group_customers(network)};
    std::vector<std::size_t> group_of(network.sites().size());
    for (std::size_t group = 0; group < routes.groups.size(); ++group) {
        for (const model::SiteId customer : routes.groups[group].customers) group_of[customer] = group;
    }
    std::map<std::pair<std::size_t, model::ItemId>, BundlePart> parts;
    for (const model::Demand& demand : network.demands()) {
        const BundlePart part = part_of(network, demand);
        BundlePart& sum = parts[{group_of[demand.customer], demand.product}];
        sum = {part.product, sum.units_per_year + part.units_per_year, sum.variance_per_day + part.variance_per_day,
               sum.optional_units + part.optional_units};
    }
    for (const auto& [key, part] : parts) routes.groups[key.first].bundles.push_back({part});
    if (routes.delivery_count() > most_deliveries_by_product) merge_products(network, routes);
    add_feeds(network, routes);
    return routes;
}

}  // namespace entrepot::solver::explain
