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

/// The decisions of a plan. All else, costs included, follows from them and the network: see evaluate.
struct Plan {
    std::vector<SiteId> open_sites;
    std::vector<Flow> flows;  ///< on all legs
    std::vector<OrderQuantity> order_quantities;
};

}  // namespace entrepot::model
