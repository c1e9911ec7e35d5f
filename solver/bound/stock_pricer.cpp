#include "solver/bound/stock_pricer.hpp"

#include <utility>

#include "solver/bound/fill.hpp"

namespace entrepot::solver {
namespace {

/// Of a pool whose answer only steers. With more, the multipliers learn to exploit the errors.
constexpr double rough_tolerance = 5e-4;

}  // namespace

double StockPricer::take_work() {
    return std::exchange(work_, 0);
}

double StockPricer::unit_price(int id) const {
    const Route& route = instance_.routes[id];
    if (!reduced_.usable(id) || (route.alone && scope_.levels[id] == 0)) return model::unlimited;
    return reduced_.route_price(route) + (route.hub == none ? 0 : hubs_.least[route.hub]);
}

StockPricer::LevelTerms StockPricer::terms_of(int level) const {
    const double rent = reduced_.rule_price(size_->space);
    LevelTerms terms{stock_->cost.fixed(rent), instance_.pool_cost(*stock_, level, rent)};
    if (instance_.routes[level].alone && layout_.route_links[level] != none)
        terms.fixed += reduced_.multipliers()[layout_.route_links[level]];
    terms.limits = {most_units(instance_, scope_, *stock_, level, size_->rules.limit) * (1 + model::proof_tolerance),
                    most_use_};
    return terms;
}

/// A full pool takes part of a demand. With no roots, and few and large demands, a knapsack is much tighter.
bool StockPricer::solve_as_knapsack(const LevelTerms& terms) {
    constexpr int most_candidates = 300;
    if (instance_.split_demand || !terms.pooled.is_zero() || !std::isfinite(terms.limits.most_units)) return false;
    const auto paying = std::count_if(candidates_.cost.begin(), candidates_.cost.begin() + real_count_,
                                      [](double cost) { return cost < 0; });
    if (paying > most_candidates || totals_at(candidates_, {}).units <= terms.limits.most_units) return false;
    knapsack_.solve(candidates_, terms.limits.most_units);
    work_ += 100.0 * static_cast<double>(paying);
    return true;
}

/// No demand adds less than this to a pool on these routes: their cheapest price, and the marginal cost of the largest
/// pool at their shortest lead time.
Slopes StockPricer::least_slopes(Slice routes, const Warehouse::Size& size) const {
    Slopes slopes = stock_->cost.pooled(least_lead(routes), reduced_.rule_price(size.space))
                        .tangent(instance_.products[stock_->product].load);
    // Beside a larger common part, a demand's own variance counts for less.
    if (!stock_->is_concave) slopes.variance = 0;
    slopes.units +=
        std::ranges::min(std::span(unit_prices_).subspan(routes.first - stock_->routes.first, routes.size())) +
        reduced_.stock_price(*stock_, size);
    return slopes;
}

/// The routes up to the last that may be the level.
Slice StockPricer::allowed(Slice routes) const {
    while (!routes.empty() && scope_.levels[routes.last - 1] == 0) --routes.last;
    return routes;
}

/// Collects the demands that could add less than the ceiling to any pool of the stock. The others are never chosen.
void StockPricer::take_up(int id, double ceiling, Shortlists* shortlists) {
    stock_id_ = id;
    stock_ = &instance_.stocks[id];
    unit_prices_.clear();
    for (const int route : stock_->routes) unit_prices_.push_back(unit_price(route));
    const auto lowest_over = [&](Slice routes, Slopes lowest) {
        for (const Warehouse::Size& size : instance_.warehouses[stock_->warehouse].sizes) {
            if (routes.empty() || scope_.is_closed(size.gate)) continue;
            const Slopes slopes = least_slopes(routes, size);
            lowest = {std::min(lowest.units, slopes.units), std::min(lowest.variance, slopes.variance)};
        }
        return lowest;
    };
    const Slice sourced = allowed(stock_->source_routes());
    const Slopes from_sources = lowest_over(sourced, {model::unlimited, model::unlimited});
    const Slopes lowest = lowest_over(allowed(stock_->transfers()), from_sources);
    std::size_t scanned = scope_.arcs[id]->size();
    if (shortlists == nullptr) {
        offers_.collect(id, lowest, ceiling);
    } else {
        const std::span<const Shortlists::Entry> listed = shortlists->of(id, lowest, work_);
        offers_.collect(id, lowest, listed);
        scanned = listed.size();
    }
    const int demands = instance_.products[stock_->product].demands.size();
    const bool may_pass_on = hubs_.feeds[id] != 0 && !sourced.empty() && from_sources.units - hubs_.most[id] < ceiling;
    if (may_pass_on) offers_.add_passed_on(id, from_sources, ceiling);
    work_ += 60 + (layout_.prices_lanes || instance_.one_warehouse ? 4.0 : 2.5) * static_cast<double>(scanned) +
             5.0 * stock_->routes.size() + (may_pass_on ? 3.0 * demands : 0);

    const std::size_t room = offers_.with_passed_on().size() + quad_width;
    if (base_.size() >= room) return;
    for (auto* list : {&candidates_.cost, &candidates_.units, &candidates_.variance, &candidates_.uses, &base_,
                       &least_base_, &surcharges_, &routes_, &best_shares_, &best_routes_})
        list->resize(room);
    gathered_.resize(room);
    places_.resize(room);
}

/// Makes the candidates for some of the stock's routes at one size. False if none of the routes may be the level.
bool StockPricer::gather(Slice routes, const Warehouse::Size& size, double ceiling) {
    routes_in_hand_ = allowed(routes);
    if (routes_in_hand_.empty()) return false;
    size_ = &size;
    const Slopes slopes = least_slopes(routes_in_hand_, size);
    const double stock_price = reduced_.stock_price(*stock_, size);
    int count = 0;
    for (const StockOffers::Offer& each :
         routes.first < stock_->first_transfer ? offers_.with_passed_on() : offers_.deliveries()) {
        gathered_[count] = &each;
        places_[count] = each.place;
        base_[count] = each.cost + stock_price * each.load.units;
        candidates_.units[count] = each.load.units;
        candidates_.variance[count] = each.load.variance;
        count += each.cost + slopes(each.load) < ceiling ? 1 : 0;
    }
    real_count_ = count;
    has_least_base_ = false;
    for (; count % quad_width != 0; ++count) {
        base_[count] = model::unlimited;
        candidates_.units[count] = candidates_.variance[count] = surcharges_[count] = 0;
        places_[count] = 0;
    }
    candidates_.count = count;
    work_ += 40;
    note_uses();
    return true;
}

/// With one_warehouse, a delivery brings all of its customer's demands along, and they too must fit the warehouse.
/// A price on the capacity alone would let each product pool a whole region now and then, which is much cheaper.
/// A hub's candidate stands for passing the demand on too, which brings nothing along, so a hub has no such limit.
void StockPricer::note_uses() {
    most_use_ = model::unlimited;
    const bool may_pass_on = hubs_.feeds[stock_id_] != 0 && routes_in_hand_.first < stock_->first_transfer;
    if (!instance_.one_warehouse || size_->rules.limit == none || may_pass_on) return;
    const Product& product = instance_.products[stock_->product];
    double all = 0;
    for (int at = 0; at < real_count_; ++at) {
        const Demand& demand = instance_.demands[product.demands.first + places_[at]];

        all += candidates_.uses[at] =
            std::max(instance_.customers[demand.customer].sure_use, demand.units * product.capacity_use);
    }
    std::fill(candidates_.uses.begin() + real_count_, candidates_.uses.begin() + candidates_.count, 0.0);
    const double most = scope_.room(instance_.rules[size_->rules.limit]) * (1 + model::proof_tolerance);
    if (all > most) most_use_ = most;
    work_ += 2.0 * real_count_;
}

/// By demand within the product; null for nothing.
const double* StockPricer::asked_by_origin(const Route& route) const {
    if (route.hub != none) return reduced_.multipliers() + layout_.hub_links[route.hub];
    return route.source == none ? nullptr : sources_.by_demand(route.source);
}

bool StockPricer::offer(int id, double ceiling) {
    const Route& route = instance_.routes[id];
    work_ += 25 + 1.5 * candidates_.count;
    if (!std::isfinite(unit_prices_[id - stock_->routes.first])) return false;
    const double* asked = asked_by_origin(route);
    if (asked == nullptr) {
        std::fill_n(surcharges_.begin(), real_count_, 0.0);
    } else {
        for (int at = 0; at < real_count_; ++at) surcharges_[at] = asked[places_[at]];
    }
    if (!route.alone && layout_.route_links[id] != none) {
        const double* link = reduced_.multipliers() + layout_.route_links[id];
        for (int at = 0; at < real_count_; ++at) surcharges_[at] += link[places_[at]];
    }
    return offer_route(candidates_, base_.data(), surcharges_.data(), reduced_.route_price(route), id, routes_.data(),
                       ceiling);
}

/// Whether a pool of the candidates in hand could come to less than a value at this price per unit and this lead time.
/// A best pool lies within all that pay, and up to their load its cost is above the chord.
bool StockPricer::can_beat(double price, Lead lead, double value) {
    work_ += 20 + candidates_.count;
    const Totals paying = totals_from(candidates_, base_.data(), {price, 0});
    if (paying.cost + price * paying.units >= value) return false;
    Slopes slopes = stock_->cost.pooled(lead, reduced_.rule_price(size_->space))
                        .concave_at(paying.load())
                        .chord({{}, paying.load()})
                        .slopes;
    slopes.units += price;
    const Totals pool = totals_from(candidates_, base_.data(), slopes);
    return pool.cost + slopes(pool.load()) < value;
}

/// The same for a route that goes alone, with what its origin asks for each demand. Up to the load of all the
/// candidates, a pool's cost is above the chord.
bool StockPricer::can_beat_alone(int id, double value) {
    const Route& route = instance_.routes[id];
    const double* asked = asked_by_origin(route);
    if (asked == nullptr) return true;
    if (!std::exchange(has_least_base_, true)) {
        const Load all{sum_over(candidates_.units.data(), real_count_),
                       sum_over(candidates_.variance.data(), real_count_)};
        const Slopes slopes = stock_->cost.pooled(least_lead(routes_in_hand_), reduced_.rule_price(size_->space))
                                  .concave_at(all)
                                  .chord({{}, all})
                                  .slopes;
        for (int at = 0; at < candidates_.count; ++at)
            least_base_[at] = base_[at] + slopes({candidates_.units[at], candidates_.variance[at]});
    }
    work_ += 15 + 0.7 * candidates_.count;

    return sum_of_gains(candidates_, least_base_.data(), reduced_.route_price(route), asked, places_.data()) < value;
}

/// The chain in hand that starts at a route.
Slice StockPricer::chain_from(int first) const {
    Slice chain{first, first};
    while (chain.last < routes_in_hand_.last && instance_.routes[chain.last].chain == first) ++chain.last;
    return chain;
}

/// Calls visit(level, improved) with the candidates costed at each allowed level in hand, in each chain that is worth
/// offering. A level is not improved if no cost under the ceiling fell since the one before it in its chain.
/// The likeliest level's chain comes first, so that the others have a good value to beat.
template <class Worth, class Visit>
void StockPricer::for_each_level(double ceiling, Worth worth_offering, Visit visit, int likeliest) {
    const auto offer_chain = [&](Slice chain) {
        if (chain.empty() || !worth_offering(chain)) return;
        std::fill_n(candidates_.cost.begin(), candidates_.count, model::unlimited);
        bool improved = true;
        for (const int route : chain) {
            improved = offer(route, ceiling) || improved;
            if (scope_.levels[route] == 0) continue;
            visit(route, improved);
            improved = false;
        }
    };
    const int first_chain = routes_in_hand_.contains(likeliest) ? instance_.routes[likeliest].chain : none;
    if (first_chain != none) offer_chain(allowed(chain_from(first_chain)));
    for (int first = routes_in_hand_.first; first < routes_in_hand_.last;) {
        const Slice whole = chain_from(first);
        if (first != first_chain) offer_chain(allowed(whole));
        first = whole.last;
    }
}

void StockPricer::note_shares(const Pool& pool) {
    if (pool.value == 0) {
        std::fill_n(best_shares_.begin(), real_count_, 0.0);
    } else if (pool.full) {
        fill_at(candidates_, pool.slopes, pool.filling, best_shares_.data());
    } else {
        shares_at(candidates_, pool.slopes, best_shares_.data());
    }
}

void StockPricer::choose(int stock, std::span<StockChoice> choices, Shortlists* shortlists,
                         const std::uint8_t* likely_levels) {
    likely_levels_ = likely_levels;
    take_up(stock, 0, shortlists);
    const std::vector<Warehouse::Size>& sizes = instance_.warehouses[stock_->warehouse].sizes;
    for (const int size : indexes(sizes)) {
        if (!scope_.is_closed(sizes[size].gate)) choose_at(sizes[size], choices[size]);
    }
}

void StockPricer::choose_at(const Warehouse::Size& size, StockChoice& choice) {
    const int last_level = std::exchange(choice.level, none);
    choice.picks.clear();
    const Stock& stock = *stock_;
    double best_value = 0;
    double bound = 0;
    // A stock may have a transfer from every other warehouse, and most of them are plainly too dear.
    double too_dear = model::unlimited;
    double cheap_enough = -model::unlimited;
    const auto try_level = [&](int level, bool improved) {
        if (!improved || (likely_levels_ != nullptr && likely_levels_[level] == 0)) return;
        LevelTerms terms = terms_of(level);
        if (likely_levels_ != nullptr) terms.limits.tolerance = rough_tolerance;
        const bool packed = solve_as_knapsack(terms);
        const Pool pool =
            packed ? Pool{knapsack_.value(), {}, knapsack_.bound()}
                   : best_pool(candidates_, terms.pooled, terms.limits, best_value - terms.fixed, most_boxes_);
        work_ += pool.full ? 60.0 * real_count_ : 0;
        bound = std::min(bound, terms.fixed + pool.bound);
        if (terms.fixed + pool.value >= best_value) return;
        best_value = terms.fixed + pool.value;
        choice.level = level;
        cheap_enough = -model::unlimited;
        note_shares(packed ? Pool() : pool);
        for (const int at : packed ? std::span(knapsack_.picked()) : std::span<const int>()) best_shares_[at] = 1;
        std::copy_n(routes_.begin(), real_count_, best_routes_.begin());
    };

    const auto worth_offering = [&](Slice chain) {
        if (likely_levels_ != nullptr &&
            std::none_of(likely_levels_ + chain.first, likely_levels_ + chain.last, std::identity()))
            return false;
        const double value = best_value - stock.cost.fixed();
        const double price =
            std::ranges::min(std::span(unit_prices_).subspan(chain.first - stock.routes.first, chain.size()));
        const bool alone = instance_.routes[chain.first].alone;
        if (!std::isfinite(price)) return false;
        if (chain.first < stock.first_transfer && !alone)
            return stock.is_concave || can_beat(price, instance_.routes[chain.first].lead, value);
        if (chain.first >= stock.first_transfer) {
            if (price > cheap_enough && price < too_dear)
                (can_beat(price, least_lead(chain), value) ? cheap_enough : too_dear) = price;
            if (price >= too_dear) return false;
        }
        return chain.first == last_level || can_beat_alone(chain.first, value);
    };
    for (const Slice routes : {stock.source_routes(), stock.transfers()}) {
        if (!gather(routes, size, 0) || real_count_ == 0) continue;
        for_each_level(0, worth_offering, try_level, last_level);
        if (!routes.contains(choice.level)) continue;
        choice.picks.clear();
        const int first_demand = instance_.products[stock.product].demands.first;
        for (int at = 0; at < real_count_; ++at) {
            if (best_shares_[at] > 0)
                choice.picks.push_back({gathered_[at]->position, first_demand + places_[at],
                                        static_cast<int>(best_routes_[at]), gathered_[at]->lane, best_shares_[at]});
        }
    }
    choice.value = std::min(best_value, bound);
}

/// Forcing a demand onto one of its lanes costs the difference from the way that the candidate stands for.
void StockPricer::force_arcs(const std::vector<double>& by_candidate, std::vector<double>& values) const {
    const std::vector<Arc>& arcs = *scope_.arcs[stock_id_];
    const int first_demand = instance_.products[stock_->product].demands.first;
    int at = 0;
    for (const int position : indexes(arcs)) {
        while (first_demand + places_[at] != arcs[position].demand) ++at;
        const double more =
            gathered_[at]->position == position ? 0 : offers_.cost_of(*stock_, arcs[position]) - gathered_[at]->cost;
        values[position] = std::min(values[position], by_candidate[at] + more);
    }
}

std::vector<ForcedValues> StockPricer::forced_values(int stock, bool with_arcs) {
    const double ceiling = with_arcs ? model::unlimited : 0;
    take_up(stock, ceiling);
    std::vector<ForcedValues> by_size;
    for (const Warehouse::Size& size : instance_.warehouses[stock_->warehouse].sizes)
        by_size.push_back(scope_.is_closed(size.gate) ? ForcedValues() : forced_at(size, ceiling));
    return by_size;
}

ForcedValues StockPricer::forced_at(const Warehouse::Size& size, double ceiling) {
    const Stock& stock = *stock_;
    const bool with_arcs = ceiling > 0;
    ForcedValues forced{std::vector<double>(stock.routes.size(), model::unlimited)};
    if (with_arcs) forced.arcs.assign(scope_.arcs[stock_id_]->size(), model::unlimited);
    std::vector<double> by_candidate;
    const auto force_level = [&](int level, bool) {
        const LevelTerms terms = terms_of(level);
        const bool packed = solve_as_knapsack(terms);
        const Pool pool = packed ? Pool{.bound = knapsack_.bound()}
                                 : best_pool(candidates_, terms.pooled, terms.limits, 0, most_boxes_);
        const double value = terms.fixed + pool.bound;
        forced.levels[level - stock.routes.first] = value;
        // Beside a forced demand k, a best pool S holds only demands that pay. So S is within A, all that pay, and
        // value(S + k) ≥ value(S) + cost(k) + pooled(A + k) − pooled(A), as the pooled cost is concave.
        const Load all = with_arcs ? totals_at(candidates_, {}).load() : Load();
        for (const int at : indexes(by_candidate)) {
            const double rise = pool.concave.rise(all, {candidates_.units[at], candidates_.variance[at]});
            by_candidate[at] =
                std::min(by_candidate[at],
                         packed ? terms.fixed + knapsack_.bound_with(candidates_.cost[at], candidates_.units[at])
                                : value + std::max(0.0, candidates_.cost[at] + rise));
        }
    };
    for (const Slice routes : {stock.source_routes(), stock.transfers()}) {
        if (!gather(routes, size, ceiling)) continue;
        if (with_arcs) by_candidate.assign(real_count_, model::unlimited);
        for_each_level(
            ceiling, [](Slice) { return true; }, force_level);
        if (with_arcs && real_count_ > 0) force_arcs(by_candidate, forced.arcs);
    }
    return forced;
}

}  // namespace entrepot::solver
