#pragma once

#include <set>

#include "model/network/network.hpp"
#include "solver/explain/space.hpp"
#include "solver/explain/words.hpp"

namespace entrepot::solver::explain {

/// Whether an amount passes a limit by more than rounding, or any solver's tolerance, could excuse.
[[nodiscard]] inline bool surely_over(double needed, double limit) {
    return needed > limit * (1 + 1e-6);
}

[[nodiscard]] inline bool must_be_served(const model::Demand& demand) {
    return demand.unserved_cost_per_unit == model::unlimited;
}

/// Ends a message about demand that cannot be served.
inline constexpr std::string_view or_leave_unserved = "; to leave demand unserved, see `unserved_cost_per_unit`";

/// Units a year that customers demand, by item.
[[nodiscard]] std::vector<double> yearly_demand(const model::Network& network);

/// Whether any rate or lane is on a leg.
[[nodiscard]] bool has_leg(const model::Network& network, model::Leg leg);

/// Where goods can get to at all. It is hopeful: what it rules out, no plan can do.
class Supply {
public:
    explicit Supply(const model::Network& network);

    /// The most units a year that a source could ship, were it the only one in use.
    [[nodiscard]] double most_units(const model::Source& source) const;

    /// A material that this source needs and cannot get, if there is one.
    [[nodiscard]] std::optional<model::ItemId> lacks(const model::Source& source) const;

    /// The shortest time of an item into a plant or warehouse, from a source or a hub; infinite if it cannot get there.
    [[nodiscard]] double days_into(model::SiteId site, model::ItemId item) const { return times_[site][item].days; }

    /// The same, with the least variance of any way in.
    [[nodiscard]] InboundTime time_into(model::SiteId site, model::ItemId item) const { return times_[site][item]; }

    /// Whether a demand must be served, and no source can deliver any of it direct.
    [[nodiscard]] bool needs_warehouse(const model::Demand& demand) const {
        return must_be_served(demand) && !direct_.contains({demand.customer, demand.product});
    }

private:
    void add_way(const model::Lane& lane, model::ItemId item);
    void add_transfers();
    void add_direct_deliveries();
    void reach(model::SiteId site, const std::vector<std::vector<const model::Source*>>& by_site);

    const model::Network& network_;
    std::vector<std::vector<InboundTime>> times_;
    std::set<std::pair<model::SiteId, model::ItemId>> direct_;
};

/// Demands that no site could serve, even with nothing else to do, and coverage that the quickest lanes do not give.
[[nodiscard]] Problems unservable_demands(const model::Network& network, const Supply& supply);

/// Site counts that cannot be met, capacities whose sum is too small, and minimums whose sum is too large.
[[nodiscard]] Problems short_totals(const model::Network& network, const Supply& supply);

}  // namespace entrepot::solver::explain
