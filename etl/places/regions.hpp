#pragma once

#include <map>
#include <set>
#include <string>

#include "etl/places/data_files.hpp"

namespace entrepot::etl::places {

/// Countries, and their states or provinces. A country is its ISO code, such as US, and a region is GeoNames' code with
/// the country's before it, such as US.TX or DE.02.
class Regions {
public:
    explicit Regions(const DataFiles& files);

    /// By name or ISO code. Empty if it is unknown.
    [[nodiscard]] std::string find_country(std::string_view text) const;
    /// The countries that a misspelt name may stand for.
    [[nodiscard]] std::vector<std::string> country_names_like(std::string_view text) const;
    /// The regions that a name or code may stand for, in one country or in any. A county stands for its region.
    [[nodiscard]] std::set<std::string> find_regions(std::string_view text, std::string_view country) const;

    /// Empty for a code that is unknown.
    [[nodiscard]] std::string name_of(const std::string& country_or_region) const;

private:
    void read_countries(const DataFiles& files);
    void read_regions(const std::filesystem::path& file);
    void read_iso_regions(const std::filesystem::path& file);
    [[nodiscard]] std::set<std::string> geonames_regions(const std::string& iso_code, std::string_view name) const;

    std::map<std::string, std::string> names_;
    std::map<std::string, std::string> countries_;          // by name_key
    std::map<std::string, std::set<std::string>> regions_;  // by name_key
};

/// Puerto Rico and the others that have ZIP codes. They count as regions of the United States.
[[nodiscard]] bool is_us_territory(std::string_view country);

/// "US" of "US.TX".
[[nodiscard]] inline std::string_view country_of(std::string_view region) {
    return region.substr(0, 2);
}

}  // namespace entrepot::etl::places
