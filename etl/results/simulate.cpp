#include "etl/results/simulate.hpp"

#include <fmt/core.h>

#include <set>

#include "etl/db/locks.hpp"
#include "etl/input/periods.hpp"
#include "etl/input/recorded.hpp"
#include "etl/results/backtest.hpp"
#include "etl/results/period_rows.hpp"
#include "etl/results/stock_trials.hpp"
#include "etl/scenario/scenario.hpp"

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
    std::vector<std::string> columns{"warehouse",
                                     "product",
                                     "trial",
                                     "order_cycles",
                                     "history_share",
                                     "reorder_point",
                                     "reorder_point_needed",
                                     "is_shortfall",
                                     "short_of",
                                     "certainty",
                                     "target_measure",
                                     "target",
                                     "review_days"};
    for (const std::string figure : {"service_level", "fill_rate", "average_stock"}) {
        columns.insert(columns.end(), {"promised_" + figure, figure, figure + "_low", figure + "_high"});
    }
    return columns;
}

std::vector<db::Value> result_row(const TrialResult& result) {
    const model::simulation::Achieved& achieved = result.achieved;
    const std::string_view measure = result.target.is_fill_rate ? "fill_rate" : "service_level";
    std::vector<db::Value> row{result.warehouse,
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

/// What the trials of one period gave.
struct PlayedPeriod {
    std::size_t period = 0;
    std::vector<SimulatedStock> stocks;
    std::vector<TrialResult> results;
    int backtest_days = 0;
};

/// Nothing if the stocks differ.
std::optional<int> shared_review_days(const std::vector<PlayedPeriod>& periods) {
    std::set<int> days;
    for (const PlayedPeriod& played : periods) {
        for (const SimulatedStock& stock : played.stocks) days.insert(stock.played.trial.policy.review_days);
    }
    if (days.empty()) return 1;
    return days.size() == 1 ? std::optional(*days.begin()) : std::nullopt;
}

void play_period(const StoredPeriod& period, const SimulationOptions& options, PlayedPeriod& played,
                 std::vector<model::Problem>& warnings) {
    if (options.review_days) {
        for (SimulatedStock& stock : played.stocks) stock.played.trial.policy.review_days = *options.review_days;
    }
    const Backtest backtest = plan_backtest(period, played.stocks, options.backtest_days);
    for (model::Problem warning : backtest.warnings) {
        if (!period.name.empty()) warning.message = fmt::format("in {}, {}", period.name, warning.message);
        warnings.push_back(std::move(warning));
    }
    played.backtest_days = backtest.days;
    played.results = try_stocks(played.stocks, options.seed, options.cycles);
    for (TrialResult& result : try_unseen_lines(backtest.stocks, options.seed))
        played.results.push_back(std::move(result));
}

void store_results(db::Connection& connection, const StoredRun& run, const SimulationOptions& options,
                   const OrderHistory& orders, const std::vector<PlayedPeriod>& periods) {
    const RunId run_id = run.record.run_id;
    db::Transaction transaction(connection);
    lock_until_commit(connection, {"simulate", std::to_string(run_id)});
    connection.query("DELETE FROM entrepot.simulations WHERE run_id = $1", {run_id});
    connection.query(
        "INSERT INTO entrepot.simulations (run_id, seed, cycles, review_days, history_from, history_to, backtest_from) "
        "VALUES ($1, $2, $3, $4, $5, $6, $6::date + 1 - nullif($7::integer, 0))",
        {run_id, options.seed, options.cycles, options.review_days ? options.review_days : shared_review_days(periods),
         db::null_if_empty(orders.first_day), db::null_if_empty(orders.last_day), periods.front().backtest_days});
    for (const PlayedPeriod& played : periods) {
        PeriodWriter copy(connection, "entrepot.simulation_results", run_id, run.horizon.periods()[played.period],
                          result_columns());
        for (const TrialResult& result : played.results) copy.add_row(result_row(result));
        copy.finish();
    }
    transaction.commit();
}

}  // namespace

std::vector<model::Problem> simulate(db::Connection& connection, RunId run_id, const SimulationOptions& options) {
    db::Transaction snapshot(connection, db::Transaction::Mode::snapshot);
    const StoredRun run = load_stored_run(connection, run_id);
    require_period(connection, run_id, options.period);
    const model::policy::History recorded = load_recorded_history(connection, run.record.input_fingerprint);
    const bool plays_recorded_lines =
        run.horizon.has_periods() || (run.record.scenario != base_scenario && scales_lines(recorded, run.period(0)));
    std::vector<PlayedPeriod> periods;
    for (std::size_t index = 0; index < run.plan.size(); ++index) {
        if (options.period.empty() || options.period == run.period(index).name)
            periods.push_back({index, load_simulated_stocks(connection, run.period(index))});
    }
    snapshot.commit();

    PlayedLines lines;
    for (PlayedPeriod& played : periods) {
        const StoredPeriod period = run.period(played.period);
        if (plays_recorded_lines) {
            add_recorded_lines(period_history(run.input, recorded, period.name), period, played.stocks);
        } else {
            lines = add_current_lines(connection, run, played.stocks);
        }
        play_period(period, options, played, lines.warnings);
    }
    store_results(connection, run, options, lines.orders.value_or(OrderHistory()), periods);
    return lines.warnings;
}

}  // namespace entrepot::etl
