#include "etl/places/towns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <unordered_set>

#include "etl/places/name_key.hpp"
#include "etl/places/regions.hpp"
#include "model/input/table.hpp"

namespace entrepot::etl::places {
namespace {

/// The columns of GeoNames' files of towns.
enum GeonamesColumn : std::uint8_t {
    id_at,
    name_at,
    ascii_name_at,
    other_names_at,
    latitude_at,
    longitude_at,
    class_at,
    feature_at,
    country_at,
    region_at = 10,
    population_at = 14
};

/// "Cañon City" of "Cañon City city", and "Milford" of "Milford city (balance)".
std::string_view without_legal_form(std::string_view name) {
    for (std::size_t space = 0; (space = name.rfind(' ')) != std::string_view::npos && space + 1 < name.size();) {
        const std::string_view word = name.substr(space + 1);
        if (word != "CDP" && word != "(balance)" && (word.front() < 'a' || word.front() > 'z')) break;
        name = name.substr(0, space);
    }
    return name;
}

}  // namespace

Towns Towns::of_geonames(const DataFiles& files) {
    std::vector<std::filesystem::path> paths = files.own_files(FileKind::towns);
    paths.insert(paths.begin(), files.geonames("cities15000.txt"));
    Towns towns;
    std::unordered_set<std::string> ids;
    for (const auto& path : paths) {
        read_rows(path, population_at + 1, [&](Fields row) {
            const std::string_view feature = row[feature_at];
            const bool is_gone = feature == "PPLH" || feature == "PPLQ" || feature == "PPLW";
            if (row[class_at] == "P" && !is_gone && ids.emplace(row[id_at]).second) towns.add_geonames_row(row);
        });
    }
    std::sort(towns.names_.begin(), towns.names_.end());
    return towns;
}

void Towns::add_geonames_row(Fields row) {
    const std::string_view country = row[country_at];
    towns_.push_back(
        {std::string(row[name_at]),
         is_us_territory(country) ? fmt::format("US.{}", country) : fmt::format("{}.{}", country, row[region_at]),
         geonames_position(row[latitude_at], row[longitude_at]), model::parse_number(row[population_at]).value_or(0),
         row[feature_at] == "PPLX"});
    add_name(row[name_at], Fit::own_name);
    if (row[ascii_name_at] != row[name_at]) add_name(row[ascii_name_at], Fit::own_name);
    // Halle (Saale) has as much right to "Halle" as Halle has.
    if (const std::size_t bracket = row[name_at].find('('); bracket != std::string_view::npos)
        add_name(row[name_at].substr(0, bracket), Fit::own_name);
    for (std::string_view rest = row[other_names_at]; !rest.empty();) {
        const std::string_view name = take_until(rest, ',');
        const bool is_airport_code =
            name.size() <= 3 && std::ranges::all_of(name, [](char c) { return c >= 'A' && c <= 'Z'; });
        if (!is_airport_code || name == "NYC") add_name(name, Fit::other_name);
    }
}

Towns Towns::of_census(const DataFiles& files) {
    // The length of a line such as [fips0667000] tells a place from a county or a part of one.
    constexpr std::size_t place_length = 13;
    constexpr std::size_t county_part_length = 16;
    constexpr std::string_view description = "description = ";
    Towns towns;
    towns.is_census_ = true;
    std::size_t length = 0;
    model::Position position;
    read_lines(files.census("places.gz"), [&](std::string_view line) {
        if (line.front() == '[') length = line.size();
        if (length != place_length && length != county_part_length) return;
        if (line.starts_with("centroid")) position = census_centroid(line);
        if (line.starts_with(description))
            towns.add_census_place(line.substr(description.size()), length == county_part_length, position);
    });
    std::sort(towns.names_.begin(), towns.names_.end());
    return towns;
}

void Towns::add_census_place(std::string_view description, bool is_township, model::Position position) {
    const std::size_t comma = description.rfind(", ");
    if (comma == std::string_view::npos) return;
    const std::string_view full = description.substr(0, comma);
    if (is_township && !full.ends_with(" township") && !full.ends_with(" town")) return;
    const std::string_view name = without_legal_form(full);
    towns_.push_back({std::string(full.ends_with(" township") ? full : name),
                      fmt::format("US.{}", description.substr(comma + 2)), position, 0, is_township});
    add_name(name, is_township ? Fit::township : Fit::own_name);
    if (full.ends_with(" township")) add_name(fmt::format("{} township", name), Fit::own_name);
    if (name.ends_with(" Town")) add_name(name.substr(0, name.rfind(' ')), Fit::other_name);
    if (const std::size_t bracket = name.find('('); bracket != std::string_view::npos) {
        add_name(name.substr(0, bracket), Fit::own_name);
        add_name(name.substr(bracket), Fit::other_name);
    }
}

void Towns::add_name(std::string_view name, Fit fit) {
    const std::string key = name_key(name);
    if (!key.empty())
        names_.push_back({std::hash<std::string>()(key), static_cast<std::uint32_t>(towns_.size() - 1), fit});
}

std::vector<TownMatch> Towns::named(std::string_view name) const {
    const std::size_t hash = std::hash<std::string>()(name_key(name));
    std::vector<TownMatch> matches;
    for (auto at = std::lower_bound(names_.begin(), names_.end(), Name{hash}); at != names_.end() && at->hash == hash;
         ++at) {
        const Town* town = &towns_[at->town];
        if (matches.empty() || matches.back().town != town) matches.push_back({town, at->fit, is_census_});
    }
    return matches;
}

model::Position census_centroid(std::string_view line) {
    const auto degrees = [&](char before, char after) {
        std::string_view rest = line.substr(line.find(before) + 1);
        const double radians = model::parse_number(take_until(rest, after)).value_or(0);
        return std::round(radians * 180 / std::numbers::pi * 1e4) / 1e4;
    };
    const double latitude = degrees('(', ',');
    line.remove_prefix(line.find(',') + 1);
    return {latitude, degrees(' ', ')')};
}

model::Position geonames_position(std::string_view latitude, std::string_view longitude) {
    const auto north = model::parse_number(latitude);
    const auto east = model::parse_number(longitude);
    if (north && east && std::abs(*north) <= 90 && std::abs(*east) <= 180) return {*north, *east};
    throw GazetteerError(
        fmt::format(R"(a gazetteer has "{}" and "{}" for a latitude and a longitude)", latitude, longitude));
}

}  // namespace entrepot::etl::places
