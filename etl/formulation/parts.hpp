#pragma once

#include "etl/formulation/draft.hpp"

// What the parts of a formulation hand to each other.
namespace entrepot::etl::formulation {

/// The binaries of one site in one year. A customer has none.
struct Opening {
    int open = 0;
    std::vector<int> sizes;  ///< the same binary, for a site that has no sizes
};
using Openings = std::vector<Opening>;  ///< by site

/// All the demand for an item in a period. Flows to warehouses and plants are shares of it.
struct ItemTotals {
    double units_per_year = 0;
    double variance_per_day = 0;
    bool always_varies = true;
};

/// A lane that may feed a stock.
struct Feed {
    model::Lane lane;
    int flow = 0;
    std::optional<int> transfer;  ///< a binary, if the lane comes from a hub
};

/// One product at one warehouse.
struct Pool {
    std::vector<std::pair<model::SiteId, Terms>> deliveries;  ///< to each customer, over any mode
    Terms means;                                              ///< of its deliveries, as shares of the item's totals
    Terms variances;
    Terms transfers_out;
    std::vector<Feed> feeds;
};
using Place = std::pair<model::SiteId, model::ItemId>;

struct PeriodDraft {
    Draft& draft;
    int index = 0;
    const model::Network& network;
    const Openings& openings;
    std::vector<ItemTotals> totals;
    std::map<Place, Pool> pools;

    /// What each size of a site allows.
    [[nodiscard]] std::vector<Allowance> allowances(model::SiteId site, double model::SiteSize::*column) const;
};

/// Which sites are open in each year and at what size, with their one-off costs. Returns them by year.
[[nodiscard]] std::vector<Openings> add_schedule(Draft& draft, const model::Horizon& horizon);

/// The yearly costs of sites, and the limits on their number.
void add_site_rules(PeriodDraft& period);

[[nodiscard]] bool can_deliver(const model::Network& network, const model::Lane& lane, model::ItemId product);

/// The flows on all legs, and their limits. It fills in the totals and the pools.
void add_flows(PeriodDraft& period);

/// The rules and costs of the pools' stock.
void add_stocks(PeriodDraft& period);

}  // namespace entrepot::etl::formulation
