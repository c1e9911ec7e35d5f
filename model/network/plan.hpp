#pragma once

#include "model/network/records.hpp"

namespace entrepot::model {

struct Flow {
    SiteId origin;
    SiteId destination;
    ModeId mode;
    ItemId item;
    double units_per_year = 0;
};

struct OrderQuantity {
    SiteId warehouse;
    ItemId product;
    double units = 0;
};

struct ChosenSize {
    SiteId site;
    int size = 0;  ///< among the site's sizes
};

/// All or part of a demand that is left unserved.
struct Unserved {
    SiteId customer;
    ItemId product;
    double units_per_year = 0;
};

/// The decisions of a plan. All else, costs included, follows from them and the network: see evaluate.
struct Plan {
    std::vector<SiteId> open_sites;
    std::vector<Flow> flows;  ///< on all legs
    std::vector<OrderQuantity> order_quantities;
    std::vector<ChosenSize> sizes;  ///< of the open sites that have sizes
    std::vector<Unserved> unserved;
};

}  // namespace entrepot::model
