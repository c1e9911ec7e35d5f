#include "solver/bound/stock_pricer.hpp"

#include <utility>

namespace entrepot::solver {

double StockPricer::take_work() {
    return std::exchange(work_, 0);
}

double StockPricer::unit_price(int id) const {
    if (!reduced_.usable(id) || (instance_.single_inbound && scope_.levels[id] == 0)) return model::unlimited;
    return reduced_.route_price(instance_.routes[id]);
}

double StockPricer::arc_surcharge(const Arc& arc) const {
    const Demand& demand = instance_.demands[arc.demand];
    const DeliveryLane& lane = instance_.lanes[arc.lane];
    double surcharge =
        instance_.one_warehouse ? reduced_.multipliers()[layout_.together[lane.pairing] + demand.place] : 0;
    if (layout_.lane_links[arc.lane] != none)
        surcharge += reduced_.multipliers()[layout_.lane_links[arc.lane] + demand.place];
    return surcharge;
}

StockPricer::LevelTerms StockPricer::terms_of(const Stock& stock, int level) const {
    const double rent = reduced_.rent(stock.warehouse);
    LevelTerms terms{stock.cost.fixed(), instance_.pool_cost(stock, level, rent)};
    if (instance_.single_inbound && layout_.route_links[level] != none)
        terms.fixed += reduced_.multipliers()[layout_.route_links[level]];
    terms.most_units = instance_.most_units(stock, level) * (1 + model::proof_tolerance);
    return terms;
}

/// A full pool takes part of a demand. With no roots, and few and large demands, a knapsack is much tighter.
bool StockPricer::solve_as_knapsack(const LevelTerms& terms) {
    constexpr int most_candidates = 300;
    if (!terms.pooled.is_zero() || !std::isfinite(terms.most_units)) return false;
    const auto paying = std::count_if(candidates_.cost.begin(), candidates_.cost.begin() + real_count_,
                                      [](double cost) { return cost < 0; });
    if (paying > most_candidates || totals_at(candidates_, {}).units <= terms.most_units) return false;
    knapsack_.solve(candidates_, terms.most_units);
    work_ += 100.0 * static_cast<double>(paying);
    return true;
}

/// A stock that could take a demand once by each lane would gain from pooling it with itself.
int StockPricer::keep_cheapest_lanes(const std::vector<Arc>& arcs, int count) {
    int kept = 0;
    for (int at = 0; at < count; ++at) {
        const bool repeats = kept > 0 && arcs[positions_[kept - 1]].demand == arcs[positions_[at]].demand;
        if (repeats && base_[at] >= base_[kept - 1]) continue;
        kept += repeats ? 0 : 1;
        base_[kept - 1] = base_[at];
        positions_[kept - 1] = positions_[at];
    }
    return kept;
}

/// Forcing a demand onto another of its lanes costs the difference from the cheapest.
void StockPricer::add_dearer_lanes(const std::vector<Arc>& arcs, std::vector<double>& values) const {
    int at = 0;
    for (const int position : indexes(arcs)) {
        while (arcs[positions_[at]].demand != arcs[position].demand) ++at;
        const Arc& cheapest = arcs[positions_[at]];
        if (position == positions_[at]) continue;
        values[position] = values[positions_[at]] + (arcs[position].cost + arc_surcharge(arcs[position])) -
                           (cheapest.cost + arc_surcharge(cheapest));
    }
}

/// Collects the arcs whose cost could be under the ceiling on the cheapest route. The others are never chosen.
void StockPricer::gather(int id, double ceiling) {
    const Stock& stock = instance_.stocks[id];
    const Product& product = instance_.products[stock.product];
    const std::vector<Arc>& arcs = *scope_.arcs[id];
    first_route_ = stock.routes.first;
    last_level_ = stock.routes.last - 1;
    while (scope_.levels[last_level_] == 0) --last_level_;
    unit_prices_.clear();
    for (int route = first_route_; route <= last_level_; ++route) unit_prices_.push_back(unit_price(route));
    const double cheapest = *std::min_element(unit_prices_.begin(), unit_prices_.end());

    const std::size_t room = arcs.size() + quad_width;
    if (base_.size() < room) {
        for (auto* list : {&candidates_.cost, &candidates_.units, &candidates_.variance, &base_, &surcharges_, &routes_,
                           &best_shares_, &best_routes_})
            list->resize(room);
        positions_.resize(room);
        places_.resize(room);
    }
    const double* serve = reduced_.multipliers();
    const Demand* demands = instance_.demands.data();
    const double handling = reduced_.limit_price(instance_.warehouses[stock.warehouse].limit) * product.capacity_use;
    int count = 0;
    const auto scan = [&](auto surcharge) {
        for (int position = 0; position < std::ssize(arcs); ++position) {
            const Arc& arc = arcs[position];
            const double cost = arc.cost - serve[arc.demand] + surcharge(arc);
            base_[count] = cost;
            positions_[count] = position;
            count += cost + demands[arc.demand].units * (handling + cheapest) < ceiling ? 1 : 0;
        }
    };
    if (layout_.prices_arcs) {
        scan([&](const Arc& arc) { return arc_surcharge(arc); });
        count = keep_cheapest_lanes(arcs, count);
    } else {
        scan([](const Arc&) { return 0.0; });
    }
    for (int at = 0; at < count; ++at) {
        const int demand = arcs[positions_[at]].demand;
        places_[at] = demand - product.demands.first;
        candidates_.units[at] = demands[demand].units;
        candidates_.variance[at] = demands[demand].variance;
        base_[at] += handling * demands[demand].units;
    }
    real_count_ = count;
    for (; count % quad_width != 0; ++count) {
        base_[count] = model::unlimited;
        candidates_.units[count] = candidates_.variance[count] = surcharges_[count] = 0;
    }
    candidates_.count = count;
    work_ += 100 + (layout_.prices_arcs ? 3.0 : 1.2) * static_cast<double>(arcs.size()) +
             static_cast<double>(unit_prices_.size()) * (30 + 1.5 * count);
}

bool StockPricer::offer(int route, double ceiling) {
    const double price = unit_prices_[route - first_route_];
    if (!std::isfinite(price)) return false;
    const int source = instance_.routes[route].source;
    const int source_link = source == none ? none : layout_.source_links[source];
    if (source_link == none) {
        std::fill_n(surcharges_.begin(), real_count_, 0.0);
    } else {
        const double* link = reduced_.multipliers() + source_link;
        for (int at = 0; at < real_count_; ++at) surcharges_[at] = link[places_[at]];
    }
    if (!instance_.single_inbound && layout_.route_links[route] != none) {
        const double* link = reduced_.multipliers() + layout_.route_links[route];
        for (int at = 0; at < real_count_; ++at) surcharges_[at] += link[places_[at]];
    }
    return offer_route(candidates_, base_.data(), surcharges_.data(), price, route, routes_.data(), ceiling);
}

/// Calls visit(level, improved) with the candidates costed at each allowed level in turn, quickest first.
/// A level is not improved if no cost under the ceiling fell since the one before.
template <class Visit>
void StockPricer::for_each_level(const Stock& stock, double ceiling, Visit visit) {
    bool improved = true;
    for (int route = stock.routes.first; route <= last_level_; ++route) {
        if (route == stock.routes.first || instance_.single_inbound)
            std::fill_n(candidates_.cost.begin(), candidates_.count, model::unlimited);
        improved = offer(route, ceiling) || improved;
        if (scope_.levels[route] == 0) continue;
        visit(route, improved);
        improved = instance_.single_inbound;
    }
}

void StockPricer::note_shares(const Pool& pool, double most_units) {
    if (pool.value == 0) {
        std::fill_n(best_shares_.begin(), real_count_, 0.0);
    } else if (pool.full) {
        fill_at(candidates_, pool.slopes, most_units, best_shares_.data());
    } else {
        shares_at(candidates_, pool.slopes, best_shares_.data());
    }
}

void StockPricer::choose(int id, StockChoice& choice) {
    choice.level = none;
    choice.picks.clear();
    const Stock& stock = instance_.stocks[id];
    gather(id, 0);

    double best_value = 0;
    double bound = 0;
    for_each_level(stock, 0, [&](int level, bool improved) {
        if (!improved) return;
        const LevelTerms terms = terms_of(stock, level);
        const bool packed = solve_as_knapsack(terms);
        const Pool pool =
            packed ? Pool{knapsack_.value(), {}, knapsack_.bound()}
                   : best_pool(candidates_, terms.pooled, terms.most_units, best_value - terms.fixed, most_boxes_);
        work_ += pool.full ? 60.0 * real_count_ : 0;
        bound = std::min(bound, terms.fixed + pool.bound);
        if (terms.fixed + pool.value >= best_value) return;
        best_value = terms.fixed + pool.value;
        choice.level = level;
        note_shares(packed ? Pool() : pool, terms.most_units);
        for (const int at : packed ? std::span(knapsack_.picked()) : std::span<const int>()) best_shares_[at] = 1;
        std::copy_n(routes_.begin(), real_count_, best_routes_.begin());
    });
    choice.value = std::min(best_value, bound);
    for (int at = 0; at < real_count_ && choice.level != none; ++at) {
        if (best_shares_[at] > 0)
            choice.picks.push_back({positions_[at], static_cast<int>(best_routes_[at]), best_shares_[at]});
    }
}

ForcedValues StockPricer::forced_values(int id, bool with_arcs) {
    const Stock& stock = instance_.stocks[id];
    const double ceiling = with_arcs ? model::unlimited : 0;
    gather(id, ceiling);
    ForcedValues forced{std::vector<double>(stock.routes.size(), model::unlimited)};
    if (with_arcs) forced.arcs.assign(scope_.arcs[id]->size(), model::unlimited);
    for_each_level(stock, ceiling, [&](int level, bool) {
        const LevelTerms terms = terms_of(stock, level);
        const bool packed = solve_as_knapsack(terms);
        const double value =
            terms.fixed +
            (packed ? knapsack_.bound() : best_pool(candidates_, terms.pooled, terms.most_units, 0, most_boxes_).bound);
        forced.levels[level - stock.routes.first] = value;
        if (!with_arcs) return;
        // Beside a forced demand k, a best pool S holds only demands that pay. So S is within A, all that pay, and
        // value(S + k) ≥ value(S) + cost(k) + pooled(A + k) − pooled(A), as the pooled cost is concave.
        const Load all = totals_at(candidates_, {}).load();
        for (int at = 0; at < real_count_; ++at) {
            const double rise = terms.pooled.rise(all, {candidates_.units[at], candidates_.variance[at]});
            double& least = forced.arcs[positions_[at]];
            least =
                std::min(least, packed ? terms.fixed + knapsack_.bound_with(candidates_.cost[at], candidates_.units[at])
                                       : value + std::max(0.0, candidates_.cost[at] + rise));
        }
    });
    if (with_arcs && layout_.prices_arcs && real_count_ > 0) add_dearer_lanes(*scope_.arcs[id], forced.arcs);
    return forced;
}

}  // namespace entrepot::solver
