#include "model/policy/layouts.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

namespace entrepot::model::policy {
namespace {

constexpr std::size_t most_warehouses = 12;
constexpr std::size_t most_candidates = 48;
// A stock takes about a millisecond to play.
constexpr std::size_t stocks_to_play = 600;
// Dearer than any freight, and small enough to be summed.
constexpr double unreachable_cost = 1e15;

/// A day's freight to each site from each of these warehouses. It is 0 where there is no demand.
std::vector<std::vector<double>> outbound_costs(const Network& network, std::span<const SiteId> warehouses) {
    std::vector<double> units(network.sites().size());
    std::vector<double> tonnes(units.size());
    for (const Demand& demand : network.demands()) {
        units[demand.customer] += demand.mean_per_day;
        tonnes[demand.customer] += demand.mean_per_day * network.item(demand.product).tonnes();
    }
    std::vector<std::vector<double>> costs;
    for (const SiteId warehouse : warehouses) {
        std::vector<double>& row = costs.emplace_back(units.size());
        for (const SiteId customer : network.sites_of(SiteKind::customer)) {
            if (units[customer] <= 0) continue;
            row[customer] = unreachable_cost;
            for (ModeId mode{0}; mode < std::ssize(network.modes()); ++mode) {
                const std::optional<Lane> lane = network.lane(warehouse, customer, mode);
                if (!lane || !network.delivers_in_time(*lane)) continue;
                row[customer] = std::min(
                    row[customer], units[customer] * lane->cost_per_unit + tonnes[customer] * lane->cost_per_tonne);
            }
        }
    }
    return costs;
}

struct Openings {
    /// For each count from 1: the warehouse that serves each site, numbered in the order of opening.
    std::vector<std::vector<std::size_t>> areas;
    double count_that_pays = 1;
};

/// Opens one warehouse after another, each time the one that saves most freight, while any does. Their status plays no
/// part, so that a scenario which closes one is costed as its base is.
Openings open_in_turn(const Network& network) {
    const std::vector<SiteId> warehouses = even_sample(network.sites_of(SiteKind::warehouse), most_candidates);
    const std::vector<std::vector<double>> costs = outbound_costs(network, warehouses);
    std::vector<double> paid(network.sites().size(), unreachable_cost);
    std::vector<std::size_t> areas(paid.size());
    const auto saving = [&](const std::vector<double>& row) {
        return std::inner_product(paid.begin(), paid.end(), row.begin(), 0.0, std::plus(),
                                  [](double now, double then) { return std::max(0.0, now - then); });
    };
    // Before any is open, the savings are too large for their differences to show.
    const auto less_cost = [](const std::vector<double>& row) { return -std::accumulate(row.begin(), row.end(), 0.0); };
    Openings openings;
    std::vector<double> gains(costs.size());
    for (std::size_t count = 0; count < std::min(most_warehouses, costs.size()); ++count) {
        std::ranges::transform(costs, gains.begin(),
                               [&](const auto& row) { return count == 0 ? less_cost(row) : saving(row); });
        const auto best = std::ranges::max_element(gains) - gains.begin();
        if (count > 0 && gains[best] <= 0) break;
        const double fixed_cost = network.site(warehouses[best]).least(&SiteSize::fixed_cost_per_year);
        if (count > 0 && gains[best] * network.settings().days_per_year > fixed_cost) ++openings.count_that_pays;
        for (std::size_t site = 0; site < paid.size(); ++site) {
            if (costs[best][site] >= paid[site]) continue;
            paid[site] = costs[best][site];
            areas[site] = count;
        }
        openings.areas.push_back(areas);
    }
    if (openings.areas.empty()) openings.areas.push_back(areas);
    return openings;
}

/// The nearest number of warehouses that the settings and the sites' status allow.
double allowed_count(const Network& network, double count) {
    double forced = 0;
    double usable = 0;
    for (const SiteId warehouse : network.sites_of(SiteKind::warehouse)) {
        forced += network.site(warehouse).status == SiteStatus::open ? 1 : 0;
        usable += network.site(warehouse).status == SiteStatus::closed ? 0 : 1;
    }
    const SiteCount limits = network.settings().warehouses;
    return std::max({1.0, forced, 1.0 * limits.least, std::min({count, usable, 1.0 * limits.most})});
}

/// One, the most, and the count midway between them by ratio.
std::vector<std::size_t> counts_up_to(std::size_t most) {
    std::vector<std::size_t> counts{1, static_cast<std::size_t>(std::lround(std::sqrt(most))), most};
    counts.erase(std::unique(counts.begin(), counts.end()), counts.end());
    return counts;
}

/// So many stocks, evenly spaced among all by size.
void keep_sample(std::vector<PooledDemand>& stocks, std::size_t count) {
    if (stocks.size() <= count) return;
    std::ranges::stable_sort(stocks, std::greater(), &PooledDemand::mean_per_day);
    for (std::size_t place = 0; place < count; ++place)
        std::swap(stocks[place], stocks[(2 * place + 1) * stocks.size() / (2 * count)]);
    stocks.resize(count);
}

}  // namespace

std::map<ItemId, Layout> layouts_in(const Network& network, const Plan& plan, const History& history) {
    const Evaluation evaluation = evaluate(network, plan);
    const std::vector<StockTerms> terms = plan_terms(network, plan, evaluation, history);
    std::map<ItemId, Layout> layouts;
    std::vector<std::size_t> places(terms.size());
    for (const bool is_fed_by_hub : {false, true}) {
        for (std::size_t index = 0; index < terms.size(); ++index) {
            const std::optional<std::size_t> hub = terms[index].hub;
            if (hub.has_value() != is_fed_by_hub) continue;
            std::vector<TypicalStock>& stocks = layouts[evaluation.stocks[index].product].stocks;
            places[index] = stocks.size();
            stocks.push_back({evaluation.stocks[index], terms[index]});
            if (hub) stocks.back().terms.hub = places[*hub];
        }
    }
    return layouts;
}

Layouts::Layouts(const Network& network, const History& history, const TypicalStocks& typical, std::size_t calls)
    : typical_(typical), products_(network.items().size()) {
    if (history.empty()) return;
    const DemandLines lines(network, history);
    const auto [areas, count_that_pays] = open_in_turn(network);
    likely_warehouses_ = allowed_count(network, count_that_pays);
    const std::size_t sample = std::max<std::size_t>(1, stocks_to_play / (2 * std::max<std::size_t>(1, calls)));
    std::vector<std::vector<const Demand*>> demands(products_.size());
    for (const Demand& demand : network.demands()) demands[demand.product].push_back(&demand);

    for (const std::size_t count : counts_up_to(areas.size())) {
        std::vector<double> level_variances;
        std::vector<Demands*> added;
        for (ItemId product{0}; product < std::ssize(products_); ++product) {
            if (!typical.has_lines(product)) continue;
            // A hub's stock depends on all that it feeds, so two tiers cannot be sampled, and are kept small instead.
            const bool has_hub = typical.has_hub(product);
            std::vector<PooledDemand> stocks(has_hub ? std::min(count, sample + 1) : count);
            const auto warehouses = static_cast<double>(stocks.size());
            if (count > 1 && warehouses == products_[product].back().warehouses) continue;
            const std::vector<std::size_t>& area_of = areas[stocks.size() - 1];
            for (const Demand* demand : demands[product]) stocks[area_of[demand->customer]].add(lines, *demand);
            std::erase_if(stocks, [](const PooledDemand& stock) { return stock.mean_per_day <= 0; });
            if (count > 1 && stocks.size() == 1) continue;
            for (PooledDemand& stock : stocks)
                level_variances.push_back(stock.daily.level_variance = level_variance(stock.daily.history));
            if (!has_hub) keep_sample(stocks, sample);
            added.push_back(&products_[product].emplace_back(Demands{warehouses, std::move(stocks)}));
        }
        const LevelPool pool(level_variances);
        for (Demands* layout : added) {
            for (PooledDemand& stock : layout->stocks)
                stock.daily.level_variance = pool.pooled(stock.daily.level_variance);
        }
    }
}

std::vector<Layout> Layouts::of(ItemId product, const Stocking& stocking) const {
    const std::vector<Demands>& all = products_[product];
    if (all.empty()) return {Layout{{typical_.of(product, stocking)}}};
    std::vector<Layout> layouts;
    layouts.reserve(all.size());
    for (const Demands& each : all) layouts.push_back({typical_.of(product, stocking, each.stocks), 0});
    std::size_t below = 0;
    while (below + 1 < all.size() && all[below + 1].warehouses <= likely_warehouses_) ++below;
    layouts[below].likelihood = 1;
    if (below + 1 < all.size()) {
        const double fewer = all[below].warehouses;
        layouts[below + 1].likelihood =
            std::log(likely_warehouses_ / fewer) / std::log(all[below + 1].warehouses / fewer);
        layouts[below].likelihood -= layouts[below + 1].likelihood;
    }
    return layouts;
}

}  // namespace entrepot::model::policy
