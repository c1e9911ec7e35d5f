#include "etl/candidates/best_towns.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "etl/candidates/medians.hpp"
#include "model/network/unlimited.hpp"

namespace entrepot::etl::candidates {
namespace {

// The search takes time in proportion to the product of these two.
constexpr std::size_t most_clusters = 1200;
constexpr std::size_t most_towns = 1200;
// Towns closer together than this share of the mean distance to demand are as good as each other, and the larger stands
// for both.
constexpr double spacing_share = 0.04;
constexpr double least_spacing_km = 3;
// A customer near a border may be nearest to a foreign town, which must not bring in that whole country.
constexpr double least_share_of_country = 0.02;
constexpr double earth_radius_km = 6371.0088;

/// A point in space, in km from the centre of the Earth. It knows no date line, and its distances are quick.
using Spot = std::array<double, 3>;

Spot spot_of(model::Position position) {
    const double north = position.latitude * std::numbers::pi / 180;
    const double east = position.longitude * std::numbers::pi / 180;
    return {earth_radius_km * std::cos(north) * std::cos(east), earth_radius_km * std::cos(north) * std::sin(east),
            earth_radius_km * std::sin(north)};
}

double chord_km(const Spot& from, const Spot& to) {
    const Spot step{to[0] - from[0], to[1] - from[1], to[2] - from[2]};
    return std::sqrt(step[0] * step[0] + step[1] * step[1] + step[2] * step[2]);
}

double arc_km(const Spot& from, const Spot& to) {
    return 2 * earth_radius_km * std::asin(std::min(1.0, chord_km(from, to) / (2 * earth_radius_km)));
}

struct Cluster {
    Spot spot{};
    double weight = 0;

    void add(const Spot& other, double other_weight) {
        weight += other_weight;
        for (std::size_t axis = 0; axis < spot.size(); ++axis)
            spot[axis] += (other[axis] - spot[axis]) * other_weight / weight;
    }
};

/// Joins the demand in each cell of the finest grid that leaves few enough.
std::vector<Cluster> clusters_of(const std::vector<DemandPoint>& demand) {
    std::map<Spot, Cluster> cells;
    for (double cell_km = 1; cell_km == 1 || cells.size() > most_clusters; cell_km *= 1.5) {
        cells.clear();
        for (const DemandPoint& point : demand) {
            const Spot spot = spot_of(point.position);
            cells[{std::floor(spot[0] / cell_km), std::floor(spot[1] / cell_km), std::floor(spot[2] / cell_km)}].add(
                spot, point.weight);
        }
    }
    std::vector<Cluster> clusters;
    clusters.reserve(cells.size());
    for (const auto& [cell, cluster] : cells) clusters.push_back(cluster);
    return clusters;
}

/// A town, or else a known warehouse.
struct Location {
    Spot spot;
    const places::Town* town = nullptr;
};

const Location& nearest_of(const std::vector<Location>& locations, const Spot& spot) {
    const Location* nearest = locations.data();
    double nearest_km = model::unlimited;
    for (const Location& location : locations) {
        if (const double km = chord_km(location.spot, spot); km < nearest_km)
            std::tie(nearest_km, nearest) = std::pair(km, &location);
    }
    return *nearest;
}

std::vector<Location> towns_largest_first(places::Gazetteer& gazetteer) {
    std::vector<Location> towns;
    for (const places::Town& town : gazetteer.world_towns().all()) {
        if (!town.is_district && town.population > 0) towns.push_back({spot_of(town.position), &town});
    }
    std::ranges::stable_sort(towns, std::greater(), [](const Location& town) { return town.town->population; });
    return towns;
}

std::set<std::string> countries_with(std::vector<DemandPoint> demand, const std::vector<Location>& towns) {
    std::set<std::string> countries;
    double total = 0;
    for (const DemandPoint& point : demand) {
        total += point.weight;
        if (!point.country.empty()) countries.insert(point.country);
    }
    std::erase_if(demand, [](const DemandPoint& point) { return !point.country.empty(); });
    std::map<std::string_view, double> weights;
    for (const Cluster& cluster : clusters_of(demand))
        weights[places::country_of(nearest_of(towns, cluster.spot).town->region)] += cluster.weight;
    for (const auto& [country, weight] : weights) {
        if (weight >= std::min(least_share_of_country, 1 / static_cast<double>(weights.size())) * total)
            countries.emplace(country);
    }
    return countries;
}

/// The known warehouses that are not closed, and then the larger towns in and around the demand.
std::vector<Location> locations_to_try(std::vector<Location> towns, const std::vector<Cluster>& clusters,
                                       const std::vector<KnownWarehouse>& known) {
    Cluster all;
    for (const Cluster& cluster : clusters) all.add(cluster.spot, cluster.weight);
    double mean_km = 0;
    double furthest_km = 0;
    for (const Cluster& cluster : clusters) {
        mean_km += chord_km(all.spot, cluster.spot) * cluster.weight / all.weight;
        furthest_km = std::max(furthest_km, chord_km(all.spot, cluster.spot));
    }
    const double reach_km = 2 * furthest_km + chord_km(nearest_of(towns, all.spot).spot, all.spot);
    std::erase_if(towns,
                  [&](const Location& town) { return chord_km(town.spot, all.spot) > reach_km + least_spacing_km; });

    const double least_km = std::max(least_spacing_km, spacing_share * mean_km);
    for (double spacing_km = least_km;; spacing_km *= 1.25) {
        std::vector<Location> kept;
        kept.reserve(known.size() + most_towns + 1);
        for (const KnownWarehouse& warehouse : known) kept.push_back({spot_of(warehouse.position)});
        for (const Location& town : towns) {
            const auto is_near = [&](const Location& other) {
                return chord_km(other.spot, town.spot) < (other.town != nullptr ? spacing_km : least_km);
            };
            if (std::ranges::none_of(kept, is_near)) kept.push_back(town);
            if (kept.size() > known.size() + most_towns) break;
        }
        if (kept.size() > known.size() + most_towns) continue;
        for (std::size_t index = known.size(); index-- > 0;) {
            if (known[index].is_closed) kept.erase(kept.begin() + static_cast<std::ptrdiff_t>(index));
        }
        return kept;
    }
}

void note_towns(const std::vector<Medians>& series, const std::vector<Location>& locations,
                std::vector<std::size_t> ProposedTown::*counts, std::vector<ProposedTown>& proposed) {
    for (const Medians& medians : series) {
        std::vector<std::size_t> sites = medians.sites;
        std::sort(sites.begin(), sites.end());
        for (const std::size_t site : sites) {
            const places::Town* town = locations[site].town;
            if (town == nullptr) continue;
            auto found = std::ranges::find(proposed, town, &ProposedTown::town);
            if (found == proposed.end()) found = proposed.insert(found, {town});
            ((*found).*counts).push_back(sites.size());
        }
    }
}

}  // namespace

std::vector<ProposedTown> best_towns(places::Gazetteer& gazetteer, const std::vector<DemandPoint>& demand,
                                     const std::vector<KnownWarehouse>& known, std::set<std::string> countries,
                                     std::size_t most) {
    std::vector<Location> towns = towns_largest_first(gazetteer);
    if (towns.empty() || demand.empty()) return {};
    if (countries.empty()) countries = countries_with(demand, towns);
    std::erase_if(towns, [&](const Location& town) {
        return !countries.contains(std::string(places::country_of(town.town->region)));
    });
    if (towns.empty()) return {};

    const std::vector<Cluster> clusters = clusters_of(demand);
    const std::vector<Location> locations = locations_to_try(std::move(towns), clusters, known);
    CostMatrix costs(locations.size());
    for (std::size_t site = 0; site < locations.size(); ++site) {
        for (const Cluster& cluster : clusters)
            costs[site].push_back(cluster.weight * arc_km(locations[site].spot, cluster.spot));
    }
    std::vector<ProposedTown> proposed;
    note_towns(best_medians(costs, {}, most), locations, &ProposedTown::best_of, proposed);

    std::vector<std::size_t> in_use;
    std::size_t site = 0;
    for (const KnownWarehouse& warehouse : known) {
        if (warehouse.is_closed) continue;
        if (warehouse.is_in_use) in_use.push_back(site);
        ++site;
    }
    if (in_use.empty()) return proposed;
    const std::size_t to_add = most > in_use.size() ? most - in_use.size() : 1;
    note_towns(best_medians(costs, in_use, to_add), locations, &ProposedTown::best_to_add, proposed);
    return proposed;
}

}  // namespace entrepot::etl::candidates
