#pragma once

#include <map>

#include "model/network/network.hpp"
#include "solver/explain/space.hpp"

namespace entrepot::solver::explain {

/// A lane, or a lane that does not exist and might be added.
struct Route {
    model::Lane lane;
    bool is_missing = false;
};

struct BundlePart {
    model::ItemId product;
    double units_per_year = 0;
    double variance_per_day = 0;
    double optional_units = 0;  ///< those that may be left unserved
};

/// Demands that the elastic model sends together.
using Bundle = std::vector<BundlePart>;

/// The routes are those of the first customer. A site that reaches it in time reaches the others in time too.
struct Group {
    std::vector<model::SiteId> customers;
    std::vector<Route> routes;
    std::vector<Bundle> bundles;
};

/// One item on one route into a plant or a warehouse.
struct Feed {
    Route route;
    model::ItemId item;
    const model::Source* source = nullptr;  ///< null for a transfer

    [[nodiscard]] bool is_transfer() const { return source == nullptr; }
    [[nodiscard]] double days() const { return (is_transfer() ? 0 : source->lead_days) + route.lane.transit_days; }
    [[nodiscard]] InboundTime time() const {
        const double source_std = is_transfer() ? 0 : source->lead_days_std;
        return {days(), source_std * source_std + route.lane.transit_days_std * route.lane.transit_days_std};
    }
};

/// The ways that goods could move if every limit gave way. Costs play no part in whether a plan exists, so a lane is
/// left out when another between the same sites is as quick, steady and clean as matters and has no capacity.
struct Routes {
    bool is_grouped = false;  ///< if not, each group is one customer and each bundle one demand
    std::vector<Group> groups;
    std::vector<Feed> feeds;
    std::vector<double> most_units;  ///< a year, by item

    [[nodiscard]] std::size_t delivery_count() const;
};

[[nodiscard]] Routes exact_routes(const model::Network& network);

/// Few enough for any size of network: customers are grouped, and products too if need be.
[[nodiscard]] Routes grouped_routes(const model::Network& network);

/// How the routes are used.
struct Usage {
    struct Delivery {
        int group = 0;
        int bundle = 0;
        int route = 0;  ///< -1 for what is left unserved
        double share = 0;
    };
    std::vector<Delivery> deliveries;
    std::vector<double> feed_units;      ///< by feed
    std::map<model::SiteId, int> sizes;  ///< of the open sites, but for those that nothing speaks against opening
    bool lowers_min_orders = false;      ///< where stock does not fit, rather than raise the storage

    [[nodiscard]] int size_of(model::SiteId site) const { return sizes.contains(site) ? sizes.at(site) : 0; }
};

}  // namespace entrepot::solver::explain
