#pragma once

#include "model/policy/plan_terms.hpp"

namespace entrepot::model::policy {

/// A stock such as a plan might have, before there is a plan.
struct TypicalStock {
    Stock modelled;  ///< with its demand, times and order quantity
    StockTerms terms;
};

/// Guesses at stocks. The stock that a fill rate takes, counted in deviations of demand, changes little with the number
/// of warehouses, so a rough guess serves.
class TypicalStocks {
public:
    /// The network must outlive it.
    TypicalStocks(const Network& network, const History& history);

    [[nodiscard]] bool is_demanded(ItemId product) const { return products_[product].modelled.mean_per_day > 0; }
    /// With an even share of the product's demand, and the median of the warehouses' cheapest inbound lanes.
    [[nodiscard]] TypicalStock of(ItemId product, const Stocking& stocking) const;

private:
    void add_inbound_times();
    void share_out(ItemId product, int customers);

    const Network& network_;
    std::vector<TypicalStock> products_;  // by item, before the terms of stocking
};

}  // namespace entrepot::model::policy
