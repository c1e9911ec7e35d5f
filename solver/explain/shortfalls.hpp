#pragma once

#include <map>

#include "solver/explain/remedy.hpp"
#include "solver/explain/routes.hpp"

namespace entrepot::solver::explain {

/// A site and an item.
using Place = std::pair<model::SiteId, model::ItemId>;

/// What a warehouse holds of a product, for its customers and for the warehouses that it feeds.
struct Holding {
    double units_per_year = 0;
    double variance_per_day = 0;
    double inbound_days = 0;  ///< of the slowest feed in use
};

[[nodiscard]] std::map<Place, Holding> holdings(const model::Network& network, const Routes& routes,
                                                const Usage& usage);

/// Cubic metres of safety stock, per unit of the pooled daily standard deviation.
[[nodiscard]] double m3_per_deviation(const model::Network& network, Place stock, double inbound_days);

/// The changes that this use of the routes needs. They are measured on the network's own records, so they are enough
/// however roughly the elastic model saw the limits.
[[nodiscard]] std::vector<Change> shortfalls(const model::Network& network, const Routes& routes, const Usage& usage);

}  // namespace entrepot::solver::explain
