#include "etl/places/town_search.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "etl/places/name_key.hpp"
#include "model/network/legs.hpp"

namespace entrepot::etl::places {
namespace {

// The Census Bureau gives the middle of a town's territory, which for San Francisco is 54 km out at sea.
constexpr double widest_town_km = 80;
constexpr double same_spot_km = 8;
constexpr std::size_t most_listed = 12;

double km_apart(const TownMatch& one, const TownMatch& other) {
    return model::great_circle_km(one.town->position, other.town->position);
}

bool lies_in(Gazetteer& gazetteer, const Town& town, const Area& area) {
    if (!area.may_be_in(country_of(town.region))) return false;
    // A newer GeoNames file has regions that the installed one does not, and they may be the one that is meant.
    return area.regions.empty() || area.regions.contains(town.region) ||
           gazetteer.regions().name_of(town.region).empty();
}

std::vector<const Towns*> lists_for(Gazetteer& gazetteer, const Area& area) {
    if (area.may_be_in("US")) return {&gazetteer.world_towns(), &gazetteer.us_places()};
    return {&gazetteer.world_towns()};
}

/// Drops the Census Bureau's entry for each town that GeoNames has too.
void drop_census_twins(std::vector<TownMatch>& matches) {
    for (std::size_t index = 0; index < matches.size() && !matches[index].is_census; ++index) {
        TownMatch& known = matches[index];
        double nearest_km = known.fit == Fit::own_name ? widest_town_km : 2 * same_spot_km;
        auto twin = matches.end();
        for (auto other = matches.begin(); other != matches.end(); ++other) {
            if (!other->is_census || other->town->is_district || other->town->region != known.town->region) continue;
            if (const double km = km_apart(known, *other); km < nearest_km)
                std::tie(nearest_km, twin) = std::pair(km, other);
        }
        if (twin == matches.end()) continue;
        known.fit = std::min(known.fit, twin->fit);
        matches.erase(twin);
    }
}

/// Whether a match that fits at least as well leaves no room for another.
bool rules_out(const TownMatch& better, const TownMatch& match) {
    const bool same_region = better.town->region == match.town->region;
    if (same_region && km_apart(better, match) < same_spot_km) return true;
    if (better.fit == match.fit) return false;
    if (match.fit == Fit::township || (same_region && better.is_census)) return true;
    // Other names include stray transliterations, such as Kiel for Kehl. A short form, or a larger town's, is a true
    // rival.
    const bool is_short_form =
        name_key(match.town->name).find(name_key(better.town->name.substr(0, better.town->name.find('(')))) !=
        std::string::npos;
    return country_of(better.town->region) == country_of(match.town->region) &&
           match.town->population < better.town->population && (same_region || !is_short_form);
}

void sort_largest_first(std::vector<TownMatch>& matches) {
    std::ranges::stable_sort(matches, std::greater(), [](const TownMatch& match) { return match.town->population; });
}

}  // namespace

bool Area::may_be_in(std::string_view other_country) const {
    if (!country.empty()) return country == other_country;
    return regions.empty() ||
           std::ranges::any_of(regions, [&](const std::string& region) { return country_of(region) == other_country; });
}

std::vector<TownMatch> towns_named(Gazetteer& gazetteer, std::string_view name, const Area& area) {
    std::vector<TownMatch> matches;
    for (const Towns* list : lists_for(gazetteer, area)) {
        for (const TownMatch& match : list->named(name)) {
            if (lies_in(gazetteer, *match.town, area)) matches.push_back(match);
        }
    }
    drop_census_twins(matches);
    return matches;
}

std::vector<TownMatch> rivals(std::vector<TownMatch> matches) {
    std::ranges::stable_sort(matches, {}, &TownMatch::fit);
    std::vector<TownMatch> kept;
    for (const TownMatch& match : matches) {
        const auto beats = [&](const TownMatch& better) { return rules_out(better, match); };
        if (std::ranges::none_of(kept, beats)) kept.push_back(match);
    }
    sort_largest_first(kept);
    return kept;
}

std::vector<TownMatch> towns_like(Gazetteer& gazetteer, std::string_view name, const Area& area) {
    const std::string wanted = name_key(name);
    std::vector<TownMatch> like;
    for (const Towns* list : lists_for(gazetteer, area)) {
        for (const Town& town : list->all()) {
            if (!lies_in(gazetteer, town, area)) continue;
            const std::string key = name_key(town.name);
            if (is_near_miss(wanted, key) || (wanted.size() >= 5 && key.starts_with(wanted)))
                like.push_back({&town, Fit::own_name, list != &gazetteer.world_towns()});
        }
    }
    std::vector<TownMatch> found;
    for (const TownMatch& match : like) {
        const auto is_same = [&](const TownMatch& other) {
            return other.town->region == match.town->region && other.town->name == match.town->name;
        };
        if (std::ranges::none_of(found, is_same)) found.push_back(match);
    }
    sort_largest_first(found);
    std::vector<TownMatch> elsewhere = rivals(towns_named(gazetteer, name, {area.country}));
    if (elsewhere.empty()) elsewhere = rivals(towns_named(gazetteer, name, {}));
    if (!elsewhere.empty()) found.resize(std::min(found.size(), most_listed / 2));
    found.insert(found.end(), elsewhere.begin(), elsewhere.end());
    return found;
}

const Town* nearest_town(Gazetteer& gazetteer, model::Position position, const Area& area) {
    const Town* nearest = nullptr;
    double nearest_km = model::unlimited;
    for (const Towns* list : lists_for(gazetteer, area)) {
        for (const Town& town : list->all()) {
            if (!model::may_be_within_km(position, town.position, nearest_km) || !lies_in(gazetteer, town, area))
                continue;
            if (const double km = model::great_circle_km(position, town.position); km < nearest_km)
                std::tie(nearest_km, nearest) = std::pair(km, &town);
        }
    }
    return nearest;
}

std::string full_name(Gazetteer& gazetteer, const Town& town) {
    const std::string region = gazetteer.regions().name_of(town.region);
    return fmt::format("{}, {}{}", town.name, region.empty() || region == town.name ? "" : region + ", ",
                       country_of(town.region));
}

std::string listed(Gazetteer& gazetteer, const std::vector<TownMatch>& matches) {
    std::vector<std::string> names;
    for (const TownMatch& match : matches) {
        if (names.size() == most_listed) {
            names.push_back(fmt::format("and {} more", matches.size() - most_listed));
            break;
        }
        const auto [north, east] = match.town->position;
        names.push_back(fmt::format("{} ({:.2f}, {:.2f})", full_name(gazetteer, *match.town), north, east));
    }
    return fmt::format("{}", fmt::join(names, "; "));
}

}  // namespace entrepot::etl::places
