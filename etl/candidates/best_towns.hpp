#pragma once

#include "etl/places/gazetteer.hpp"

namespace entrepot::etl::candidates {

struct DemandPoint {
    model::Position position;
    double weight = 0;
    std::string country;  ///< empty if only its position is known
};

/// A warehouse that the network has already. No town near it is proposed.
struct KnownWarehouse {
    model::Position position;
    bool is_closed = false;
    bool is_in_use = false;  ///< it exists today, or must be open
};

struct ProposedTown {
    const places::Town* town = nullptr;
    std::vector<std::size_t> best_of;      ///< the numbers of warehouses for which it is among the best
    std::vector<std::size_t> best_to_add;  ///< the same, for numbers added to those in use
};

/// The towns that are nearest to demand, for each number of warehouses up to the most. They lie in the countries
/// given, or else in those that have demand. Those for the smallest numbers come first.
[[nodiscard]] std::vector<ProposedTown> best_towns(places::Gazetteer& gazetteer, const std::vector<DemandPoint>& demand,
                                                   const std::vector<KnownWarehouse>& known,
                                                   std::set<std::string> countries, std::size_t most);

}  // namespace entrepot::etl::candidates
