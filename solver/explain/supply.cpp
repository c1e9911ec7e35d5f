#include "solver/explain/supply.hpp"

#include <algorithm>

namespace entrepot::solver::explain {

std::vector<double> yearly_demand(const model::Network& network) {
    std::vector<double> units(network.items().size());
    for (const model::Demand& demand : network.demands()) units[demand.product] += network.units_per_year(demand);
    return units;
}

Supply::Supply(const model::Network& network) : network_(network), days_(network.sites().size()) {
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
}

void Supply::reach(model::SiteId site, const std::vector<std::vector<const model::Source*>>& by_site) {
    std::vector<double>& days = days_[site];
    days.assign(network_.items().size(), network_.distribution_only() ? 0 : model::unlimited);
    for (const model::Lane& lane : network_.lanes_into(site)) {
        for (const model::Source* source : by_site[lane.origin]) {
            if (lane.capacity_tonnes_per_year == 0 && network_.item(source->item).weight_kg > 0) continue;
            days[source->item] = std::min(days[source->item], source->lead_days + lane.transit_days);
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
    if (site.status == model::SiteStatus::closed || lacks(source)) return 0;
    const double use = network_.item(source.item).capacity_use;
    return std::min(source.capacity_per_year, use > 0 ? site.capacity_per_year / use : model::unlimited);
}

}  // namespace entrepot::solver::explain
