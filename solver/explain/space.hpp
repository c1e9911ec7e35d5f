#pragma once

#include "model/network/network.hpp"

namespace entrepot::solver::explain {

/// A site and an item.
using Place = std::pair<model::SiteId, model::ItemId>;

/// The time that a stock waits for its feeds. The two figures may come from different feeds.
struct InboundTime {
    double days = 0;
    double variance = 0;

    [[nodiscard]] InboundTime least(InboundTime other) const;
    [[nodiscard]] InboundTime most(InboundTime other) const;
};

/// The cubic metres that a stock takes, for each part of the demand through it.
struct Space {
    double per_deviation = 0;  ///< of the pooled daily demand
    double shared_per_unit =
        0;  ///< by units a year, for what pooling does not shrink: common variation and late orders
    double review_per_unit = 0;  ///< by units a year, for the wait until the next review
    double min_order_m3 = 0;

    [[nodiscard]] double safety_m3(double units_per_year, double variance_per_day) const;

    /// Terms with no shared part, which give the same safety stock for this demand, and no more for any other.
    [[nodiscard]] Space tangent_at(double units_per_year, double variance_per_day) const;

    /// The lesser of each term.
    [[nodiscard]] Space least(const Space& other) const;
};

[[nodiscard]] Space space_of(const model::Network& network, Place stock, InboundTime inbound = {});

}  // namespace entrepot::solver::explain
