#pragma once

#include <set>

#include "model/network/network.hpp"
#include "model/network/plan.hpp"

namespace entrepot::etl {

/// A site that feeds a warehouse, by one mode or by any.
struct Feeder {
    model::SiteId origin;
    std::optional<model::ModeId> mode;
};

/// Decisions that are already made, whether or not they keep the rules.
struct PartialPlan {
    std::set<model::SiteId> open_sites;
    std::set<model::SiteKind> settled_kinds;  ///< no other site of these kinds is open
    /// A demand is either settled in full by these two, or is in neither.
    std::vector<model::Flow> deliveries;
    std::vector<model::Unserved> unserved;
    std::map<model::SiteId, std::set<int>> sizes;  ///< those that a site may still take
    /// By warehouse: the only sites that feed it. If there are any, a warehouse that has none is fed by sources.
    std::multimap<model::SiteId, Feeder> feeders;
    /// No relaxation opens another site of a settled kind. Where the sites cannot keep to the deliveries, those give
    /// way.
    bool holds_sites = false;

    /// Settles every site and size as a whole plan has them.
    void take_sites_of(const model::Plan& plan);
    /// Turns the sizes of a plan for the remaining network into those of the whole one.
    void renumber_sizes(model::Plan& plan) const;

    [[nodiscard]] bool may_feed(const model::Network& network, const model::Lane& lane) const;
    /// By demand.
    [[nodiscard]] std::vector<bool> settled_demands(const model::Network& network) const;
};

/// Which rules are relaxed so that a partial plan can be finished. 0 keeps a rule; a higher level relaxes it more.
struct Relaxation {
    int other_warehouses = 0;
    int other_plants = 0;
    int other_suppliers = 0;
    int other_feeders = 0;
    int storage = 0;
    int service = 0;  ///< delivery times, what may be stocked, and single sourcing
    int site_capacity = 0;
    int source_capacity = 0;
    int lane_capacity = 0;
    int minimums = 0;
    int groups = 0;
    int coverage = 0;
    int co2 = 0;

    bool operator==(const Relaxation&) const = default;
};

/// The level at which a capacity is no limit. The levels below it allow 5%, 25% and 100% more.
inline constexpr int capacity_lifted = 4;

/// The network whose plans are the ways to finish a partial plan. It has the same ids, and then one more customer for
/// each site with deliveries: a stand-in who has their pooled demand and can be served from there alone. A site has
/// only the sizes that it may still take. The sites in `origins` get a stand-in even with no deliveries.
[[nodiscard]] model::Network remaining_network(const model::Network& network, const PartialPlan& decided,
                                               const Relaxation& relaxation, std::set<model::SiteId> origins = {});

}  // namespace entrepot::etl
