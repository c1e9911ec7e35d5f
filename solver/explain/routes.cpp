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
constexpr std::size_t most_deliveries_by_product = 6000;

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
    for (model::ItemId product = 0; product < std::ssize(network.items()); ++product) {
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

// Equal for customers that can be grouped. A lane with a capacity is one customer's own.
std::vector<int> reach_of(const model::Network& network, const std::vector<Route>& routes) {
    std::vector<int> reach;
    for (const Route& route : routes) {
        const bool own = route.is_missing || route.lane.capacity_tonnes_per_year < model::unlimited;
        reach.push_back(2 * route.lane.origin + (network.delivers_in_time(route.lane) ? 0 : 1));
        if (own) reach.push_back(-1 - route.lane.destination);
    }
    return reach;
}

// Products that the same warehouses can stock go together; all of them do if a customer has one warehouse.
void merge_products(const model::Network& network, Routes& routes) {
    const Supply supply(network);
    std::map<std::vector<bool>, int> classes;
    std::vector<int> class_of;
    for (model::ItemId item = 0; item < std::ssize(network.items()); ++item) {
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
    Routes routes{.whole_demands = false};
    std::map<std::vector<int>, std::size_t> by_reach;
    std::map<std::pair<std::size_t, model::ItemId>, BundlePart> parts;
    std::size_t group = 0;
    model::SiteId customer = -1;
    for (const model::Demand& demand : network.demands()) {
        if (demand.customer != customer) {
            customer = demand.customer;
            std::vector<Route> own = routes_to_customer(network, customer, false);
            group = by_reach.try_emplace(reach_of(network, own), routes.groups.size()).first->second;
            if (group == routes.groups.size()) routes.groups.push_back({{}, std::move(own), {}});
            routes.groups[group].customers.push_back(customer);
        }
        const BundlePart part = part_of(network, demand);
        BundlePart& sum = parts[{group, demand.product}];
        sum = {part.product, sum.units_per_year + part.units_per_year, sum.variance_per_day + part.variance_per_day};
    }
    for (const auto& [key, part] : parts) routes.groups[key.first].bundles.push_back({part});
    if (routes.delivery_count() > most_deliveries_by_product) merge_products(network, routes);
    add_feeds(network, routes);
    return routes;
}

}  // namespace entrepot::solver::explain
