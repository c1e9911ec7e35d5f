#include "etl/places/regions.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <nlohmann/json.hpp>

#include "etl/places/name_key.hpp"

namespace entrepot::etl::places {
namespace {

// What address lists call countries, beside the names that GeoNames and ISO 3166 give them.
constexpr std::string_view other_country_names =
    "GB:UK,GB:Great Britain,GB:England,GB:Scotland,GB:Wales,GB:Northern Ireland,NL:Holland,NL:The Netherlands,"
    "NL:Nederland,DE:Deutschland,AT:Österreich,CH:Schweiz,CH:Suisse,BE:België,BE:Belgique,ES:España,IT:Italia,PL:"
    "Polska,"
    "SE:Sverige,NO:Norge,DK:Danmark,FI:Suomi,CZ:Česko,HU:Magyarország,BR:Brasil,IE:Eire,IE:Republic of Ireland,AE:UAE,"
    "CN:PRC,KR:Republic of Korea,GR:EL";

// ISO's regions that GeoNames has under an English name, or as the regions that they replaced.
constexpr std::string_view renamed_regions =
    "DE-BY:02,DE-HE:05,DE-NI:06,DE-NW:07,DE-SN:13,DE-ST:14,DE-TH:15,AT-2:02,AT-3:03,AT-4:04,AT-6:06,AT-7:07,AT-9:09,"
    "IT-21:12,IT-23:19,IT-25:09,IT-52:16,IT-57:10,IT-62:07,IT-75:13,IT-77:02,IT-82:15,IT-88:14,ES-AN:51,ES-CL:55,"
    "ES-CM:54,ES-CN:53,ES-CT:56,ES-IB:07,ES-NC:32,ES-PV:59,ES-VC:60,NL-FR:02,NL-NB:06,NL-NH:07,NL-ZH:11,FR-20R:A5,"
    "FR-ARA:98 B9,FR-BFC:A1 A6,FR-BRE:A2,FR-CVL:A3,FR-GES:A4 B2 C1,FR-HDF:B4 B6,FR-NAQ:97 B1 B7,FR-NOR:99 A7,"
    "FR-OCC:A9 B3,PL-02:72,PL-06:75,PL-08:76,PL-10:74,PL-12:77,PL-14:78,PL-16:79,PL-18:80,PL-20:81,PL-22:82,PL-24:83,"
    "PL-28:85,PL-30:86,PL-32:87,MX-CMX:09,MX-COA:07,MX-MIC:16,MX-VER:30,BR-DF:07,IN-DL:07";

nlohmann::json iso_list(const std::filesystem::path& file, const char* name) try {
    return std::move(nlohmann::json::parse(std::ifstream(file)).at(name));
} catch (const nlohmann::json::exception&) {
    throw GazetteerError(fmt::format("cannot read the gazetteer {}", file.string()));
}

/// "Madrid" of "Madrid, Comunidad de", and "Hubei" of "Hubei Sheng".
std::string_view short_iso_name(std::string_view name) {
    name = name.substr(0, name.find_first_of(",["));
    for (const std::string_view ending : {" Sheng", " Shi"}) {
        if (name.ends_with(ending)) name.remove_suffix(ending.size());
    }
    return name;
}

}  // namespace

Regions::Regions(const DataFiles& files) {
    read_countries(files);
    read_regions(files.geonames("admin1Codes.txt"));
    for (const auto& file : files.own_files(FileKind::regions)) read_regions(file);
    read_iso_regions(files.iso_codes("iso_3166-2.json"));
}

void Regions::read_countries(const DataFiles& files) {
    read_rows(files.geonames("countryInfo.txt"), 5, [&](Fields row) {
        const std::string code(row[0]);
        names_[code] = row[4];
        for (const std::string_view name : {row[0], row[1], row[4]}) countries_[name_key(name)] = code;
        if (is_us_territory(code)) names_["US." + code] = row[4];
    });
    for (const nlohmann::json& country : iso_list(files.iso_codes("iso_3166-1.json"), "3166-1")) {
        for (const char* field : {"name", "official_name", "common_name", "numeric"}) {
            if (country.contains(field))
                countries_.emplace(name_key(country.value(field, "")), country.value("alpha_2", ""));
        }
    }
    for (std::string_view rest = other_country_names; !rest.empty();) {
        const std::string_view entry = take_until(rest, ',');
        countries_.emplace(name_key(entry.substr(3)), entry.substr(0, 2));
    }
}

void Regions::read_regions(const std::filesystem::path& file) {
    read_rows(file, 3, [&](Fields row) {
        const std::string code(row[0]);
        names_.emplace(code, row[1]);
        for (const std::string_view name : {row[1], row[2]}) regions_[name_key(name)].insert(code);
    });
}

std::set<std::string> Regions::geonames_regions(const std::string& iso_code, std::string_view name) const {
    const std::string country = iso_code.substr(0, 2);
    std::set<std::string> found = find_regions(short_iso_name(name), country);
    // In these countries, GeoNames' codes are ISO's. Elsewhere they only look alike.
    if (country == "US" || country == "GB" || country == "CH" || country == "BE") {
        if (const std::string same = country + "." + iso_code.substr(3); names_.contains(same)) return {same};
    }
    if (const std::size_t at = renamed_regions.find(iso_code + ":"); at != std::string_view::npos) {
        std::string_view rest = renamed_regions.substr(at + iso_code.size() + 1);
        for (std::string_view codes = take_until(rest, ','); !codes.empty();)
            found.insert(fmt::format("{}.{}", country, take_until(codes, ' ')));
    }
    return found;
}

void Regions::read_iso_regions(const std::filesystem::path& file) {
    const nlohmann::json list = iso_list(file, "3166-2");
    std::map<std::string, std::set<std::string>> by_code;
    for (const nlohmann::json& region : list) {
        const std::string code = region.value("code", "");
        by_code[code] = geonames_regions(code, region.value("name", ""));
    }
    for (const nlohmann::json& region : list) {
        const std::string code = region.value("code", "");
        const std::string name = region.value("name", "");
        std::string parent = region.value("parent", "");
        if (parent.find('-') == std::string::npos) parent.insert(0, code.substr(0, 3));
        const std::set<std::string>& found = by_code[code].empty() ? by_code[parent] : by_code[code];
        for (const std::string& key : {name_key(code), name_key(code.substr(3)), name_key(short_iso_name(name))})
            regions_[key].insert(found.begin(), found.end());
    }
}

std::string Regions::find_country(std::string_view text) const {
    const auto found = countries_.find(name_key(text));
    return found == countries_.end() ? "" : found->second;
}

std::vector<std::string> Regions::country_names_like(std::string_view text) const {
    const std::string wanted = name_key(text);
    std::set<std::string> names;
    for (const auto& [key, code] : countries_) {
        if (key.size() > 3 &&
            (is_near_miss(wanted, key) || (wanted.size() > 3 && key.find(wanted) != std::string::npos)))
            names.insert(name_of(code));
    }
    return {names.begin(), names.end()};
}

std::set<std::string> Regions::find_regions(std::string_view text, std::string_view country) const {
    const auto found = regions_.find(name_key(text));
    if (found == regions_.end() || found->first.empty()) return {};
    std::set<std::string> regions = found->second;
    std::erase_if(regions,
                  [&](const std::string& region) { return !country.empty() && country_of(region) != country; });
    return regions;
}

std::string Regions::name_of(const std::string& country_or_region) const {
    const auto found = names_.find(country_or_region);
    return found == names_.end() ? "" : found->second;
}

bool is_us_territory(std::string_view country) {
    return country == "PR" || country == "VI" || country == "GU" || country == "AS" || country == "MP";
}

}  // namespace entrepot::etl::places
