#pragma once

#include <cmath>

#include "model/network/network.hpp"

namespace entrepot::model {

/// Whether a rate or a row of the lanes table is on this leg.
[[nodiscard]] bool offers_leg(const Network& network, Leg leg);

[[nodiscard]] bool leg_starts_at(Leg leg, SiteKind kind);
[[nodiscard]] SiteKind kind_at_end_of(Leg leg);

/// False if their latitudes alone put two places further apart. It is far quicker than their distance.
[[nodiscard]] inline bool may_be_within_km(Position from, Position to, double km) {
    constexpr double least_km_per_degree = 111.19;
    return std::abs(from.latitude - to.latitude) * least_km_per_degree <= km;
}

}  // namespace entrepot::model
