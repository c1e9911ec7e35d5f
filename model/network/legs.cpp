#include "model/network/legs.hpp"

#include <algorithm>

namespace entrepot::model {

bool offers_leg(const Network& network, Leg leg) {
    const NetworkRecords& records = network.records();
    return std::ranges::any_of(records.rates, [&](const Rate& rate) { return rate.leg == leg; }) ||
           std::ranges::any_of(records.lanes,
                               [&](const Lane& lane) { return network.leg(lane.origin, lane.destination) == leg; });
}

bool leg_starts_at(Leg leg, SiteKind kind) {
    return leg_between(kind, kind_at_end_of(leg)) == leg;
}

SiteKind kind_at_end_of(Leg leg) {
    if (leg == Leg::supply) return SiteKind::plant;
    return leg == Leg::inbound || leg == Leg::transfer ? SiteKind::warehouse : SiteKind::customer;
}

}  // namespace entrepot::model
