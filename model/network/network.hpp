#pragma once

#include <map>
#include <span>

#include "model/network/limits.hpp"
#include "model/network/records.hpp"

namespace entrepot::model {

/// The records of a network, with references resolved and defaults filled in.
struct NetworkRecords {
    Settings settings;
    std::vector<Site> sites;
    std::vector<Item> items;
    std::vector<std::string> modes;
    std::vector<Demand> demands;  ///< without those of mean 0
    std::vector<Source> sources;
    std::vector<std::vector<Ingredient>> bom;  ///< by item, without lines of quantity 0
    std::vector<Rate> rates;
    std::vector<Lane> lanes;                                 ///< the rows of the lanes table
    std::map<std::pair<SiteId, ItemId>, Stocking> stocking;  ///< the rows of the stocking table
    std::vector<SiteGroup> groups;                           ///< by name
    std::vector<Coverage> coverage;                          ///< by days
};

/// A supply network that cannot change. model::assemble makes one from input, and validates it on the way.
/// Sites, items and modes are in the order of their codes, and the other records in the order of their keys,
/// so the order of the input's rows has no effect on a plan.
class Network {
public:
    /// The records must be valid. To derive a network, copy records(), change them and pass them here.
    explicit Network(NetworkRecords records);

    [[nodiscard]] const NetworkRecords& records() const { return records_; }
    [[nodiscard]] const Settings& settings() const { return records_.settings; }
    [[nodiscard]] const std::vector<Site>& sites() const { return records_.sites; }
    [[nodiscard]] const std::vector<Item>& items() const { return records_.items; }
    [[nodiscard]] const std::vector<std::string>& modes() const { return records_.modes; }
    [[nodiscard]] const std::vector<Demand>& demands() const { return records_.demands; }
    [[nodiscard]] const std::vector<Source>& sources() const { return records_.sources; }
    [[nodiscard]] const Site& site(SiteId id) const { return records_.sites[id]; }
    [[nodiscard]] const Item& item(ItemId id) const { return records_.items[id]; }
    [[nodiscard]] const std::vector<Ingredient>& bom(ItemId product) const { return records_.bom[product]; }
    [[nodiscard]] const std::vector<SiteId>& sites_of(SiteKind kind) const;

    /// With no sources at all, goods appear at the warehouses for free.
    [[nodiscard]] bool distribution_only() const { return records_.sources.empty(); }

    [[nodiscard]] std::optional<SiteId> find_site(std::string_view code) const;
    [[nodiscard]] std::optional<ItemId> find_item(std::string_view code) const;
    [[nodiscard]] std::optional<ModeId> find_mode(std::string_view mode) const;
    [[nodiscard]] const Demand* find_demand(SiteId customer, ItemId product) const;
    [[nodiscard]] const Source* find_source(SiteId site, ItemId item) const;

    [[nodiscard]] Stocking stocking(SiteId warehouse, ItemId product) const;

    /// The lanes table's row for these, else the rate's lane, else nothing.
    [[nodiscard]] std::optional<Lane> lane(SiteId origin, SiteId destination, ModeId mode) const;

    /// Every lane that ends at a site, by origin and then mode, whatever the sites' status.
    /// Lanes from rates are worked out on each call.
    [[nodiscard]] std::vector<Lane> lanes_into(SiteId destination) const;

    [[nodiscard]] double units_per_year(const Demand& demand) const {
        return demand.mean_per_day * records_.settings.days_per_year;
    }
    [[nodiscard]] double freight_per_unit(const Lane& lane, ItemId id) const {
        return lane.cost_per_unit + lane.cost_per_tonne * item(id).tonnes();
    }
    /// The cost of holding one unit for a day while it travels.
    [[nodiscard]] double in_transit_cost_per_unit_day(ItemId id) const {
        return settings().holding_rate * item(id).unit_value / settings().days_per_year;
    }
    /// The CO2 of one unit on a lane, with that of making it if the origin is its source.
    [[nodiscard]] double co2_kg_per_unit(const Lane& lane, ItemId id) const;

    /// The days until a customer has an item by a lane. A direct delivery waits for its source too.
    [[nodiscard]] double delivery_days(const Lane& lane, ItemId id) const;
    /// The variance of those days, in days squared: the source's and the lane's.
    [[nodiscard]] double delivery_days_variance(const Lane& lane, ItemId id) const;
    /// Whether a lane to a customer is quick enough for them, by its transit time alone.
    [[nodiscard]] bool delivers_in_time(const Lane& lane) const {
        return within_days(lane.transit_days, site(lane.destination).max_delivery_days);
    }
    [[nodiscard]] bool delivers_in_time(const Lane& lane, ItemId id) const {
        return within_days(delivery_days(lane, id), site(lane.destination).max_delivery_days);
    }
    [[nodiscard]] std::optional<Leg> leg(SiteId origin, SiteId destination) const {
        return origin == destination ? std::nullopt : leg_between(site(origin).kind, site(destination).kind);
    }

private:
    [[nodiscard]] std::span<const Lane> listed_lanes_into(SiteId destination) const;

    NetworkRecords records_;
    std::vector<std::vector<SiteId>> sites_by_kind_;
    std::vector<double> safety_factors_;  // by item
};

}  // namespace entrepot::model
