#pragma once

#include "model/policy/plan_terms.hpp"

namespace entrepot::model::policy {

/// Some demands of one product together.
struct PooledDemand {
    double mean_per_day = 0;
    double variance_per_day = 0;
    double variance_from_lines = 0;  ///< the part of that whose demand rows were worked out from order lines
    DailyDemand daily;

    void add(const DemandLines& lines, const Demand& demand);
};

/// A stock such as a plan might have, before there is a plan.
struct TypicalStock {
    Stock modelled;  ///< with its demand, times and order quantity
    StockTerms terms;
    double variance_from_lines = 0;
};

/// At most so many of these sites, evenly spaced.
[[nodiscard]] std::vector<SiteId> even_sample(const std::vector<SiteId>& all, std::size_t most);

/// Guesses at stocks, which have the median of the warehouses' cheapest ways to be fed.
class TypicalStocks {
public:
    /// The network must outlive it.
    TypicalStocks(const Network& network, const History& history);

    [[nodiscard]] bool is_demanded(ItemId product) const { return products_[product].share.mean_per_day > 0; }
    [[nodiscard]] bool has_lines(ItemId product) const { return products_[product].has_lines; }
    /// Whether it has order lines, and most warehouses would get it most cheaply through another.
    [[nodiscard]] bool has_hub(ItemId product) const { return products_[product].transfer.has_value(); }

    /// With an even share of the product's demand rows. The stock that a fill rate takes, counted in deviations of such
    /// demand, changes little with the number of warehouses, so a rough guess serves.
    [[nodiscard]] TypicalStock of(ItemId product, const Stocking& stocking) const;
    /// A stock for each of these demands. If the product has a hub, the first feeds the others.
    [[nodiscard]] std::vector<TypicalStock> of(ItemId product, const Stocking& stocking,
                                               std::span<const PooledDemand> demands) const;

private:
    using Time = std::pair<double, double>;  // the mean and the variance of the days
    using Offer = std::pair<double, Time>;   // and first the cost of a unit
    using Offers = std::map<ItemId, Offer>;

    struct Product {
        PooledDemand share;
        bool has_lines = false;
        Time inbound;
        std::optional<Time> transfer;
    };

    [[nodiscard]] TypicalStock stock_of(ItemId product, const Stocking& stocking, const PooledDemand& demand,
                                        Time fed_in) const;
    [[nodiscard]] std::map<SiteId, Offers> cheapest_inbound() const;
    void add_inbound_times(const std::map<SiteId, Offers>& inbound);
    void add_transfer_times(const std::map<SiteId, Offers>& inbound);
    void share_out(ItemId product, int customers);

    const Network& network_;
    std::vector<Product> products_;  // by item
};

}  // namespace entrepot::model::policy
