#include "solver/explain/supply.hpp"

#include <algorithm>

namespace entrepot::solver::explain {

std::vector<double> yearly_demand(const model::Network& network) {
    std::vector<double> units(network.items().size());
    for (const model::Demand& demand : network.demands()) units[demand.product] += network.units_per_year(demand);
    return units;
}

bool has_leg(const model::Network& network, model::Leg leg) {
    const auto on_leg = [&](const model::Lane& lane) { return network.leg(lane.origin, lane.destination) == leg; };
    return std::ranges::count(network.records().rates, leg, &model::Rate::leg) > 0 ||
           std::ranges::any_of(network.records().lanes, on_leg);
}

Supply::Supply(const model::Network& network) : network_(network), times_(network.sites().size()) {
    std::vector<std::vector<const model::Source*>> by_site(network.sites().size());
    // Plants come first, as what a plant can ship depends on the materials that reach it.
    for (const auto& [from, to] : {std::pair{model::SiteKind::supplier, model::SiteKind::plant},
                                   std::pair{model::SiteKind::plant, model::SiteKind::warehouse}}) {
        for (const model::Source& source : network.sources()) {
            const bool ships = network.site(source.site).kind == from && most_units(source) > 0;
            if (ships) by_site[source.site].push_back(&source);
        }
        for (const model::SiteId site : network.sites_of(to)) reach(site, by_site);
    }
    if (network.distribution_only()) return;
    if (has_leg(network, model::Leg::transfer)) add_transfers();
    if (has_leg(network, model::Leg::direct)) add_direct_deliveries();
}

void Supply::add_way(const model::Lane& lane, model::ItemId item) {
    InboundTime& time = times_[lane.destination][item];
    time = time.least({network_.delivery_days(lane, item), network_.delivery_days_variance(lane, item)});
}

// A hub is fed by a source, never by another hub.
void Supply::add_transfers() {
    const auto& warehouses = network_.sites_of(model::SiteKind::warehouse);
    std::vector<std::vector<model::ItemId>> at_hub(network_.sites().size());
    for (const model::SiteId hub : warehouses) {
        if (!network_.site(hub).can_ship()) continue;
        for (model::ItemId item{0}; item < std::ssize(network_.items()); ++item) {
            if (days_into(hub, item) < model::unlimited && network_.stocking(hub, item).allowed)
                at_hub[hub].push_back(item);
        }
    }
    for (const model::SiteId site : warehouses) {
        for (const model::Lane& lane : network_.lanes_into(site)) {
            for (const model::ItemId item : at_hub[lane.origin]) {
                add_way(lane, item);
            }
        }
    }
}

void Supply::add_direct_deliveries() {
    std::vector<model::Lane> lanes;
    model::SiteId customer{-1};
    for (const model::Demand& demand : network_.demands()) {
        if (demand.customer != customer) {
            customer = demand.customer;
            lanes = network_.lanes_into(customer);
            std::erase_if(lanes,
                          [&](const auto& lane) { return network_.leg(lane.origin, customer) != model::Leg::direct; });
        }
        const auto delivers = [&](const model::Lane& lane) {
            const model::Source* source = network_.find_source(lane.origin, demand.product);
            return source != nullptr && network_.delivers_in_time(lane, demand.product) && most_units(*source) > 0;
        };
        if (std::ranges::any_of(lanes, delivers)) direct_.emplace(customer, demand.product);
    }
}

void Supply::reach(model::SiteId site, const std::vector<std::vector<const model::Source*>>& by_site) {
    const double at_first = network_.distribution_only() ? 0 : model::unlimited;
    times_[site].assign(network_.items().size(), {at_first, at_first});
    for (const model::Lane& lane : network_.lanes_into(site)) {
        for (const model::Source* source : by_site[lane.origin]) {
            if (lane.capacity_tonnes_per_year == 0 && network_.item(source->item).weight_kg > 0) continue;
            add_way(lane, source->item);
        }
    }
}

std::optional<model::ItemId> Supply::lacks(const model::Source& source) const {
    if (network_.site(source.site).kind != model::SiteKind::plant) return std::nullopt;
    for (const model::Ingredient& part : network_.bom(source.item)) {
        if (days_into(source.site, part.material) == model::unlimited) return part.material;
    }
    return std::nullopt;
}

double Supply::most_units(const model::Source& source) const {
    const model::Site& site = network_.site(source.site);
    if (!site.can_ship() || lacks(source)) return 0;
    const double use = network_.item(source.item).capacity_use;
    const double capacity = site.most(&model::SiteSize::capacity_per_year);
    return std::min(source.capacity_per_year, use > 0 ? capacity / use : model::unlimited);
}

}  // namespace entrepot::solver::explain
