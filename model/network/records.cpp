#include "model/network/records.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <stdexcept>

namespace entrepot::model {

std::string_view name(SiteKind kind) {
    constexpr std::array names{"supplier", "plant", "warehouse", "customer"};
    return names[static_cast<std::size_t>(kind)];
}

std::string_view name(Leg leg) {
    constexpr std::array names{"supply", "inbound", "outbound"};
    return names[static_cast<std::size_t>(leg)];
}

SiteKind site_kind_named(std::string_view word) {
    for (const SiteKind kind : {SiteKind::supplier, SiteKind::plant, SiteKind::warehouse, SiteKind::customer}) {
        if (name(kind) == word) return kind;
    }
    throw std::out_of_range("there is no kind of site called " + std::string(word));
}

std::optional<Leg> leg_between(SiteKind origin, SiteKind destination) {
    const bool from_source = origin == SiteKind::supplier || origin == SiteKind::plant;
    if (origin == SiteKind::supplier && destination == SiteKind::plant) return Leg::supply;
    if (from_source && destination == SiteKind::warehouse) return Leg::inbound;
    if (origin == SiteKind::warehouse && destination == SiteKind::customer) return Leg::outbound;
    return std::nullopt;
}

double great_circle_km(Position from, Position to) {
    constexpr double earth_radius_km = 6371.0088;
    constexpr double radians = std::numbers::pi / 180;
    const double north = std::sin((to.latitude * radians - from.latitude * radians) / 2);
    const double east = std::sin((to.longitude * radians - from.longitude * radians) / 2);
    const double haversine =
        north * north + std::cos(from.latitude * radians) * std::cos(to.latitude * radians) * (east * east);
    return 2 * earth_radius_km * std::asin(std::sqrt(std::min(haversine, 1.0)));
}

}  // namespace entrepot::model
