#pragma once

#include "solver/instance/instance.hpp"

// The steps of make_instance, in their order.
namespace entrepot::solver::parts {

/// Where a site is in the instance; none for what is left out.
struct Place {
    int gate = none;
    int warehouse = none;
    SiteRules rules;
    double capacity = 0;  ///< at its largest size
    double handling = 0;  ///< at the size where it is least
};

struct Places {
    std::vector<Place> sites;
    std::vector<double> most_units;  ///< by item: that any plan can need
    int unserved = none;             ///< the warehouse that stands for it
};

int add_gate(Instance& instance, double cost, int parent);
int add_rule(Instance& instance, SideRule rule);

/// What a unit costs on a lane: handling at its origin, freight, stock in transit and the lane's carbon.
[[nodiscard]] double lane_cost(const model::Network& network, const Places& places, const model::Lane& lane,
                               model::ItemId item);

/// The gates of sites and sizes, the rules on what they ship, groups, echelons and warehouses.
void add_sites(Instance& instance, Places& places);

/// Sources, needs, routes and stocks.
void add_supply(Instance& instance, const Places& places);

/// The rules on storage, which depend on what the stocks could hold, and each size's own rules.
void add_storage_and_sizes(Instance& instance);

/// Pairings, delivery lanes and arcs.
void add_deliveries(Instance& instance, const Places& places);

}  // namespace entrepot::solver::parts
