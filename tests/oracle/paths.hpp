#pragma once

#include "tests/oracle/stock_cost.hpp"

namespace entrepot::oracle {

inline constexpr int none = -1;

/// One item on one lane.
struct Step {
    model::Lane lane;
    const model::Source* source = nullptr;  ///< null from a warehouse
    double days = 0;                        ///< with the source's lead time
    double days_variance = 0;
};

/// One way for an item to move. A path to a customer is a delivery, perhaps after a transfer, or no step at all if the
/// demand is left unserved. Any other path is one step from a source to a warehouse or a plant.
/// A plan gives each path a share of its `units`, so that the LP is the same in any unit.
struct Path {
    model::ItemId item;
    double units = 0;
    std::vector<Step> steps;  ///< the last one first
    int demand = none;
    double variance_per_day = 0;
    int pool = none;  ///< that it is delivered from
    int hub = none;   ///< the pool that it is transferred from
    int feeds = none;
    double cost = 0;  ///< of all of its units, but for handling, which depends on sizes
    double co2_kg = 0;

    [[nodiscard]] bool draws_on(int some_pool) const { return pool == some_pool || hub == some_pool; }
};

struct Paths {
    std::vector<Path> all;    ///< those to customers come first, by demand
    std::vector<Pool> pools;  ///< each with no demand yet, and the least days and variance of any feed
};

/// Every path that no rule forbids by itself.
[[nodiscard]] Paths list_paths(const model::Network& network);

[[nodiscard]] inline bool same_lane(const model::Lane& a, const model::Lane& b) {
    return a.origin == b.origin && a.destination == b.destination && a.mode == b.mode;
}

}  // namespace entrepot::oracle
