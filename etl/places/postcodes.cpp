#include "etl/places/postcodes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "etl/places/name_key.hpp"
#include "etl/places/regions.hpp"
#include "etl/places/towns.hpp"

namespace entrepot::etl::places {
namespace {

bool is_number(std::string_view text) {
    return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

/// A column of numbers leaves 02134 as 2134, or as 2134.0.
std::string postcode_words(std::string_view text) {
    if (const std::size_t point = text.find('.');
        point != std::string_view::npos && text.find_first_not_of('0', point + 1) == std::string_view::npos) {
        text = text.substr(0, point);
    }
    return plain_words(text);
}

std::string postcode_key(std::string_view text) {
    std::string key = postcode_words(text);
    std::erase(key, ' ');
    if (is_number(key)) key.erase(0, std::min(key.find_first_not_of('0'), key.size() - 1));
    return key;
}

/// The code, and then the parts of it that GeoNames' file for the country may stop at.
std::vector<std::string> keys_to_try(std::string_view text, std::string_view country) {
    if (country == "US") return {postcode_key(five_digit_zip(text))};
    const std::string key = postcode_key(text);
    if ((country == "GB" || country == "CA") && key.size() >= 5) return {key, key.substr(0, key.size() - 3)};
    if (country == "IE") return {key, key.substr(0, 3)};
    if (country == "NL") return {key, key.substr(0, 4)};
    // A country's letters may come first, as in D-80331.
    const std::size_t dash = text.find('-');
    if (dash <= 2 && std::isalpha(static_cast<unsigned char>(text.front())) != 0)
        return {key, postcode_key(text.substr(dash))};
    return {key};
}

}  // namespace

std::string five_digit_zip(std::string_view text) {
    const std::string words = postcode_words(text);
    std::string_view plus_four = words;
    std::string_view zip = take_until(plus_four, ' ');
    if (plus_four.empty() && zip.size() >= 7) {
        plus_four = zip.substr(zip.size() - 4);
        zip.remove_suffix(4);
    }
    if (!is_number(zip) || zip.size() < 3 || zip.size() > 5) return "";
    if (!plus_four.empty() && (plus_four.size() != 4 || !is_number(plus_four))) return "";
    return fmt::format("{:0>5}", zip);
}

ZipCodes::ZipCodes(const DataFiles& files) {
    // The list has no states, but the code of the nearest weather zone starts with one.
    constexpr std::string_view zone = "zone = ('";
    PostalArea* area = nullptr;
    read_lines(files.census("zctas.gz"), [&](std::string_view line) {
        if (line.front() == '[') {
            const std::string code(line.substr(1, 5));
            area =
                &areas_.emplace_hint(areas_.end(), code, PostalArea{.code = code, .region = "US", .is_census = true})
                     ->second;
        } else if (area != nullptr && line.starts_with("centroid")) {
            area->position = census_centroid(line);
        } else if (area != nullptr && line.starts_with(zone)) {
            area->region += '.';
            for (const char letter : line.substr(zone.size(), 2))
                area->region += static_cast<char>(std::toupper(letter));
        }
    });
}

const PostalArea* ZipCodes::find(std::string_view text) const {
    const auto found = areas_.find(five_digit_zip(text));
    return found == areas_.end() ? nullptr : &found->second;
}

std::string ZipCodes::usual_region(const PostalArea& area) const {
    const std::string prefix = area.code.substr(0, 3);
    std::map<std::string, int> counts{{area.region, 0}};
    for (auto at = areas_.lower_bound(prefix); at != areas_.end() && at->first.starts_with(prefix); ++at)
        ++counts[at->second.region];
    return std::ranges::max_element(counts, {}, [](const auto& count) { return count.second; })->first;
}

std::vector<const PostalArea*> ZipCodes::neighbours(std::string_view text) const {
    const std::string zip = five_digit_zip(text);
    const auto after = areas_.lower_bound(zip);
    std::vector<const PostalArea*> found;
    if (after != areas_.begin()) found.push_back(&std::prev(after)->second);
    if (after != areas_.end()) found.push_back(&after->second);
    std::erase_if(found, [&](const PostalArea* area) { return area->code.substr(0, 3) != zip.substr(0, 3); });
    return found;
}

PostalCodes::PostalCodes(const DataFiles& files) {
    for (const auto& file : files.own_files(FileKind::postcodes)) {
        read_rows(file, 11, [&](Fields row) {
            if (row[9].empty() && row[10].empty()) return;
            const bool is_territory = is_us_territory(row[0]);
            const std::string country(is_territory ? "US" : row[0]);
            countries_.insert(country);
            // Outside the United States, these files do not use the codes of regions that the files of towns do.
            const std::string region = country == "US" ? fmt::format("US.{}", is_territory ? row[0] : row[4]) : country;
            areas_.emplace(
                country + postcode_key(row[1]),
                PostalArea{std::string(row[1]), region, geonames_position(row[9], row[10]), std::string(row[2])});
        });
    }
}

std::vector<const PostalArea*> PostalCodes::find(std::string_view text, const std::string& country) const {
    std::vector<const PostalArea*> found;
    for (const std::string& each : countries_) {
        if (!country.empty() && each != country) continue;
        for (const std::string& key : keys_to_try(text, each)) {
            const auto [first, last] = areas_.equal_range(each + key);
            for (auto at = first; at != last; ++at) found.push_back(&at->second);
            if (first != last) break;
        }
    }
    return found;
}

}  // namespace entrepot::etl::places
