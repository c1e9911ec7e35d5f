#include "etl/places/locate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "etl/places/name_key.hpp"
#include "etl/places/town_search.hpp"

namespace entrepot::etl::places {
namespace {

// A postcode further than this from its city, or from every town of its region, contradicts them. Outside the United
// States the towns that we know are further apart.
constexpr double city_reach_km = 100;
constexpr double us_region_reach_km = 40;
constexpr double region_reach_km = 150;

using Outcome = std::variant<Location, Remark>;
using PostalAreas = std::vector<const PostalArea*>;

model::Position middle_of(const PostalAreas& areas) {
    model::Position sum;
    for (const PostalArea* area : areas) {
        sum.latitude += area->position.latitude;
        sum.longitude += area->position.longitude;
    }
    const auto mean = [&](double total) { return std::round(total / static_cast<double>(areas.size()) * 1e4) / 1e4; };
    return {mean(sum.latitude), mean(sum.longitude)};
}

class Locator {
public:
    Locator(Gazetteer& gazetteer, Address address, LocateOptions options)
        : gazetteer_(gazetteer), regions_(gazetteer.regions()), address_(std::move(address)), options_(options) {}

    Outcome run() && {
        split_city();
        if (!address_.country.empty()) {
            area_.country = regions_.find_country(address_.country);
            if (area_.country.empty()) return unknown_country();
        }
        find_regions();
        if (!address_.city.empty()) towns_ = towns_named(gazetteer_, address_.city, area_);
        Outcome outcome = address_.postcode.empty() ? by_city() : by_postcode();
        auto* location = std::get_if<Location>(&outcome);
        if (location != nullptr && region_is_unknown() && location->basis == "city") {
            location->remarks.push_back(
                {"region",
                 "is no state or province that is known, so the site is put in the only known town of its name, which "
                 "may be a namesake. Correct it, leave it blank, or give latitude and longitude",
                 true});
        }
        return outcome;
    }

private:
    /// "Dallas, TX" or "Lyon, France" in one cell.
    void split_city() {
        for (std::size_t comma = 0; (comma = address_.city.rfind(',')) != std::string::npos;) {
            const std::string last = address_.city.substr(comma + 1);
            const std::string country = regions_.find_country(address_.country);
            const bool is_third = address_.city.find(',') < comma;
            const bool is_region = address_.region.empty() && !regions_.find_regions(last, country).empty();
            const std::string named = address_.country.empty() ? regions_.find_country(last) : "";
            // DE may be Delaware or Germany.
            const bool fits_country = !named.empty() && (is_third || !is_region || is_only_in(named, comma, last));
            if (!fits_country && !is_region) return;
            (fits_country ? address_.country : address_.region) = last;
            address_.city.erase(comma);
        }
    }

    [[nodiscard]] bool is_only_in(const std::string& country, std::size_t name_length,
                                  const std::string& region) const {
        const std::string name = address_.city.substr(0, name_length);
        return towns_named(gazetteer_, name, {"", regions_.find_regions(region, "")}).empty() &&
               !towns_named(gazetteer_, name, {country}).empty();
    }

    void find_regions() {
        if (is_us_territory(area_.country)) {
            area_ = {"US", {"US." + area_.country}};
        } else {
            area_.regions = regions_.find_regions(address_.region, area_.country);
        }
    }

    [[nodiscard]] bool region_is_unknown() const { return !address_.region.empty() && area_.regions.empty(); }

    [[nodiscard]] Remark unknown_country() const {
        const std::vector<std::string> like = regions_.country_names_like(address_.country);
        return {"country",
                fmt::format("is no country that is known. Give its English name or its ISO code, such as US or DEU{}{}",
                            like.empty() ? "" : ". It may be: ", fmt::join(like, "; "))};
    }

    [[nodiscard]] Outcome by_city() const {
        if (address_.city.empty())
            return Remark{"city", "is blank, and so is postcode. Give one, or latitude and longitude"};
        const std::vector<TownMatch> found = rivals(towns_);
        if (found.empty()) return unknown_city();
        if (found.size() > 1) {
            return Remark{
                "city",
                fmt::format("may be any of {} places: {}. {}Give its {}latitude and longitude", found.size(),
                            listed(gazetteer_, found),
                            region_is_unknown() ? fmt::format("The region \"{}\" is not known. ", address_.region) : "",
                            !area_.regions.empty()  ? (area_.may_be_in("US") ? "ZIP code, or " : "")
                            : area_.country.empty() ? "country and region, or "
                                                    : "region, or ")};
        }
        const Town& town = *found[0].town;
        return Location{town.position, "city", full_name(gazetteer_, town),
                        found[0].is_census ? "US Census" : "GeoNames", std::string(country_of(town.region))};
    }

    [[nodiscard]] Remark unknown_city() const {
        std::vector<std::string> where;
        if (!area_.regions.empty() && !address_.region.empty()) where.push_back(address_.region);
        if (!area_.country.empty()) where.push_back(address_.country);
        const auto like = options_.suggest ? towns_like(gazetteer_, address_.city, area_) : std::vector<TownMatch>();
        return {"city",
                fmt::format("is no town that is known{}{}. {}Correct it, give {}", where.empty() ? "" : " in ",
                            fmt::join(where, ", "), like.empty() ? "" : "It may be: " + listed(gazetteer_, like) + ". ",
                            area_.country == "US" ? "its ZIP code, or give latitude and longitude"
                                                  : "latitude and longitude, or add smaller towns with --gazetteer")};
    }

    [[nodiscard]] PostalAreas areas_of_postcode() const {
        PostalAreas areas = gazetteer_.postal_codes().find(address_.postcode, area_.country);
        std::erase_if(areas, [&](const PostalArea* area) { return !area_.may_be_in(country_of(area->region)); });
        const bool has_us =
            std::ranges::any_of(areas, [](const PostalArea* area) { return country_of(area->region) == "US"; });
        if (!has_us && area_.may_be_in("US") && !five_digit_zip(address_.postcode).empty()) {
            if (const PostalArea* zip = gazetteer_.zip_codes().find(address_.postcode)) areas.push_back(zip);
        }
        return areas;
    }

    [[nodiscard]] bool fits_city(const PostalArea& area) const {
        return (!area.town.empty() && name_key(area.town) == name_key(address_.city)) ||
               std::ranges::any_of(towns_, [&](const TownMatch& match) {
                   return country_of(match.town->region) == country_of(area.region) &&
                          model::great_circle_km(match.town->position, area.position) <= city_reach_km;
               });
    }

    [[nodiscard]] bool fits_region(const PostalArea& area) const {
        if (area_.regions.empty() || area_.regions.contains(area.region)) return true;
        if (area.is_census && area_.regions.contains(gazetteer_.zip_codes().usual_region(area))) return true;
        const std::string country(country_of(area.region));
        const Town* town = nearest_town(gazetteer_, area.position, {country, area_.regions});
        return town == nullptr || model::great_circle_km(town->position, area.position) <=
                                      (country == "US" ? us_region_reach_km : region_reach_km);
    }

    /// Whether anything but the code itself says that it is of this area's country.
    [[nodiscard]] bool shows_country(const PostalArea& area) const {
        return !area_.country.empty() || !area_.regions.empty() || fits_city(area);
    }

    [[nodiscard]] Outcome by_postcode() const {
        const PostalAreas areas = areas_of_postcode();
        if (areas.empty()) return without_postcode();
        PostalAreas fitting = areas;
        std::erase_if(fitting, [&](const PostalArea* area) { return !fits_city(*area); });
        if (fitting.empty() && !towns_.empty()) return against_city(*areas[0]);
        if (fitting.empty()) fitting = areas;
        std::erase_if(fitting, [&](const PostalArea* area) { return !fits_region(*area); });
        if (fitting.empty())
            return contradiction(*areas[0], "not in " + (address_.region.empty() ? address_.country : address_.region));
        std::set<std::string_view> countries;
        for (const PostalArea* area : fitting) countries.insert(country_of(area->region));
        if (countries.size() > 1)
            return Remark{"postcode",
                          fmt::format("is a postcode in each of {}. Give its country", fmt::join(countries, ", "))};
        const PostalArea& first = *fitting[0];
        Location location{
            middle_of(fitting), "postcode",
            fmt::format("{}{}{}, {}", first.code, first.town.empty() ? "" : " ", first.town, *countries.begin()),
            first.is_census ? "US Census" : "GeoNames", std::string(*countries.begin())};
        if (!first.is_census || shows_country(first)) return location;
        if (!options_.bare_codes_are_zips)
            return Remark{"postcode",
                          fmt::format("may be a ZIP code {}, or of another country. Give its country", near(first))};
        location.remarks.push_back(
            {"country", "is blank, so the postcode is read as a ZIP code of the United States. Give the country",
             true});
        return location;
    }

    /// The code is known, but not near any town of the city's name.
    [[nodiscard]] Outcome against_city(const PostalArea& area) const {
        // With no country, it may only look like this country's code.
        const bool may_be_foreign = std::ranges::any_of(
            towns_, [&](const TownMatch& match) { return country_of(match.town->region) != country_of(area.region); });
        if (may_be_foreign) return by_city();
        return contradiction(area, "far from " + listed(gazetteer_, rivals(towns_)));
    }

    [[nodiscard]] std::string near(const PostalArea& area) const {
        const Town* town = options_.suggest
                               ? nearest_town(gazetteer_, area.position, {std::string(country_of(area.region))})
                               : nullptr;
        return town != nullptr ? "near " + full_name(gazetteer_, *town)
                               : fmt::format("at {:.2f}, {:.2f}", area.position.latitude, area.position.longitude);
    }

    [[nodiscard]] Remark contradiction(const PostalArea& area, const std::string& how) const {
        return {"postcode",
                fmt::format("is {}, which is {}. Correct one of the two, or leave it blank", near(area), how)};
    }

    /// The code is in no list.
    [[nodiscard]] Outcome without_postcode() const {
        if (address_.city.empty()) return unknown_postcode();
        Outcome outcome = by_city();
        auto* location = std::get_if<Location>(&outcome);
        if (location != nullptr && (location->country == "US" || gazetteer_.postal_codes().covers(location->country))) {
            location->remarks.push_back(
                {"postcode", fmt::format("is not in {}, so the site is put at its city",
                                         location->country == "US"
                                             ? "the Census list of ZIP codes, which lacks those of post office boxes"
                                             : "the gazetteer")});
        }
        return outcome;
    }

    [[nodiscard]] Remark unknown_postcode() const {
        if (!area_.may_be_in("US") && !gazetteer_.postal_codes().covers(area_.country)) {
            return {"postcode",
                    "cannot be looked up, as only the ZIP codes of the United States are installed. Give its city, "
                    "or add the country's postal codes with --gazetteer"};
        }
        std::vector<std::string> like;
        if (area_.may_be_in("US")) {
            for (const PostalArea* area : gazetteer_.zip_codes().neighbours(address_.postcode))
                like.push_back(fmt::format("{}, {}", area->code, near(*area)));
        }
        return {"postcode", fmt::format("is no {} that is known. Give its city{}, or latitude and longitude{}{}",
                                        area_.country == "US" ? "ZIP code" : "postcode",
                                        area_.country.empty() ? " and country" : "",
                                        like.empty() ? "" : ". The closest ZIP codes are: ", fmt::join(like, "; "))};
    }

    Gazetteer& gazetteer_;
    const Regions& regions_;
    Address address_;
    LocateOptions options_;
    Area area_;
    std::vector<TownMatch> towns_;  // of the city's name, in the area
};

}  // namespace

Outcome locate(Gazetteer& gazetteer, const Address& address, LocateOptions options) {
    return Locator(gazetteer, address, options).run();
}

}  // namespace entrepot::etl::places
