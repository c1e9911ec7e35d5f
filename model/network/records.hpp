#pragma once

#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/network/ids.hpp"
#include "model/network/unlimited.hpp"

namespace entrepot::model {

enum class SiteKind { supplier, plant, warehouse, customer };
enum class SiteStatus { candidate, open, closed };
enum class ItemKind { product, material };
enum class Leg { supply, inbound, outbound };

[[nodiscard]] std::string_view name(SiteKind kind);
[[nodiscard]] std::string_view name(Leg leg);

/// Throws std::out_of_range for any other word than the four kinds' names.
[[nodiscard]] SiteKind site_kind_named(std::string_view word);

/// The leg that joins two kinds of site, if any does.
[[nodiscard]] std::optional<Leg> leg_between(SiteKind origin, SiteKind destination);

struct Position {
    double latitude = 0;
    double longitude = 0;
};

[[nodiscard]] double great_circle_km(Position from, Position to);

struct Site {
    std::string code;
    std::string name;
    SiteKind kind = SiteKind::customer;
    std::optional<Position> position;
    SiteStatus status = SiteStatus::candidate;
    double fixed_cost_per_year = 0;
    double handling_cost_per_unit = 0;
    double capacity_per_year = unlimited;
    double storage_m3 = unlimited;
    double max_delivery_days = unlimited;
};

struct Item {
    std::string code;
    std::string name;
    ItemKind kind = ItemKind::product;
    double unit_value = 0;
    double weight_kg = 0;
    double volume_m3 = 0;
    double capacity_use = 1;
    double order_cost = 0;
    char abc_class = 'C';        ///< as given, else as ranked
    double service_level = 0.5;  ///< as given, else its class's

    [[nodiscard]] double tonnes() const { return weight_kg / 1000; }
};

struct Demand {
    SiteId customer;
    ItemId product;
    double mean_per_day = 0;
    double std_per_day = 0;
};

struct Source {
    SiteId site;
    ItemId item;
    double unit_cost = 0;
    double lead_days = 0;
    double capacity_per_year = unlimited;
    double fixed_cost_per_year = 0;
};

struct Ingredient {
    ItemId material;
    double quantity = 0;
};

struct Rate {
    Leg leg = Leg::outbound;
    ModeId mode;
    double cost_per_tonne = 0;
    double cost_per_tonne_km = 0;
    double km_per_day = unlimited;
    double fixed_days = 0;
    double circuity = 1;
    double max_km = unlimited;
};

struct Lane {
    SiteId origin;
    SiteId destination;
    ModeId mode;
    double cost_per_unit = 0;
    double cost_per_tonne = 0;
    double transit_days = 0;
    double fixed_cost_per_year = 0;
    double capacity_tonnes_per_year = unlimited;
};

/// How one product is stocked at one warehouse, with every default filled in.
struct Stocking {
    bool allowed = true;
    double order_cost = 0;
    double holding_cost_per_year = 0;
    double service_level = 0.5;
    double safety_factor = 0;  ///< the normal quantile of the service level
    double lead_days = 0;
    double fixed_cost_per_year = 0;
};

struct SiteCount {
    int least = 0;
    int most = std::numeric_limits<int>::max();
};

struct Settings {
    double days_per_year = 365;
    double holding_rate = 0.25;
    double lead_days = 0;
    bool one_warehouse = false;   ///< customer_sourcing
    bool single_inbound = false;  ///< inbound_sourcing
    SiteCount plants;
    SiteCount warehouses;
};

}  // namespace entrepot::model
