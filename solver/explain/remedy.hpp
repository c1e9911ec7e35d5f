#pragma once

#include <atomic>
#include <set>
#include <tuple>

#include "model/network/network.hpp"
#include "solver/explain/words.hpp"

namespace entrepot::solver::explain {

/// Amounts come first, up to coverage, and of those the upper limits, up to most_co2.
enum class Limit {
    site_capacity,
    source_capacity,
    lane_capacity,
    storage,
    most_co2,
    site_minimum,
    min_order,
    coverage,
    most_plants,
    most_warehouses,
    fewest_plants,
    fewest_warehouses,
    most_of_group,
    fewest_of_group,
    closed_site,
    delivery_days,
    stocking_ban,
    missing_lane,
    one_warehouse,
    single_inbound,
    whole_demands,
    must_serve
};
using Limits = std::set<Limit>;

/// One limit to loosen. Ids that do not apply are -1; a lane's origin is `site`.
struct Change {
    Limit limit = Limit::site_capacity;
    model::SiteId site{-1};
    model::SiteId destination{-1};
    model::ModeId mode{-1};
    model::ItemId item{-1};
    double from = 0;  ///< these two for the limits that are amounts
    double to = 0;
    int row = -1;  ///< the site's size, the group or the row of coverage

    /// Which limit it is, whatever the amounts.
    [[nodiscard]] auto key() const {
        return std::tuple<Limit, int, int, int, int, int>(limit, site, destination, mode, item, row);
    }
};

using ChangeKey = decltype(Change().key());

/// Changes that together let a plan exist.
struct Remedy {
    std::vector<Change> changes;
    bool is_estimate = false;  ///< from a model that splits demands, so the amounts may fall a little short
    bool is_least = true;      ///< false if the search ended while smaller changes were still being sought
};

struct Diagnosis {
    std::vector<Remedy> remedies;  ///< any one is enough; each leaves alone a limit that an earlier one loosens
    bool fits_when_split = false;  ///< the limits can be met if demands may be split over warehouses
};

/// Runs the elastic model in a child process, and returns what it has found when it ends, time is up or stop is set.
[[nodiscard]] Diagnosis diagnose(const model::Network& network, double seconds,
                                 const std::atomic<bool>* stop = nullptr);

/// A change in a planner's words, at the cell to edit.
[[nodiscard]] model::Problem describe(const model::Network& network, const Change& change);

}  // namespace entrepot::solver::explain
