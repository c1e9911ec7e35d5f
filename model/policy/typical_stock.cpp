#include "model/policy/typical_stock.hpp"

#include <algorithm>
#include <cmath>

#include "model/network/inventory.hpp"

namespace entrepot::model::policy {

TypicalStocks::TypicalStocks(const Network& network, const History& history)
    : network_(network), products_(network.items().size()) {
    const DemandLines lines(network, history);
    std::vector<int> customers(products_.size());
    for (const Demand& demand : network.demands()) {
        TypicalStock& stock = products_[demand.product];
        stock.modelled.mean_per_day += demand.mean_per_day;
        stock.modelled.variance_per_day += demand.std_per_day * demand.std_per_day;
        lines.add(demand, 1, stock.terms.demand);
        ++customers[demand.product];
    }
    std::vector<std::span<const double>> histories;
    histories.reserve(products_.size());
    for (const TypicalStock& stock : products_) histories.emplace_back(stock.terms.demand.history);
    const std::vector<double> variances = pooled_level_variances(histories);
    for (ItemId product{0}; product < std::ssize(products_); ++product) {
        products_[product].modelled.product = product;
        products_[product].terms.demand.level_variance = variances[product];
        // Order lines cannot be shared out without knowing which customers go together.
        if (is_demanded(product) && histories[product].empty()) share_out(product, customers[product]);
    }
    add_inbound_times();
}

void TypicalStocks::share_out(ItemId product, int customers) {
    double usable = 0;
    double least = network_.settings().warehouses.least;
    double forced = 0;
    for (const SiteId warehouse : network_.sites_of(SiteKind::warehouse)) {
        const SiteStatus status = network_.site(warehouse).status;
        if (status == SiteStatus::closed || !network_.stocking(warehouse, product).allowed) continue;
        ++usable;
        if (status == SiteStatus::open) least = std::max(least, ++forced);
    }
    const double most = std::min<double>(usable, std::min(network_.settings().warehouses.most, customers));
    // Midway, by ratio, between the fewest and the most that there can be.
    const double stocks = std::max(1.0, std::min(most, std::sqrt(std::max(1.0, least) * most)));
    TypicalStock& stock = products_[product];
    stock.terms.demand.mean = stock.modelled.mean_per_day /= stocks;
    stock.terms.demand.variance = stock.modelled.variance_per_day /= stocks;
}

void TypicalStocks::add_inbound_times() {
    using Time = std::pair<double, double>;  // the mean and the variance of the days
    std::map<SiteId, std::vector<const Source*>> sources;
    for (const Source& source : network_.sources()) {
        if (network_.site(source.site).status != SiteStatus::closed) sources[source.site].push_back(&source);
    }
    std::map<ItemId, std::vector<Time>> times;
    for (const SiteId warehouse : network_.sites_of(SiteKind::warehouse)) {
        if (network_.site(warehouse).status == SiteStatus::closed) continue;
        std::map<ItemId, std::pair<double, Time>> cheapest;
        for (const Lane& lane : network_.lanes_into(warehouse)) {
            for (const Source* source : sources[lane.origin]) {
                const ItemId item = source->item;
                const std::pair offer(
                    source->unit_cost + network_.freight_per_unit(lane, item) +
                        network_.in_transit_cost_per_unit_day(item) * lane.transit_days,
                    Time(network_.delivery_days(lane, item), network_.delivery_days_variance(lane, item)));
                auto& best = cheapest.try_emplace(item, offer).first->second;
                best = std::min(best, offer);
            }
        }
        for (const auto& [item, offer] : cheapest) times[item].push_back(offer.second);
    }
    for (auto& [item, list] : times) {
        std::ranges::sort(list);
        Stock& stock = products_[item].modelled;
        std::tie(stock.lead_days, stock.lead_days_variance) = list[(list.size() - 1) / 2];
    }
}

TypicalStock TypicalStocks::of(ItemId product, const Stocking& stocking) const {
    Stock stock = products_[product].modelled;
    stock.lead_days += stocking.lead_days;
    stock.lead_days_variance += stocking.lead_days_std * stocking.lead_days_std;
    stock.review_days = stocking.review_days;
    if (stocking.holding_cost_per_year > 0) {
        stock.order_quantity =
            economic_order_quantity(stocking.order_cost, stock.mean_per_day * network_.settings().days_per_year,
                                    stocking.holding_cost_per_year);
    }
    stock.order_quantity = std::max(stock.order_quantity, stocking.min_order_quantity);
    StockTerms terms = terms_of(network_, stock, stocking);
    terms.name = network_.item(product).code;
    terms.demand = products_[product].terms.demand;
    terms.demand.common_variation = network_.item(product).common_variation;
    return {stock, std::move(terms)};
}

}  // namespace entrepot::model::policy
