#pragma once

#include <set>

#include "model/network/network.hpp"
#include "model/network/plan.hpp"

namespace entrepot::etl {

/// Decisions that are already made, whether or not they keep the rules.
struct PartialPlan {
    std::set<model::SiteId> open_sites;
    std::set<model::SiteKind> settled_kinds;  ///< no other site of these kinds is open
    std::vector<model::Flow> deliveries;      ///< the outbound flows of the demands that have a warehouse
};

/// Which rules are relaxed so that a partial plan can be finished. 0 keeps a rule; a higher level relaxes it more.
struct Relaxation {
    int other_warehouses = 0;
    int other_plants = 0;
    int other_suppliers = 0;
    int storage = 0;
    int service = 0;  ///< delivery times, what may be stocked, and single sourcing
    int site_capacity = 0;
    int source_capacity = 0;
    int lane_capacity = 0;
};

/// The level at which a capacity is no limit. The levels below it allow 5%, 25% and 100% more.
inline constexpr int capacity_lifted = 4;

/// The network whose plans are the ways to finish a partial plan. It has the same ids, and then one more customer for
/// each warehouse with deliveries: a stand-in who has their pooled demand and can be served from there alone.
[[nodiscard]] model::Network remaining_network(const model::Network& network, const PartialPlan& decided,
                                               const Relaxation& relaxation);

}  // namespace entrepot::etl
