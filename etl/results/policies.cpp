#include "etl/results/policies.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "etl/results/period_rows.hpp"
#include "model/input/like_problems.hpp"
#include "model/policy/plan_terms.hpp"
#include "support/workers.hpp"

namespace entrepot::etl {
namespace {

constexpr double far_off_share = 0.25;
constexpr double notable_share_of_total_cost = 0.001;
// Space is counted as if all products peaked together, so a little more still fits.
constexpr double tolerated_overflow = 0.05;
constexpr std::ptrdiff_t few_order_days = 5;
// An outsize day has so many times the units of any other, and this share of all.
constexpr double outsize_times = 5;
constexpr double outsize_share = 0.1;

bool is_far_off(double actual, double modelled) {
    return std::abs(actual - modelled) > far_off_share * modelled;
}

}  // namespace

PlanPolicies::PlanPolicies(const model::Period& period, const model::Plan& plan, const model::Evaluation& evaluation,
                           const model::policy::History& history, int threads)
    : period_(period),
      network_(period.network),
      plan_(plan),
      evaluation_(evaluation),
      terms_(model::policy::plan_terms(network_, plan, evaluation, history)),
      policies_(model::policy::find_policies(terms_, threads > 0 ? threads : available_cores())) {}

model::Problem PlanPolicies::warning(const std::string& warehouse, std::string message) const {
    std::string key = period_.name.empty() ? "" : "period=" + period_.name;
    if (!warehouse.empty()) key += (key.empty() ? "warehouse=" : ", warehouse=") + warehouse;
    return {.severity = model::Severity::warning, .table = "plan_policies", .key = key, .message = std::move(message)};
}

double PlanPolicies::modelled_space_m3(const model::Stock& stock) const {
    return network_.item(stock.product).volume_m3 * (stock.order_quantity + stock.safety_stock);
}

PolicyTotals PlanPolicies::totals(std::optional<model::SiteId> warehouse) const {
    PolicyTotals totals;
    for (std::size_t index = 0; index < policies_.size(); ++index) {
        const model::Stock& stock = evaluation_.stocks[index];
        if (warehouse && stock.warehouse != *warehouse) continue;
        ++totals.stocks;
        totals.modelled_cost += stock.costs.total();
        totals.cost += policies_[index].cost_per_year;
        totals.modelled_space_m3 += modelled_space_m3(stock);
        totals.space_m3 += policies_[index].space_m3;
    }
    return totals;
}

std::string PlanPolicies::key_of(const model::Stock& stock) const {
    return fmt::format("{}, product={}", warning(network_.site(stock.warehouse).code, "").key,
                       network_.item(stock.product).code);
}

void PlanPolicies::warn_of_few_orders(std::vector<model::Problem>& warnings) const {
    std::vector<std::ptrdiff_t> order_days(terms_.size());
    for (std::size_t index = 0; index < terms_.size(); ++index) {
        const auto days = std::ranges::count_if(terms_[index].demand.history, [](double units) { return units > 0; });
        order_days[index] += days;
        if (const std::optional<std::size_t> hub = terms_[index].hub) order_days[*hub] += days;
    }
    model::LikeRows stocks;
    for (std::size_t index = 0; index < terms_.size(); ++index) {
        const model::Stock& stock = evaluation_.stocks[index];
        if (order_days[index] == 0 || order_days[index] > few_order_days ||
            policies_[index].average_stock <= stock.mean_per_day * terms_[index].days_per_year)
            continue;
        stocks.add([&] { return key_of(stock); });
    }
    stocks.report(warning("", fmt::format("the policy rests on orders of {} days or fewer, and holds more than a year "
                                          "of demand. Check it before you load it: a lower target, or buying to "
                                          "order, may suit the product",
                                          few_order_days)),
                  warnings);
}

void PlanPolicies::warn_of_outsize_days(std::vector<model::Problem>& warnings) const {
    model::LikeRows stocks;
    std::optional<std::array<double, 2>> first;
    for (std::size_t index = 0; index < terms_.size(); ++index) {
        const std::vector<double>& days = terms_[index].demand.history;
        if (std::ranges::count_if(days, [](double units) { return units > 0; }) <= few_order_days) continue;
        std::array<double, 2> largest{};
        std::partial_sort_copy(days.begin(), days.end(), largest.begin(), largest.end(), std::greater());
        if (largest[0] < outsize_times * largest[1] ||
            largest[0] < outsize_share * std::accumulate(days.begin(), days.end(), 0.0))
            continue;
        first = first.value_or(largest);
        stocks.add([&] { return key_of(evaluation_.stocks[index]); });
    }
    if (!first) return;
    stocks.report(
        warning("",
                fmt::format("the policy rests on one day's orders of {:.0f} units, where no other day has over {:.0f}. "
                            "If that is a slip, or an order that will not come again, take it out of orders",
                            first->front(), first->back())),
        warnings);
}

/// Roughly, for the stocks that the model watches all the time: each must cover up to one more day.
double PlanPolicies::cost_of_daily_reviews() const {
    double cost = 0;
    for (std::size_t index = 0; index < terms_.size(); ++index) {
        const model::Stock& stock = evaluation_.stocks[index];
        if (stock.review_days < 1)
            cost += terms_[index].holding_cost_per_year * (stock.mean_per_day + std::sqrt(stock.variance_per_day));
    }
    return cost;
}

std::vector<model::Problem> PlanPolicies::warnings() const {
    std::vector<model::Problem> warnings;
    const PolicyTotals all = totals();
    const bool is_from_reviews =
        all.cost > all.modelled_cost && cost_of_daily_reviews() > (all.cost - all.modelled_cost) / 2;
    if (is_far_off(all.cost, all.modelled_cost) &&
        std::abs(all.cost - all.modelled_cost) > notable_share_of_total_cost * evaluation_.costs.total()) {
        // It comes after the search, so --strict does not refuse it.
        warnings.push_back(model::doubt(warning(
            "",
            fmt::format("the policies cost {:.0f} a year, but the sites were chosen with a stock cost of {:.0f}, so "
                        "other sites may be cheaper{}",
                        all.cost, all.modelled_cost,
                        is_from_reviews ? ". A policy orders at most once a day: set review_days to 1 to plan for that"
                                        : ". current_policies has both costs for each stock"))));
    }
    if (all.modelled_space_m3 > 0 && is_far_off(all.space_m3, all.modelled_space_m3)) {
        warnings.push_back(warning("", fmt::format("the policies take {:.6g} m3, but the plan counts on {:.6g}",
                                                   all.space_m3, all.modelled_space_m3)));
    }
    for (const model::SiteId id : plan_.open_sites) {
        const model::Site& site = network_.site(id);
        const auto chosen = std::ranges::find(plan_.sizes, id, &model::ChosenSize::site);
        const double storage_m3 = site.at_size(chosen == plan_.sizes.end() ? 0 : chosen->size).storage_m3;
        if (site.kind != model::SiteKind::warehouse || storage_m3 == model::unlimited) continue;
        if (const double space_m3 = totals(id).space_m3; space_m3 > (1 + tolerated_overflow) * storage_m3) {
            warnings.push_back(warning(
                site.code,
                fmt::format("its policies take {:.6g} m3 and it has {:.6g}. Plan with less storage_m3 to leave room",
                            space_m3, storage_m3)));
        }
    }
    warn_of_few_orders(warnings);
    warn_of_outsize_days(warnings);
    return warnings;
}

void PlanPolicies::publish(db::Connection& connection, RunId run_id) const {
    PeriodWriter writer(connection, "entrepot.plan_policies", run_id, period_,
                        {"warehouse", "product", "review_days", "lead_days", "lead_days_std", "reorder_point",
                         "order_quantity", "expected_service_level", "expected_fill_rate", "average_stock",
                         "cost_per_year", "basis", "target_measure", "target", "orders_per_year", "average_stock_value",
                         "space_m3", "modelled_cost_per_year", "modelled_space_m3"});
    for (std::size_t index = 0; index < policies_.size(); ++index) {
        const model::Stock& stock = evaluation_.stocks[index];
        const model::Item& product = network_.item(stock.product);
        const model::policy::StockTerms& terms = terms_[index];
        const model::policy::Policy& policy = policies_[index];
        const std::string_view measure =
            terms.target.measure == model::policy::Measure::fill_rate ? "fill_rate" : "service_level";
        writer.add_row({network_.site(stock.warehouse).code, product.code, terms.review_days, terms.lead_days,
                        std::sqrt(terms.lead_days_variance), policy.reorder_point, terms.order_quantity,
                        policy.service_level, policy.fill_rate, policy.average_stock, policy.cost_per_year,
                        name(policy.basis), measure, terms.target.level, policy.orders_per_year,
                        policy.average_stock * product.unit_value, policy.space_m3, stock.costs.total(),
                        modelled_space_m3(stock)});
    }
    writer.finish();
}

bool lacks_policies(db::Connection& connection, RunId run_id) {
    constexpr const char* sql = R"(
        SELECT EXISTS (SELECT FROM entrepot.plan_inventory WHERE run_id = $1)
               AND NOT EXISTS (SELECT FROM entrepot.plan_policies WHERE run_id = $1))";
    return connection.query(sql, {run_id}).value().boolean();
}

double seconds_for_policies(const model::Network& network, const model::policy::History& history) {
    // Measured on two cores, and rounded up.
    constexpr double seconds_by_formula = 1e-4;
    constexpr double seconds_by_play = 1e-3;
    const model::NetworkRecords& records = network.records();
    const bool may_play =
        !history.empty() || records.settings.lead_days_std > 0 ||
        std::ranges::any_of(records.sources, [](const auto& source) { return source.lead_days_std > 0; }) ||
        std::ranges::any_of(records.stocking, [](const auto& row) { return row.second.lead_days_std > 0; }) ||
        std::ranges::any_of(records.rates,
                            [](const auto& rate) { return rate.days_std > 0 || rate.leg == model::Leg::transfer; }) ||
        std::ranges::any_of(records.lanes, [&](const auto& lane) {
            return lane.transit_days_std > 0 || network.leg(lane.origin, lane.destination) == model::Leg::transfer;
        });
    // Few plans open more than half of the warehouses.
    const std::size_t warehouses = (network.sites_of(model::SiteKind::warehouse).size() + 1) / 2;
    const std::size_t stocks = std::min(network.demands().size(), warehouses * network.items().size());
    return static_cast<double>(stocks) * (may_play ? seconds_by_play : seconds_by_formula);
}

}  // namespace entrepot::etl
