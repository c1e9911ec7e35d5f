#pragma once

#include "model/policy/typical_stock.hpp"

namespace entrepot::model::policy {

/// The stocks of one product in a plan with some number of warehouses.
struct Layout {
    std::vector<TypicalStock> stocks;  ///< each hub comes before those that it feeds
    /// Its part in the likely plan, which lies between two layouts. A product's add up to 1.
    double likelihood = 1;
};

/// By product: its stocks in a plan.
[[nodiscard]] std::map<ItemId, Layout> layouts_in(const Network& network, const Plan& plan, const History& history);

/// Rough plans with one warehouse, a few and many, before there is a real one. Order lines do not pool as the model's
/// normal law does, so an estimate that is to suit any number of warehouses must be held to several.
class Layouts {
public:
    /// The network and the typical stocks must outlive it. The more calls of `of` there will be, the fewer stocks each
    /// layout keeps, as a sample of the rest.
    Layouts(const Network& network, const History& history, const TypicalStocks& typical, std::size_t calls);

    /// From the fewest warehouses to the most. A product with no order lines has one layout, with its typical stock.
    [[nodiscard]] std::vector<Layout> of(ItemId product, const Stocking& stocking) const;

private:
    struct Demands {
        double warehouses = 1;
        std::vector<PooledDemand> stocks;
    };

    const TypicalStocks& typical_;
    std::vector<std::vector<Demands>> products_;  // by item and layout
    double likely_warehouses_ = 1;
};

}  // namespace entrepot::model::policy
