#pragma once

#include <map>
#include <set>
#include <string>

#include "etl/places/data_files.hpp"
#include "model/network/records.hpp"

namespace entrepot::etl::places {

struct PostalArea {
    std::string code;
    std::string region;  ///< as Regions has it, or only the country's code. Near a border it may be the neighbour's.
    model::Position position;
    std::string town;  ///< the Census list gives none
    bool is_census = false;
};

/// The five digits of a ZIP code that may have four more, or have lost its leading zeros. Empty if it is none.
[[nodiscard]] std::string five_digit_zip(std::string_view text);

/// The Census Bureau's ZIP code areas. Codes for post office boxes and single firms have none.
class ZipCodes {
public:
    explicit ZipCodes(const DataFiles& files);

    [[nodiscard]] const PostalArea* find(std::string_view text) const;
    /// The state of most codes that share its first three digits.
    [[nodiscard]] std::string usual_region(const PostalArea& area) const;
    /// The codes just before and after one, where they share its first three digits.
    [[nodiscard]] std::vector<const PostalArea*> neighbours(std::string_view text) const;

private:
    std::map<std::string, PostalArea> areas_;
};

/// The postal codes in the user's GeoNames files.
class PostalCodes {
public:
    explicit PostalCodes(const DataFiles& files);

    [[nodiscard]] bool covers(const std::string& country) const { return countries_.contains(country); }
    /// In one country, or in each that has the code. A code that several towns share has an area for each.
    [[nodiscard]] std::vector<const PostalArea*> find(std::string_view text, const std::string& country) const;

private:
    std::multimap<std::string, PostalArea> areas_;
    std::set<std::string> countries_;
};

}  // namespace entrepot::etl::places
