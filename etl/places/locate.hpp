#pragma once

#include <tuple>
#include <variant>

#include "etl/places/gazetteer.hpp"

namespace entrepot::etl::places {

/// As the user typed it.
struct Address {
    std::string city;
    std::string region;
    std::string country;
    std::string postcode;

    bool operator<(const Address& other) const {
        return std::tie(city, region, country, postcode) <
               std::tie(other.city, other.region, other.country, other.postcode);
    }
};

/// What is to be said about one column of an address.
struct Remark {
    std::string column;
    std::string message;
    bool is_doubt = false;
};

struct Location {
    model::Position position;
    std::string basis;   ///< postcode or city
    std::string place;   ///< what was found, such as "Dallas, Texas, US"
    std::string source;  ///< GeoNames or US Census
    std::string country;
    std::vector<Remark> remarks;
};

struct LocateOptions {
    bool bare_codes_are_zips = false;  ///< whether a postcode that has nothing to show its country is a ZIP code
    bool suggest = true;               ///< whether to look for similar names, which is slow
};

/// The one place that fits an address, or else why there is none.
[[nodiscard]] std::variant<Location, Remark> locate(Gazetteer& gazetteer, const Address& address,
                                                    LocateOptions options = {});

}  // namespace entrepot::etl::places
