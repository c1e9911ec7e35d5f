#include "model/policy/cost_fit.hpp"

#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <cmath>

#include "model/policy/policy.hpp"

namespace entrepot::model::policy {
namespace {

constexpr double largest_safety_factor = 4.5;
constexpr double tolerated_miss = 0.1;
// Under this safety factor, variation adds too little to the modelled cost to be fitted by it.
constexpr double least_telling_factor = 0.5;
constexpr double widest_deviation_factor = 4;
constexpr int bits_of_a_minimum = 12;

/// Where a rising function passes 0, or else the nearer end.
template <class Function>
double zero_between(double low, double high, Function function) {
    if (function(low) >= 0) return low;
    for (int halving = 0; halving < 50; ++halving) {
        const double middle = (low + high) / 2;
        (function(middle) < 0 ? low : high) = middle;
    }
    return high;
}

template <class Function>
double least_between(double low, double high, Function function) {
    if (high <= low) return low;
    const auto [place, value] = boost::math::tools::brent_find_minima(function, low, high, bits_of_a_minimum);
    if (function(low) <= value) return low;
    return function(high) <= value ? high : place;
}

double needed_safety_stock(const TypicalStock& typical, const Policy& policy) {
    const auto& [stock, terms, variance_from_lines] = typical;
    const double held = policy.average_stock - stock.order_quantity / 2;
    if (terms.holding_cost_per_year <= 0) return held;
    const double orders =
        stock.order_quantity > 0 ? stock.mean_per_day * terms.days_per_year / stock.order_quantity : 0;
    return held + terms.order_cost * (policy.orders_per_year - orders) / terms.holding_cost_per_year;
}

}  // namespace

CostFit::CostFit(const std::vector<Layout>& layouts, double common_variation) {
    for (const auto& [layout, likelihood] : layouts) {
        std::vector<StockTerms> terms;
        terms.reserve(layout.size());
        for (const TypicalStock& stock : layout)
            terms.emplace_back(stock.terms).demand.common_variation = common_variation;
        const std::vector<Policy> policies = find_policies(terms);
        Matches& matches = layouts_.emplace_back(Matches{.likelihood = likelihood});
        for (std::size_t index = 0; index < layout.size(); ++index) {
            const Stock& stock = layout[index].modelled;
            const Policy& policy = policies[index];
            const double holding = terms[index].holding_cost_per_year;
            matches.stocks.push_back({stock, layout[index].variance_from_lines, terms[index].review_days,
                                      needed_safety_stock(layout[index], policy)});
            matches.cost += holding > 0 ? policy.cost_per_year / holding : policy.average_stock;
            has_lead_time_ = has_lead_time_ && stock.lead_days + stock.review_days >= 1;
            largest_common_ =
                std::max(largest_common_, matches.stocks.back().needed / (least_telling_factor * stock.mean_per_day));
        }
    }
}

double CostFit::Misses::balance() const {
    return std::clamp(mean, likely - tolerated_miss, likely + tolerated_miss);
}

CostFit::Misses CostFit::misses(const Variation& variation, double safety_factor, Reviews reviews) const {
    Misses all;
    for (const Matches& layout : layouts_) {
        double excess = 0;
        for (const auto& [stock, variance_from_lines, policy_review_days, needed] : layout.stocks) {
            const double review_days = reviews == Reviews::modelled ? stock.review_days : policy_review_days;
            const double square = stock.mean_per_day * stock.mean_per_day;
            const double daily = stock.variance_per_day + std::pow(variation.common, 2) * square +
                                 (std::pow(variation.deviation_factor, 2) - 1) * variance_from_lines;
            const double variance = (stock.lead_days + review_days) * daily + stock.lead_days_variance * square;
            excess += stock.mean_per_day * review_days / 2 + safety_factor * std::sqrt(variance) - needed;
        }
        const double miss = layout.cost > 0 ? excess / layout.cost : excess;
        all.mean += miss / static_cast<double>(layouts_.size());
        all.likely += layout.likelihood * miss;
        all.squares += miss * miss;
        all.worst = std::max(all.worst, std::abs(miss));
    }
    return all;
}

double CostFit::safety_factor(const Variation& variation) const {
    const auto miss = [&](double factor) { return misses(variation, factor, Reviews::modelled).balance(); };
    // With no variance, no factor has any effect.
    return miss(largest_safety_factor) > miss(0) ? zero_between(0, largest_safety_factor, miss) : 0;
}

Variation CostFit::with_common(double deviation_factor, double safety_factor, Reviews reviews) const {
    const auto miss = [&](double common) {
        return misses({common, deviation_factor}, safety_factor, reviews).balance();
    };
    return {zero_between(0, largest_common_, miss), deviation_factor};
}

Variation CostFit::with_both(double safety_factor, Reviews reviews) const {
    // Past this factor the model costs too much even with no common variation.
    const double most = zero_between(1 / widest_deviation_factor, widest_deviation_factor, [&](double each) {
        return misses({0, each}, safety_factor, reviews).balance();
    });
    const double factor = least_between(1 / widest_deviation_factor, most, [&](double each) {
        return misses(with_common(each, safety_factor, reviews), safety_factor, reviews).squares;
    });
    return with_common(std::ceil(100 * factor) / 100, safety_factor, reviews);
}

Variation CostFit::variation(double measured, double safety_factor, bool may_scale) const {
    // If the daily review is all that the model lacks, that is not put down to demand. Nor is it with no lead time.
    const Reviews reviews = has_lead_time_ ? Reviews::modelled : Reviews::policies;
    if (safety_factor < least_telling_factor || misses({measured}, safety_factor, reviews).worst <= tolerated_miss ||
        misses({measured}, safety_factor, Reviews::policies).worst <= tolerated_miss)
        return {measured};
    const Variation unscaled = with_common(1, safety_factor, reviews);
    if (!may_scale || layouts_.size() == 1 || misses(unscaled, safety_factor, reviews).worst <= tolerated_miss / 2)
        return unscaled;
    const Variation scaled = with_both(safety_factor, reviews);
    // A change too small to matter is not worth a planner's attention.
    return std::abs(scaled.deviation_factor - 1) > tolerated_miss / 2 ? scaled : unscaled;
}

Variation CostFit::variation_for_any_level(double measured) const {
    const auto at_best = [&](double common) { return misses({common}, safety_factor({common}), Reviews::modelled); };
    double common = measured;
    if (layouts_.size() > 1 && at_best(measured).worst > tolerated_miss / 2) {
        // Beyond this the customers' own variance no longer counts, even at the smallest stock.
        double most = measured;
        for (const Match& each : layouts_.back().stocks)
            most = std::max(most, 2 * std::sqrt(each.stock.variance_per_day) / each.stock.mean_per_day);
        const double best = least_between(0, most, [&](double each) { return at_best(each).squares; });
        if (at_best(best).worst < at_best(measured).worst - tolerated_miss / 10) common = best;
    }
    const double factor = safety_factor({common});
    return factor < largest_safety_factor ? Variation{common} : variation(common, factor, false);
}

}  // namespace entrepot::model::policy
