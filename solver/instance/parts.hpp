#pragma once

#include "solver/instance/instance.hpp"

// The steps of make_instance, in their order.
namespace entrepot::solver::parts {

/// Where the network's sites and items are in the instance; none for those left out.
struct Places {
    std::vector<int> gates;       ///< by site
    std::vector<int> limits;      ///< by site
    std::vector<int> warehouses;  ///< by site
    std::vector<int> products;    ///< by item
};

int add_gate(Instance& instance, double cost, int parent);
int add_limit(Instance& instance, double capacity, int gate);

/// Sources, needs, routes and stocks.
void add_supply(Instance& instance, const Places& places);

/// Pairings, delivery lanes and arcs.
void add_deliveries(Instance& instance, const Places& places);

}  // namespace entrepot::solver::parts
