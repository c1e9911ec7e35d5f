#include "etl/results/simulate.hpp"

#include <fmt/core.h>

#include <atomic>
#include <future>
#include <thread>

#include "etl/db/locks.hpp"
#include "etl/results/simulated_stocks.hpp"

namespace entrepot::etl {
namespace {

using model::simulation::Achieved;
using model::simulation::Estimate;

struct TrialResult {
    std::string_view trial;
    Achieved achieved;
    std::optional<double> history_share;
};

std::vector<TrialResult> try_stock(const SimulatedStock& stock, const SimulationOptions& options) {
    model::simulation::RandomStream random(static_cast<std::uint64_t>(options.seed),
                                           fmt::format("{}\n{}", stock.warehouse, stock.product));
    std::vector<TrialResult> results{
        {"normal", model::simulation::try_normal_demand(stock.trial, options.cycles, random)},
        {"daily", model::simulation::try_daily_demand(stock.trial, options.cycles, options.review_days, random)}};
    if (!stock.history.units_by_day.empty()) {
        results.push_back({"history",
                           model::simulation::try_history(stock.trial, stock.history, options.review_days, random),
                           1 - stock.history.without_orders.mean / stock.trial.demand.mean});
    }
    return results;
}

std::vector<std::vector<TrialResult>> try_stocks(const std::vector<SimulatedStock>& stocks,
                                                 const SimulationOptions& options) {
    std::vector<std::vector<TrialResult>> results(stocks.size());
    std::atomic<std::size_t> next = 0;
    const auto work = [&] {
        for (std::size_t index = next++; index < stocks.size(); index = next++)
            results[index] = try_stock(stocks[index], options);
    };
    std::vector<std::future<void>> workers(std::max(1U, std::thread::hardware_concurrency()));
    for (std::future<void>& worker : workers) worker = std::async(std::launch::async, work);
    for (std::future<void>& worker : workers) worker.get();
    return results;
}

void add_figure(std::vector<db::Value>& row, double promised, const std::optional<Estimate>& achieved) {
    row.emplace_back(promised);
    for (double Estimate::*end : {&Estimate::value, &Estimate::low, &Estimate::high}) {
        row.push_back(achieved ? db::Value((*achieved).*end) : db::Value(std::nullopt));
    }
}

std::vector<std::string> result_columns() {
    std::vector<std::string> columns{"run_id",       "warehouse",     "product",       "trial",
                                     "order_cycles", "history_share", "reorder_point", "reorder_point_needed",
                                     "is_shortfall"};
    for (const std::string figure : {"service_level", "fill_rate", "average_stock"}) {
        columns.insert(columns.end(), {"promised_" + figure, figure, figure + "_low", figure + "_high"});
    }
    return columns;
}

std::vector<db::Value> result_row(RunId run_id, const SimulatedStock& stock, const TrialResult& result) {
    const Achieved& achieved = result.achieved;
    const double reorder_point = stock.trial.policy.reorder_point;
    std::optional<double> needed;
    if (achieved.extra_stock_needed) needed = std::max(0.0, reorder_point + *achieved.extra_stock_needed);
    const bool is_shortfall = model::simulation::falls_short(achieved.service_level, stock.trial.service_level) ||
                              model::simulation::falls_short(achieved.fill_rate, stock.promised_fill_rate);
    std::vector<db::Value> row{
        run_id,        stock.warehouse, stock.product, result.trial, achieved.order_cycles, result.history_share,
        reorder_point, needed,          is_shortfall};
    add_figure(row, stock.trial.service_level, achieved.service_level);
    add_figure(row, stock.promised_fill_rate, achieved.fill_rate);
    add_figure(row, stock.promised_average_stock, achieved.average_stock);
    return row;
}

}  // namespace

std::vector<model::Problem> simulate(db::Connection& connection, RunId run_id, const SimulationOptions& options) {
    const SimulatedStocks loaded = load_simulated_stocks(connection, run_id);
    const std::vector<std::vector<TrialResult>> results = try_stocks(loaded.stocks, options);

    db::Transaction transaction(connection);
    lock_until_commit(connection, {"simulate", std::to_string(run_id)});
    connection.query("DELETE FROM entrepot.simulations WHERE run_id = $1", {run_id});
    const OrderHistory orders = loaded.orders.value_or(OrderHistory());
    connection.query(
        "INSERT INTO entrepot.simulations (run_id, seed, cycles, review_days, history_from, history_to) "
        "VALUES ($1, $2, $3, $4, $5, $6)",
        {run_id, options.seed, options.cycles, options.review_days, db::null_if_empty(orders.first_day),
         db::null_if_empty(orders.last_day)});
    db::CopyWriter copy(connection, "entrepot.simulation_results", result_columns());
    for (std::size_t index = 0; index < results.size(); ++index) {
        for (const TrialResult& result : results[index]) copy.add_row(result_row(run_id, loaded.stocks[index], result));
    }
    copy.finish();
    transaction.commit();
    return loaded.warnings;
}

}  // namespace entrepot::etl
