#pragma once

#include "etl/generate/generate.hpp"

namespace entrepot::etl::generate {

/// Kilometres east and north, on a flat map.
struct Spot {
    double east = 0;
    double north = 0;
};

/// The map covers inland Europe, where a degree is about this long.
inline constexpr double km_per_degree_north = 111.2;
inline constexpr double km_per_degree_east = 73;
inline constexpr Spot map_size{1800, 850};

inline constexpr double circuity = 1.25;
inline constexpr double holding_rate = 0.25;
inline constexpr double stocking_lead_days = 2;
inline constexpr double highest_safety_factor = 2.06;  ///< of the default service levels

struct Tariff {
    double per_tonne = 0;
    double per_tonne_km = 0;
    double km_per_day = 0;
    double fixed_days = 0;

    [[nodiscard]] double cost_per_tonne(double km) const { return per_tonne + per_tonne_km * circuity * km; }
    [[nodiscard]] double days(double km) const { return fixed_days + circuity * km / km_per_day; }
};

inline constexpr Tariff long_haul{9, 0.09, 650, 0.5};
inline constexpr Tariff rail{28, 0.045, 280, 3};
inline constexpr Tariff last_leg{35, 0.32, 480, 0.5};

[[nodiscard]] double km_between(Spot from, Spot to);

struct Product {
    double unit_value = 0;
    double weight_kg = 0;
    double volume_m3 = 0;
    double order_cost = 0;
    double units_per_year = 0;
    int home = 0;  ///< the plant that can make all of it, or the supplier if there are no plants
    double lead_days = 0;

    [[nodiscard]] double tonnes_per_year() const { return units_per_year * weight_kg / 1000; }
};

struct Want {
    int product = 0;
    double mean_per_day = 0;
    double std_per_day = 0;
};

struct Customer {
    Spot spot;
    std::vector<Want> wants;
    double units_per_year = 0;
    int warehouse = 0;
};

struct Warehouse {
    Spot spot;
    double size = 1;  ///< relative to the usual one
    double capacity_per_year = 0;
    double safety_m3 = 0;  ///< at most
    double order_m3 = 0;   ///< with economic order quantities
};

/// The facts of an invented network, with one plan for it, which need not be good. That plan opens the first
/// `in_use` warehouses, and every limit is set so that it keeps them: so the network is never infeasible.
struct World {
    std::vector<Spot> suppliers;
    std::vector<Spot> plants;
    std::vector<Warehouse> warehouses;
    std::vector<Customer> customers;
    std::vector<Product> products;
    int in_use = 0;
    double units_per_year = 0;
    double tonnes_per_year = 0;
    double warehouse_cost = 0;  ///< a year, for one of the usual size

    [[nodiscard]] const std::vector<Spot>& makers() const { return plants.empty() ? suppliers : plants; }
};

[[nodiscard]] World make_world(const Shape& shape, std::uint64_t seed);

/// To a few significant digits, as a person would give it.
[[nodiscard]] double rounded(double value, int digits = 3);

}  // namespace entrepot::etl::generate
