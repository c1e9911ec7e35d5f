#pragma once

#include "etl/places/locate.hpp"
#include "model/input/problem.hpp"
#include "model/input/table.hpp"

namespace entrepot::etl::places {

/// The sites that were put on the map by their addresses, and what is wrong with those of the others.
struct Placing {
    std::map<std::string, Location> sites;  ///< by code
    std::vector<model::Problem> problems;
    std::map<std::string, model::Problem> faults;  ///< by code, as errors, whether or not a rate needs the site
};

/// Whether any site has an address and no coordinates.
[[nodiscard]] bool has_sites_to_place(const model::Input& input);

/// Gives those sites their coordinates, and reads the gazetteer only if there are any. An address that fits no one
/// place is an error if a rate needs the site's position, and else a warning.
[[nodiscard]] Placing place_sites(model::Input& input, Gazetteer& gazetteer = Gazetteer::usual());

/// The same after a scenario, which may have changed an address, or which sites need a position.
[[nodiscard]] Placing place_sites_again(model::Input& input, const Placing& before,
                                        Gazetteer& gazetteer = Gazetteer::usual());

}  // namespace entrepot::etl::places
