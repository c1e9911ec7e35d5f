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
    constexpr std::array names{"supply", "inbound", "outbound", "transfer", "direct"};
    return names[static_cast<std::size_t>(leg)];
}

SiteKind site_kind_named(std::string_view word) {
    for (const SiteKind kind : {SiteKind::supplier, SiteKind::plant, SiteKind::warehouse, SiteKind::customer}) {
        if (name(kind) == word) return kind;
    }
    throw std::out_of_range("there is no kind of site called " + std::string(word));
}

Leg leg_named(std::string_view word) {
    for (const Leg leg : {Leg::supply, Leg::inbound, Leg::outbound, Leg::transfer, Leg::direct}) {
        if (name(leg) == word) return leg;
    }
    throw std::out_of_range("there is no leg called " + std::string(word));
}

std::optional<Leg> leg_between(SiteKind origin, SiteKind destination) {
    const bool from_source = origin == SiteKind::supplier || origin == SiteKind::plant;
    if (origin == SiteKind::supplier && destination == SiteKind::plant) return Leg::supply;
    if (from_source && destination == SiteKind::warehouse) return Leg::inbound;
    if (origin == SiteKind::warehouse && destination == SiteKind::customer) return Leg::outbound;
    if (origin == SiteKind::warehouse && destination == SiteKind::warehouse) return Leg::transfer;
    if (from_source && destination == SiteKind::customer) return Leg::direct;
    return std::nullopt;
}

SiteSize Site::at_size(int size) const {
    if (!sizes.empty()) return sizes.at(size);
    return {"",           fixed_cost_per_year, handling_cost_per_unit,         capacity_per_year,
            min_per_year, storage_m3,          exists_today ? 0 : opening_cost};
}

std::optional<int> Site::find_size(std::string_view size_name) const {
    const auto found = std::ranges::find(sizes, size_name, &SiteSize::name);
    if (found == sizes.end()) return std::nullopt;
    return static_cast<int>(found - sizes.begin());
}

double Site::one_off_cost(bool is_open, int size) const {
    if (is_open) return at_size(size).opening_cost;
    return exists_today ? closing_cost : 0;
}

double Site::most(double SiteSize::*column) const {
    return sizes.empty() ? at_size(0).*column : (*std::ranges::max_element(sizes, {}, column)).*column;
}

double Site::least(double SiteSize::*column) const {
    return sizes.empty() ? at_size(0).*column : (*std::ranges::min_element(sizes, {}, column)).*column;
}

double ShipmentTerms::cost_per_tonne(double base_per_tonne, std::optional<double> shipment_kg) const {
    const double kg = shipment_kg.value_or(max_shipment_kg);
    // Validation lets a weight be missing only on a lane that nothing will use.
    if (!charges() || kg == unlimited) return base_per_tonne;
    const double tonnes = kg / std::max(1.0, std::ceil(kg / max_shipment_kg)) / 1000;
    return std::max(min_charge, cost_per_shipment + tonnes * base_per_tonne) / tonnes;
}

double Settings::yearly(double one_off_cost) const {
    if (one_off_cost == 0) return 0;
    double years = 0;
    for (int year = 0; year < horizon_years; ++year) years += std::pow(1 + discount_rate, -year);
    return one_off_cost / years;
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
