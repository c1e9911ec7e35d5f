#pragma once

#include "model/network/network.hpp"
#include "solver/explain/words.hpp"

namespace entrepot::solver::explain {

/// Whether an amount passes a limit by more than rounding, or any solver's tolerance, could excuse.
[[nodiscard]] inline bool surely_over(double needed, double limit) {
    return needed > limit * (1 + 1e-6);
}

/// Units a year that customers demand, by item.
[[nodiscard]] std::vector<double> yearly_demand(const model::Network& network);

/// Where goods can get to at all. It is hopeful: what it rules out, no plan can do.
class Supply {
public:
    explicit Supply(const model::Network& network);

    /// The most units a year that a source could ship, were it the only one in use.
    [[nodiscard]] double most_units(const model::Source& source) const;

    /// A material that this source needs and cannot get, if there is one.
    [[nodiscard]] std::optional<model::ItemId> lacks(const model::Source& source) const;

    /// The shortest source and transit time of an item into a plant or warehouse; infinite if it cannot get there.
    [[nodiscard]] double days_into(model::SiteId site, model::ItemId item) const { return days_[site][item]; }

private:
    void reach(model::SiteId site, const std::vector<std::vector<const model::Source*>>& by_site);

    const model::Network& network_;
    std::vector<std::vector<double>> days_;
};

/// Demands that no warehouse could serve, even with nothing else to do.
[[nodiscard]] Problems unservable_demands(const model::Network& network, const Supply& supply);

/// Site counts that cannot be met, and capacities whose sum is too small.
[[nodiscard]] Problems short_totals(const model::Network& network, const Supply& supply);

}  // namespace entrepot::solver::explain
