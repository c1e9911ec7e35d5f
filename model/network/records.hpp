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
enum class Leg { supply, inbound, outbound, transfer, direct };

[[nodiscard]] std::string_view name(SiteKind kind);
[[nodiscard]] std::string_view name(Leg leg);

/// Throws std::out_of_range for any other word than the four kinds' names.
[[nodiscard]] SiteKind site_kind_named(std::string_view word);

/// Throws std::out_of_range for any other word than the legs' names.
[[nodiscard]] Leg leg_named(std::string_view word);

/// The leg that joins two kinds of site, if any does.
[[nodiscard]] std::optional<Leg> leg_between(SiteKind origin, SiteKind destination);

struct Position {
    double latitude = 0;
    double longitude = 0;
};

[[nodiscard]] double great_circle_km(Position from, Position to);

/// What a site costs and can do at one of its sizes, with the site's own values in the blanks.
struct SiteSize {
    std::string name;  ///< empty for a site that has no sizes
    double fixed_cost_per_year = 0;
    double handling_cost_per_unit = 0;
    double capacity_per_year = unlimited;
    double min_per_year = 0;
    double storage_m3 = unlimited;
    double opening_cost = 0;  ///< paid once if the site is open at this size
};

struct Site {
    std::string code;
    std::string name;
    SiteKind kind = SiteKind::customer;
    std::optional<Position> position;
    SiteStatus status = SiteStatus::candidate;
    // These five are not in force at a site that has sizes: read them through at_size.
    double fixed_cost_per_year = 0;
    double handling_cost_per_unit = 0;
    double capacity_per_year = unlimited;
    double min_per_year = 0;
    double storage_m3 = unlimited;
    double max_delivery_days = unlimited;
    std::string group;
    bool exists_today = false;
    double opening_cost = 0;
    double closing_cost = 0;
    std::optional<double> shipment_kg;
    double co2_kg_per_year = 0;
    std::vector<SiteSize> sizes;  ///< in the order of their names
    /// In this period it ships and receives nothing, has no minimum, and is paid for if open.
    bool lost = false;

    [[nodiscard]] bool can_ship() const { return status != SiteStatus::closed && !lost; }

    /// A site with no sizes has the one size 0, which is the site as it is.
    [[nodiscard]] int size_count() const { return sizes.empty() ? 1 : static_cast<int>(sizes.size()); }
    [[nodiscard]] SiteSize at_size(int size) const;
    [[nodiscard]] std::optional<int> find_size(std::string_view size_name) const;
    /// Money paid once if the site is open at this size, or is not open.
    [[nodiscard]] double one_off_cost(bool is_open, int size) const;
    /// The largest value of a column over the site's sizes, such as most(&SiteSize::capacity_per_year).
    [[nodiscard]] double most(double SiteSize::*column) const;
    [[nodiscard]] double least(double SiteSize::*column) const;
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
    char abc_class = 'C';         ///< as given, else as ranked
    double service_level = 0.5;   ///< as given, else its class's
    double common_variation = 0;  ///< the deviation that all customers share on a day, as a share of the mean
    double min_order_quantity = 0;
    double pack_size = 1;
    double fill_rate = 0;  ///< as given, else the setting; 0 if there is no such target

    [[nodiscard]] double tonnes() const { return weight_kg / 1000; }
};

struct Demand {
    SiteId customer;
    ItemId product;
    double mean_per_day = 0;
    double std_per_day = 0;
    double unserved_cost_per_unit = unlimited;  ///< unlimited if it must be served
};

struct Source {
    SiteId site;
    ItemId item;
    double unit_cost = 0;
    double lead_days = 0;
    double capacity_per_year = unlimited;
    double fixed_cost_per_year = 0;
    double co2_kg_per_unit = 0;
    double lead_days_std = 0;
};

struct Ingredient {
    ItemId material;
    double quantity = 0;
};

/// What a carrier charges by the shipment, on top of its cost per tonne.
struct ShipmentTerms {
    double cost_per_shipment = 0;
    double min_charge = 0;
    double max_shipment_kg = unlimited;

    [[nodiscard]] bool charges() const { return cost_per_shipment > 0 || min_charge > 0; }
    /// The whole cost per tonne, for shipments of this weight or else full ones. One that is too heavy goes in the
    /// fewest equal parts that fit.
    [[nodiscard]] double cost_per_tonne(double base_per_tonne, std::optional<double> shipment_kg) const;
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
    ShipmentTerms shipments;
    double cost_per_km = 0;  ///< per shipment
    double co2_kg_per_tonne_km = 0;
    double days_std = 0;

    [[nodiscard]] double cost_per_tonne_at(double km) const { return cost_per_tonne + km * cost_per_tonne_km; }
    [[nodiscard]] double days_at(double km) const { return fixed_days + km / km_per_day; }
    [[nodiscard]] ShipmentTerms shipments_at(double km) const {
        return {shipments.cost_per_shipment + km * cost_per_km, shipments.min_charge, shipments.max_shipment_kg};
    }
};

struct Lane {
    SiteId origin;
    SiteId destination;
    ModeId mode;
    double cost_per_unit = 0;
    double cost_per_tonne = 0;  ///< with the charges by the shipment
    double transit_days = 0;
    double fixed_cost_per_year = 0;
    double capacity_tonnes_per_year = unlimited;
    double co2_kg_per_tonne = 0;
    double transit_days_std = 0;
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
    double review_days = 0;
    double lead_days_std = 0;
    double min_order_quantity = 0;
    double fill_rate = 0;  ///< 0 if there is no such target
};

struct SiteCount {
    int least = 0;
    int most = std::numeric_limits<int>::max();
};

struct SiteGroup {
    std::string name;
    SiteCount open;
};

/// At least this share of all demanded units is delivered within so many days.
struct Coverage {
    double within_days = 0;
    double share = 0;
};

struct Settings {
    double days_per_year = 365;
    double holding_rate = 0.25;
    double lead_days = 0;
    bool one_warehouse = false;   ///< customer_sourcing
    bool split_demand = false;    ///< customer_sourcing
    bool single_inbound = false;  ///< inbound_sourcing
    SiteCount plants;
    SiteCount warehouses;
    int horizon_years = 5;
    double discount_rate = 0;
    double co2_cost_per_tonne = 0;
    double max_co2_tonnes = unlimited;
    double review_days = 0;
    double lead_days_std = 0;

    /// The yearly cost that stands for a cost paid once, at the start of the horizon.
    [[nodiscard]] double yearly(double one_off_cost) const;
};

}  // namespace entrepot::model
