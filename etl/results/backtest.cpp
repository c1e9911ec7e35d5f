#include "etl/results/backtest.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "etl/results/chosen_stocks.hpp"
#include "model/input/like_problems.hpp"
#include "model/policy/plan_terms.hpp"
#include "model/policy/policy.hpp"
#include "support/workers.hpp"

namespace entrepot::etl {
namespace {

using model::policy::StockTerms;

constexpr int fewest_days = 28;

model::Problem backtest_warning(std::string message) {
    return {.severity = model::Severity::warning, .table = "orders", .message = std::move(message)};
}

/// Moves the earlier days of each history to the terms that the policies are worked out from.
void part_histories(int held_back, std::vector<SimulatedStock>& stocks, std::vector<StockTerms>& terms) {
    for (std::size_t place = 0; place < stocks.size(); ++place) {
        model::simulation::History& history = stocks[place].played.trial.history;
        std::vector<double>& days = history.units_by_day;
        if (days.empty()) continue;
        model::policy::DailyDemand& known = terms[place].demand;
        known.mean = history.without_orders.mean;
        known.variance = history.without_orders.variance;
        known.history.assign(days.begin(), days.end() - held_back);
        days.erase(days.begin(), days.end() - held_back);
    }
}

/// The families that have order lines, without the stocks that the earlier days give no demand to plan for.
std::vector<bool> testable_stocks(const std::vector<SimulatedStock>& stocks, const std::vector<StockTerms>& terms,
                                  std::vector<model::Problem>& warnings) {
    std::vector<bool> has_lines(stocks.size());
    std::vector<bool> has_demand(stocks.size());
    for (std::size_t place = 0; place < stocks.size(); ++place) {
        const model::policy::DailyDemand& known = terms[place].demand;
        const std::size_t head = stocks[place].hub.value_or(place);
        if (!known.history.empty()) has_lines[head] = true;
        if (known.mean + model::policy::mean_of(known.history) > 0) has_demand[place] = has_demand[head] = true;
    }
    std::vector<bool> is_testable(stocks.size());
    model::LikeRows unknown;
    for (std::size_t place = 0; place < stocks.size(); ++place) {
        const SimulatedStock& stock = stocks[place];
        is_testable[place] = has_demand[place] && has_lines[stock.hub.value_or(place)];
        if (!has_demand[place])
            unknown.add([&] { return fmt::format("warehouse={}, product={}", stock.warehouse, stock.product); });
    }
    unknown.report(backtest_warning("nothing was ordered before the days that are held back, so the back-test leaves "
                                    "the stock out"),
                   warnings);
    return is_testable;
}

}  // namespace

Backtest plan_backtest(const StoredPeriod& period, std::vector<SimulatedStock> stocks,
                       std::optional<int> days_to_hold_back) {
    int history_days = 0;
    for (const SimulatedStock& stock : stocks)
        history_days = std::max(history_days, static_cast<int>(stock.played.trial.history.units_by_day.size()));
    const bool has_policies = !stocks.empty() && stocks.front().played.is_policy;
    const int held_back = days_to_hold_back.value_or(history_days / 3 / 7 * 7);
    if (held_back == 0 || (!days_to_hold_back && (!has_policies || held_back < fewest_days))) return {};
    if (!has_policies) return {.warnings = {backtest_warning("the run has no policies, so there is no back-test")}};
    if (history_days - held_back < fewest_days) {
        return {.warnings = {backtest_warning(
                    fmt::format("there is no back-test: the lines cover {} days, and it needs {} to plan on beside the "
                                "{} of --backtest-days",
                                history_days, fewest_days, held_back))}};
    }

    std::vector<StockTerms> terms = model::policy::plan_terms(period.network, period.plan, period.evaluation, {});
    part_histories(held_back, stocks, terms);
    Backtest backtest{held_back};
    const std::vector<bool> is_testable = testable_stocks(stocks, terms, backtest.warnings);
    backtest.stocks = chosen_stocks(stocks, is_testable);
    terms = chosen_stocks(terms, is_testable);
    model::policy::allow_for_short_history(terms);
    const std::vector<model::policy::Policy> policies = model::policy::find_policies(terms, available_cores());
    for (std::size_t place = 0; place < policies.size(); ++place) {
        const model::policy::Policy& policy = policies[place];
        PromisedStock& stock = backtest.stocks[place].played;
        stock.trial.policy.reorder_point = policy.reorder_point;
        stock.promise = {policy.service_level, policy.fill_rate, policy.average_stock};
    }
    return backtest;
}

}  // namespace entrepot::etl
