#include "model/policy/typical_stock.hpp"

#include <algorithm>
#include <cmath>

#include "model/network/inventory.hpp"

namespace entrepot::model::policy {
namespace {

constexpr std::size_t warehouses_to_ask_about_hubs = 16;

template <class Value>
Value median_of(std::vector<Value> values) {
    std::ranges::sort(values);
    return values[(values.size() - 1) / 2];
}

double carrying_cost(const Network& network, const Lane& lane, ItemId item) {
    return network.freight_per_unit(lane, item) + network.in_transit_cost_per_unit_day(item) * lane.transit_days;
}

}  // namespace

void PooledDemand::add(const DemandLines& lines, const Demand& demand) {
    const double variance = demand.std_per_day * demand.std_per_day;
    mean_per_day += demand.mean_per_day;
    variance_per_day += variance;
    if (lines.gave(demand)) variance_from_lines += variance;
    lines.add(demand, 1, daily);
}

std::vector<SiteId> even_sample(const std::vector<SiteId>& all, std::size_t most) {
    if (all.size() <= most) return all;
    std::vector<SiteId> some;
    some.reserve(most);
    for (std::size_t place = 0; place < most; ++place) some.push_back(all[place * all.size() / most]);
    return some;
}

TypicalStocks::TypicalStocks(const Network& network, const History& history)
    : network_(network), products_(network.items().size()) {
    const DemandLines lines(network, history);
    std::vector<int> customers(products_.size());
    for (const Demand& demand : network.demands()) {
        products_[demand.product].share.add(lines, demand);
        ++customers[demand.product];
    }
    for (ItemId product{0}; product < std::ssize(products_); ++product) {
        products_[product].has_lines = !products_[product].share.daily.history.empty();
        // Order lines cannot be shared out evenly: see Layouts.
        if (is_demanded(product) && !has_lines(product)) share_out(product, customers[product]);
    }
    const std::map<SiteId, Offers> inbound = cheapest_inbound();
    add_inbound_times(inbound);
    if (!history.empty()) add_transfer_times(inbound);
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
    PooledDemand& share = products_[product].share;
    share.daily.mean = share.mean_per_day /= stocks;
    share.daily.variance = share.variance_per_day /= stocks;
}

std::map<SiteId, TypicalStocks::Offers> TypicalStocks::cheapest_inbound() const {
    std::map<SiteId, std::vector<const Source*>> sources;
    for (const Source& source : network_.sources()) {
        if (network_.site(source.site).status != SiteStatus::closed) sources[source.site].push_back(&source);
    }
    std::map<SiteId, Offers> inbound;
    for (const SiteId warehouse : network_.sites_of(SiteKind::warehouse)) {
        Offers& cheapest = inbound[warehouse];
        for (const Lane& lane : network_.lanes_into(warehouse)) {
            for (const Source* source : sources[lane.origin]) {
                const ItemId item = source->item;
                const Offer offer(
                    source->unit_cost + carrying_cost(network_, lane, item),
                    Time(network_.delivery_days(lane, item), network_.delivery_days_variance(lane, item)));
                Offer& best = cheapest.try_emplace(item, offer).first->second;
                best = std::min(best, offer);
            }
        }
    }
    return inbound;
}

void TypicalStocks::add_inbound_times(const std::map<SiteId, Offers>& inbound) {
    std::map<ItemId, std::vector<Time>> times;
    for (const auto& entry : inbound) {
        const bool is_closed = network_.site(entry.first).status == SiteStatus::closed;
        for (const auto& [item, offer] : entry.second) {
            // The layouts of a product with lines take no notice of status.
            if (!is_closed || has_lines(item)) times[item].push_back(offer.second);
        }
    }
    for (const auto& [item, list] : times) products_[item].inbound = median_of(list);
}

void TypicalStocks::add_transfer_times(const std::map<SiteId, Offers>& inbound) {
    const std::vector<SiteId> warehouses =
        even_sample(network_.sites_of(SiteKind::warehouse), warehouses_to_ask_about_hubs);
    std::map<ItemId, std::vector<Time>> into_hubs;
    std::map<ItemId, std::vector<Time>> onward;
    for (const SiteId warehouse : warehouses) {
        Offers cheapest = inbound.at(warehouse);
        std::map<ItemId, Time> into_hub;
        for (const Lane& lane : network_.lanes_into(warehouse)) {
            const auto hub = inbound.find(lane.origin);
            if (hub == inbound.end()) continue;
            const double handling = network_.site(lane.origin).least(&SiteSize::handling_cost_per_unit);
            for (const auto& [item, at_hub] : hub->second) {
                const Offer offer(at_hub.first + handling + carrying_cost(network_, lane, item),
                                  Time(lane.transit_days, lane.transit_days_std * lane.transit_days_std));
                const auto [best, is_first] = cheapest.try_emplace(item, offer);
                if (!is_first && offer.first >= best->second.first) continue;
                best->second = offer;
                into_hub[item] = at_hub.second;
            }
        }
        for (const auto& [item, time] : into_hub) {
            into_hubs[item].push_back(time);
            onward[item].push_back(cheapest.at(item).second);
        }
    }
    for (const auto& [item, times] : onward) {
        if (!has_lines(item) || 2 * times.size() < warehouses.size()) continue;
        products_[item].inbound = median_of(into_hubs.at(item));
        products_[item].transfer = median_of(times);
    }
}

TypicalStock TypicalStocks::stock_of(ItemId product, const Stocking& stocking, const PooledDemand& demand,
                                     Time fed_in) const {
    Stock stock;
    stock.product = product;
    stock.mean_per_day = demand.mean_per_day;
    stock.variance_per_day = demand.variance_per_day;
    stock.lead_days = fed_in.first + stocking.lead_days;
    stock.lead_days_variance = fed_in.second + stocking.lead_days_std * stocking.lead_days_std;
    stock.review_days = stocking.review_days;
    if (stocking.holding_cost_per_year > 0) {
        stock.order_quantity =
            economic_order_quantity(stocking.order_cost, stock.mean_per_day * network_.settings().days_per_year,
                                    stocking.holding_cost_per_year);
    }
    stock.order_quantity = std::max(stock.order_quantity, stocking.min_order_quantity);
    StockTerms terms = terms_of(network_, stock, stocking);
    terms.name = network_.item(product).code;
    terms.demand = demand.daily;
    terms.demand.common_variation = network_.item(product).common_variation;
    return {stock, std::move(terms), demand.variance_from_lines};
}

TypicalStock TypicalStocks::of(ItemId product, const Stocking& stocking) const {
    return stock_of(product, stocking, products_[product].share, products_[product].inbound);
}

std::vector<TypicalStock> TypicalStocks::of(ItemId product, const Stocking& stocking,
                                            std::span<const PooledDemand> demands) const {
    const Product& all = products_[product];
    std::vector<TypicalStock> stocks;
    for (const PooledDemand& demand : demands) {
        if (!all.transfer) {
            stocks.push_back(stock_of(product, stocking, demand, all.inbound));
        } else if (stocks.empty()) {
            // The model gives a hub all the demand that it feeds, and a policy only its own customers'.
            stocks.push_back(of(product, stocking));
            stocks.back().terms.demand = demand.daily;
        } else {
            stocks.push_back(stock_of(product, stocking, demand, *all.transfer));
            stocks.back().terms.hub = 0;
        }
        stocks.back().terms.name.append(stocks.size() - 1, '+');
    }
    return stocks;
}

}  // namespace entrepot::model::policy
