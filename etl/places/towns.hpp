#pragma once

#include <string>
#include <tuple>

#include "etl/places/data_files.hpp"
#include "model/network/records.hpp"

namespace entrepot::etl::places {

struct Town {
    std::string name;
    std::string region;  ///< as Regions has it
    model::Position position;
    double population = 0;     ///< the Census list gives none
    bool is_district = false;  ///< a part of a city, or a township
};

/// How well a name fits a town, best first.
enum class Fit : std::uint8_t { own_name, other_name, township };

struct TownMatch {
    const Town* town = nullptr;
    Fit fit = Fit::own_name;
    bool is_census = false;
};

/// The towns of one source, by their names.
class Towns {
public:
    /// The installed towns of the world, and the user's.
    [[nodiscard]] static Towns of_geonames(const DataFiles& files);
    /// The places and townships of the United States.
    [[nodiscard]] static Towns of_census(const DataFiles& files);

    [[nodiscard]] const std::vector<Town>& all() const { return towns_; }
    /// Each town once, with its best fit.
    [[nodiscard]] std::vector<TownMatch> named(std::string_view name) const;

private:
    struct Name {
        std::size_t hash = 0;  // of its key: a quarter of a million strings would be slow to sort
        std::uint32_t town = 0;
        Fit fit = Fit::own_name;

        bool operator<(const Name& other) const {
            return std::tie(hash, town, fit) < std::tie(other.hash, other.town, other.fit);
        }
    };

    void add_geonames_row(Fields row);
    void add_census_place(std::string_view description, bool is_township, model::Position position);
    /// Of the town added last.
    void add_name(std::string_view name, Fit fit);

    std::vector<Town> towns_;
    std::vector<Name> names_;
    bool is_census_ = false;
};

/// The degrees of a line such as "centroid = (0.567, -1.512)" in the Census lists, which is in radians.
[[nodiscard]] model::Position census_centroid(std::string_view line);

/// Throws GazetteerError for text that is no position.
[[nodiscard]] model::Position geonames_position(std::string_view latitude, std::string_view longitude);

}  // namespace entrepot::etl::places
