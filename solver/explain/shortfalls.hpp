#pragma once

#include <map>

#include "solver/explain/remedy.hpp"
#include "solver/explain/routes.hpp"

namespace entrepot::solver::explain {

/// What a warehouse holds of a product, for its customers and for the warehouses that it feeds.
struct Holding {
    double units_per_year = 0;
    double variance_per_day = 0;
    InboundTime inbound;  ///< the most of any feed in use
};

[[nodiscard]] std::map<Place, Holding> holdings(const model::Network& network, const Routes& routes,
                                                const Usage& usage);

/// The changes that this use of the routes needs. They are measured on the network's own records, so they are enough
/// however roughly the elastic model saw the limits.
[[nodiscard]] std::vector<Change> shortfalls(const model::Network& network, const Routes& routes, const Usage& usage);

}  // namespace entrepot::solver::explain
