#include "model/policy/plan_terms.hpp"

#include <algorithm>
#include <cmath>

namespace entrepot::model::policy {

DemandLines::DemandLines(const Network& network, const History& history)
    : network_(network), days_(history.days), by_demand_(network.demands().size()) {
    for (const DemandHistory& lines : history.demands) {
        const auto customer = network.find_site(lines.customer);
        const auto product = network.find_item(lines.product);
        const Demand* demand = customer && product ? network.find_demand(*customer, *product) : nullptr;
        if (demand != nullptr && lines.units() > 0) by_demand_[demand - network.demands().data()] = &lines;
    }
}

void DemandLines::add(const Demand& demand, double share, DailyDemand& pooled) const {
    const DemandHistory* lines = by_demand_[&demand - network_.demands().data()];
    if (lines == nullptr) {
        pooled.mean += share * demand.mean_per_day;
        pooled.variance += share * demand.std_per_day * demand.std_per_day;
        return;
    }
    pooled.history.resize(days_);
    const double scale = share * demand.mean_per_day * days_ / lines->units();
    for (const DayOrdered& each : lines->days) pooled.history.at(each.day) += scale * each.units;
}

bool DemandLines::gave(const Demand& demand) const {
    const DemandHistory* lines = by_demand_[&demand - network_.demands().data()];
    return lines != nullptr && lines->gives_demand;
}

double whole_packs(double order_quantity, double pack_size, double min_order_quantity) {
    const double packs = order_quantity / pack_size;
    const double fewer = std::floor(packs);
    // Ordering and holding cost the same at two quantities whose geometric mean is the economic one.
    const double nearest = packs * packs > fewer * (fewer + 1) ? fewer + 1 : fewer;
    return pack_size * std::max({1.0, nearest, std::ceil(min_order_quantity / pack_size)});
}

StockTerms terms_of(const Network& network, const Stock& stock, const Stocking& stocking) {
    const Item& item = network.item(stock.product);
    return {.demand = {.common_variation = item.common_variation},
            .lead_days = stock.lead_days,
            .lead_days_variance = stock.lead_days_variance,
            .review_days = std::max(1.0, std::nearbyint(stock.review_days)),
            .order_quantity = whole_packs(stock.order_quantity, item.pack_size, stocking.min_order_quantity),
            .target = stocking.fill_rate > 0 ? Target{Measure::fill_rate, stocking.fill_rate}
                                             : Target{Measure::service_level, stocking.service_level},
            .order_cost = stocking.order_cost,
            .holding_cost_per_year = stocking.holding_cost_per_year,
            .fixed_cost_per_year = stocking.fixed_cost_per_year,
            .volume_m3 = item.volume_m3,
            .days_per_year = network.settings().days_per_year};
}

void allow_for_short_history(std::span<StockTerms> stocks) {
    std::vector<double> variances;
    variances.reserve(stocks.size());
    for (const StockTerms& stock : stocks) variances.push_back(level_variance(stock.demand.history));
    const LevelPool pool(variances);
    for (std::size_t index = 0; index < stocks.size(); ++index)
        stocks[index].demand.level_variance = pool.pooled(variances[index]);
}

std::vector<StockTerms> plan_terms(const Network& network, const Plan& plan, const Evaluation& evaluation,
                                   const History& history) {
    std::map<std::pair<SiteId, ItemId>, std::size_t> places;
    for (const Stock& stock : evaluation.stocks) places.try_emplace({stock.warehouse, stock.product}, places.size());
    std::vector<StockTerms> stocks;
    stocks.reserve(places.size());
    for (const Stock& stock : evaluation.stocks) {
        StockTerms& terms =
            stocks.emplace_back(terms_of(network, stock, network.stocking(stock.warehouse, stock.product)));
        terms.name = network.site(stock.warehouse).code + '\n' + network.item(stock.product).code;
        if (stock.hub) terms.hub = places.at({*stock.hub, stock.product});
    }
    const DemandLines lines(network, history);
    for (const Flow& flow : plan.flows) {
        const Demand* demand = network.find_demand(flow.destination, flow.item);
        const auto place = places.find({flow.origin, flow.item});
        if (demand == nullptr || place == places.end()) continue;
        lines.add(*demand, flow.units_per_year / network.units_per_year(*demand), stocks[place->second].demand);
    }
    allow_for_short_history(stocks);
    return stocks;
}

}  // namespace entrepot::model::policy
