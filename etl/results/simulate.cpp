#include "etl/results/simulate.hpp"

#include <algorithm>

#include "etl/db/locks.hpp"
#include "etl/results/backtest.hpp"
#include "etl/results/stock_trials.hpp"

namespace entrepot::etl {
namespace {

using model::simulation::Estimate;

void add_figure(std::vector<db::Value>& row, double promised, const std::optional<Estimate>& achieved) {
    row.emplace_back(promised);
    for (double Estimate::*end : {&Estimate::value, &Estimate::low, &Estimate::high}) {
        row.push_back(achieved ? db::Value((*achieved).*end) : db::Value(std::nullopt));
    }
}

std::vector<std::string> result_columns() {
    std::vector<std::string> columns{"run_id",       "warehouse",     "product",       "trial",
                                     "order_cycles", "history_share", "reorder_point", "reorder_point_needed",
                                     "is_shortfall", "short_of",      "certainty",     "target_measure",
                                     "target",       "review_days"};
    for (const std::string figure : {"service_level", "fill_rate", "average_stock"}) {
        columns.insert(columns.end(), {"promised_" + figure, figure, figure + "_low", figure + "_high"});
    }
    return columns;
}

std::vector<db::Value> result_row(RunId run_id, const TrialResult& result) {
    const model::simulation::Achieved& achieved = result.achieved;
    const std::string_view measure = result.target.is_fill_rate ? "fill_rate" : "service_level";
    std::vector<db::Value> row{run_id,
                               result.warehouse,
                               result.product,
                               result.trial,
                               achieved.order_cycles,
                               result.history_share,
                               result.policy.reorder_point,
                               result.reorder_point_needed,
                               !result.short_of.empty(),
                               db::null_if_empty(std::string(result.short_of)),
                               db::null_if_empty(std::string(result.certainty)),
                               measure,
                               result.target.level,
                               result.policy.review_days};
    add_figure(row, result.promise.service_level, achieved.service_level);
    add_figure(row, result.promise.fill_rate, achieved.fill_rate);
    add_figure(row, result.promise.average_stock, achieved.average_stock);
    return row;
}

/// Nothing if the stocks differ.
std::optional<int> shared_review_days(const std::vector<SimulatedStock>& stocks) {
    const auto days_of = [](const SimulatedStock& stock) { return stock.played.trial.policy.review_days; };
    if (stocks.empty()) return 1;
    const auto [least, most] = std::ranges::minmax_element(stocks, {}, days_of);
    return days_of(*least) == days_of(*most) ? std::optional(days_of(*least)) : std::nullopt;
}

}  // namespace

std::vector<model::Problem> simulate(db::Connection& connection, RunId run_id, const SimulationOptions& options) {
    db::Transaction snapshot(connection, db::Transaction::Mode::snapshot);
    const StoredRun run = load_stored_run(connection, run_id);
    std::vector<SimulatedStock> stocks = load_simulated_stocks(connection, run);
    snapshot.commit();
    PlayedLines lines = add_current_lines(connection, run, stocks);
    if (options.review_days) {
        for (SimulatedStock& stock : stocks) stock.played.trial.policy.review_days = *options.review_days;
    }
    const Backtest backtest = plan_backtest(run, stocks, options.backtest_days);
    append(lines.warnings, backtest.warnings);
    const std::vector<TrialResult> results = try_stocks(stocks, options.seed, options.cycles);
    const std::vector<TrialResult> unseen = try_unseen_lines(backtest.stocks, options.seed);

    db::Transaction transaction(connection);
    lock_until_commit(connection, {"simulate", std::to_string(run_id)});
    connection.query("DELETE FROM entrepot.simulations WHERE run_id = $1", {run_id});
    const OrderHistory orders = lines.orders.value_or(OrderHistory());
    connection.query(
        "INSERT INTO entrepot.simulations (run_id, seed, cycles, review_days, history_from, history_to, backtest_from) "
        "VALUES ($1, $2, $3, $4, $5, $6, $6::date + 1 - nullif($7::integer, 0))",
        {run_id, options.seed, options.cycles, options.review_days ? options.review_days : shared_review_days(stocks),
         db::null_if_empty(orders.first_day), db::null_if_empty(orders.last_day), backtest.days});
    db::CopyWriter copy(connection, "entrepot.simulation_results", result_columns());
    for (const TrialResult& result : results) copy.add_row(result_row(run_id, result));
    for (const TrialResult& result : unseen) copy.add_row(result_row(run_id, result));
    copy.finish();
    transaction.commit();
    return lines.warnings;
}

}  // namespace entrepot::etl
