#include "solver/explain/routes.hpp"

#include <algorithm>
#include <map>

#include "solver/explain/supply.hpp"

namespace entrepot::solver::explain {
namespace {

using model::SiteKind;

// Late and missing lanes are offered from the nearest sites only: nobody would choose the others.
constexpr std::size_t late_lanes_offered = 4;
constexpr std::size_t missing_lanes_offered = 2;
constexpr std::size_t most_deliveries_by_product = 4000;
constexpr std::size_t most_grouped_routes = 2000;

// The part of a lane's transit time that bears on any limit.
double days_that_matter(const model::Network& network, const model::Lane& lane) {
    const model::Site& to = network.site(lane.destination);
    const bool matter = to.kind == SiteKind::customer
                            ? !network.delivers_in_time(lane)
                            : to.kind == SiteKind::warehouse && to.storage_m3 < model::unlimited;
    return matter ? lane.transit_days : 0;
}

// By origin.
std::vector<Route> useful_lanes_into(const model::Network& network, model::SiteId site) {
    std::vector<model::Lane> lanes = network.lanes_into(site);
    const auto rank = [&](const model::Lane& lane) {
        return std::tuple(lane.origin, days_that_matter(network, lane), -lane.capacity_tonnes_per_year, lane.mode);
    };
    std::sort(lanes.begin(), lanes.end(), [&](const auto& a, const auto& b) { return rank(a) < rank(b); });
    std::vector<Route> routes;
    for (const model::Lane& lane : lanes) {
        const bool outdone = !routes.empty() && routes.back().lane.origin == lane.origin &&
                             routes.back().lane.capacity_tonnes_per_year == model::unlimited;
        if (!outdone) routes.push_back({lane});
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
        return std::tuple(from.status == model::SiteStatus::closed, km, origin);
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
                    if (source != nullptr) routes.feeds.push_back({route, source});
                }
            }
        }
    }
}

BundlePart part_of(const model::Network& network, const model::Demand& demand) {
    return {demand.product, network.units_per_year(demand), demand.std_per_day * demand.std_per_day};
}

// The warehouses that reach a group in time, in order. Empty if it must stay apart: a lane with a capacity, or one that
// is missing or late, is one customer's own.
std::vector<model::SiteId> reach_of(const model::Network& network, const Group& group) {
    std::vector<model::SiteId> reach;
    for (const Route& route : group.routes) {
        if (route.lane.capacity_tonnes_per_year < model::unlimited) return {};
        if (!route.is_missing && network.delivers_in_time(route.lane)) reach.push_back(route.lane.origin);
    }
    return reach;
}

// A group joins one whose warehouses all reach it too, if that leaves it at least `kept` of its own. So whatever serves
// the joint group serves each customer, and the same sets of warehouses cover everyone.
void join_groups(const model::Network& network, double kept, std::vector<Group>& groups) {
    std::multimap<std::size_t, std::pair<std::vector<model::SiteId>, Group*>> narrowest_first;
    for (Group& group : groups) {
        std::vector<model::SiteId> reach = reach_of(network, group);
        const std::size_t size = reach.size();
        narrowest_first.emplace(size, std::pair(std::move(reach), &group));
    }
    std::vector<Group> joined;
    std::vector<const std::vector<model::SiteId>*> reaches;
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
    return groups;
}

// Products that the same warehouses can stock go together; all of them do if a customer has one warehouse.
void merge_products(const model::Network& network, Routes& routes) {
    const Supply supply(network);
    std::map<std::vector<bool>, int> classes;
    std::vector<int> class_of;
    for (model::ItemId item{0}; item < std::ssize(network.items()); ++item) {
        std::vector<bool> stockable;
        for (const model::SiteId warehouse : network.sites_of(SiteKind::warehouse)) {
            stockable.push_back(
                network.settings().one_warehouse ||
                (network.stocking(warehouse, item).allowed && supply.days_into(warehouse, item) < model::unlimited));
        }
        class_of.push_back(classes.try_emplace(stockable, classes.size()).first->second);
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

Routes whole_routes(const model::Network& network) {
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
    Routes routes{.whole_demands = false, .groups = group_customers(network)};
    std::vector<std::size_t> group_of(network.sites().size());
    for (std::size_t group = 0; group < routes.groups.size(); ++group) {
        for (const model::SiteId customer : routes.groups[group].customers) group_of[customer] = group;
    }
    std::map<std::pair<std::size_t, model::ItemId>, BundlePart> parts;
    for (const model::Demand& demand : network.demands()) {
        const BundlePart part = part_of(network, demand);
        BundlePart& sum = parts[{group_of[demand.customer], demand.product}];
        sum = {part.product, sum.units_per_year + part.units_per_year, sum.variance_per_day + part.variance_per_day};
    }
    for (const auto& [key, part] : parts) routes.groups[key.first].bundles.push_back({part});
    if (routes.delivery_count() > most_deliveries_by_product) merge_products(network, routes);
    add_feeds(network, routes);
    return routes;
}

}  // namespace entrepot::solver::explain
