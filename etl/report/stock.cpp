#include "etl/report/stock.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "etl/input/periods.hpp"
#include "etl/input/recorded.hpp"
#include "etl/report/query_json.hpp"
#include "etl/results/chosen_stocks.hpp"
#include "etl/results/stock_trials.hpp"
#include "model/policy/plan_terms.hpp"
#include "model/policy/policy.hpp"
#include "support/workers.hpp"

namespace entrepot::etl::report {
namespace {

using nlohmann::json;

// A report is written after every plan, so it plays no more than this by itself. Other periods share as much again.
constexpr std::size_t most_stocks_played = 500;
constexpr int cycles_played = 1000;

// A run of release 0.1.0 has no policies, and shows the model's figures.
constexpr const char* stocks_sql = R"(
    SELECT warehouse, product, abc_class, round(s.mean_per_day::numeric, 6) AS mean_per_day,
           coalesce(p.target_measure, 'service_level') AS measure, coalesce(p.target, i.service_level) AS target,
           round(CASE p.target_measure WHEN 'fill_rate' THEN p.expected_fill_rate
                 ELSE coalesce(p.expected_service_level, i.service_level) END::numeric, 6) AS promised,
           p.review_days, round(i.lead_days::numeric, 2) AS lead_days,
           coalesce(p.reorder_point, i.reorder_point) AS reorder_point,
           coalesce(p.order_quantity, i.order_quantity) AS order_quantity,
           round(coalesce(p.average_stock_value, s.average_stock_value)::numeric, 4) AS average_stock_value
    FROM entrepot.plan_inventory i
    LEFT JOIN entrepot.plan_stock s USING (run_id, warehouse, product, period)
    LEFT JOIN entrepot.plan_policies p USING (run_id, warehouse, product, period)
    WHERE run_id = $1 AND period = $2 ORDER BY average_stock_value DESC, 1, 2)";

constexpr const char* totals_sql = R"(
    SELECT sum(cost_per_year) AS cost, sum(modelled_cost_per_year) AS modelled_cost, sum(space_m3) AS space_m3,
           sum(modelled_space_m3) AS modelled_space_m3
    FROM entrepot.plan_policies WHERE run_id = $1 AND period = $2 HAVING count(*) > 0)";

// A simulation with other review periods did not play these policies.
constexpr const char* stored_plays_sql = R"(
    WITH played AS (SELECT r.*, p.review_days AS own_review_days FROM entrepot.simulation_results r
                    LEFT JOIN entrepot.plan_policies p USING (run_id, warehouse, product, period)
                    WHERE run_id = $1 AND period = $2 AND trial <> 'normal')
    SELECT * FROM played WHERE NOT EXISTS (SELECT FROM played WHERE review_days <> own_review_days)
    ORDER BY warehouse, product, trial)";

json share_json(std::optional<double> share) {
    return share ? json(std::round(*share * 1e5) / 1e5) : json();
}

json stored_plays(db::Connection& connection, RunId run_id, const std::string& period) {
    json plays = json::array();
    for (const db::Row& row : connection.query(stored_plays_sql, {run_id, period})) {
        json play{row["warehouse"].string(), row["product"].string(), row["trial"].string(), row["certainty"].string()};
        for (const char* column : {"promised_service_level", "service_level", "promised_fill_rate", "fill_rate"})
            play.push_back(share_json(row[column].optional_number()));
        plays.push_back(std::move(play));
    }
    return plays;
}

json fresh_plays(db::Connection& connection, const StoredPeriod& period, const model::policy::History& history) {
    std::vector<SimulatedStock> stocks = load_simulated_stocks(connection, period);
    add_recorded_lines(history, period, stocks);
    for (SimulatedStock& stock : stocks) stock.modelled.reset();
    const auto seen = [](const std::optional<model::simulation::Estimate>& figure) {
        return figure ? share_json(figure->value) : json();
    };
    json plays = json::array();
    for (const TrialResult& result : try_stocks(stocks, 1, cycles_played)) {
        plays.push_back({result.warehouse, result.product, std::string(result.trial), std::string(result.certainty),
                         share_json(result.promise.service_level), seen(result.achieved.service_level),
                         share_json(result.promise.fill_rate), seen(result.achieved.fill_rate)});
    }
    return plays;
}

/// Every so many products' stocks, so that they are about as many as may be played.
std::vector<bool> sample_of_products(const std::vector<model::Stock>& stocks, std::size_t most) {
    const std::size_t step = (stocks.size() + most - 1) / most;
    std::map<model::ItemId, std::size_t> numbers;
    std::vector<bool> is_chosen;
    is_chosen.reserve(stocks.size());
    for (const model::Stock& stock : stocks)
        is_chosen.push_back(numbers.try_emplace(stock.product, numbers.size()).first->second % step == 0);
    return is_chosen;
}

/// The policies' cost if every stock had the same target. A sample is scaled by what it costs at its own targets.
void add_service_costs(const StoredPeriod& period, const model::policy::History& history, std::size_t most_stocks,
                       json& totals) {
    constexpr std::array levels{0.0, 0.90, 0.91, 0.92, 0.93, 0.94, 0.95, 0.96, 0.97, 0.98, 0.99, 0.995};
    const std::vector<model::policy::StockTerms> sample =
        chosen_stocks(model::policy::plan_terms(period.network, period.plan, period.evaluation, history),
                      sample_of_products(period.evaluation.stocks, most_stocks));
    std::vector<double> costs;
    for (const auto& policies : model::policy::find_policies_at(sample, levels, available_cores())) {
        double& cost = costs.emplace_back();
        for (const model::policy::Policy& policy : policies) cost += policy.cost_per_year;
    }
    totals["sampled_stocks"] = sample.size();
    json& points = totals["service_costs"] = json::array();
    if (costs.front() <= 0) return;
    const double scale = totals["cost"].get<double>() / costs.front();
    for (std::size_t row = 1; row < levels.size(); ++row)
        points.push_back({{"target", levels[row]}, {"cost", scale * costs[row]}});
}

}  // namespace

void add_stock(db::Connection& connection, RunId run_id, const std::string& shown_first,
               std::map<std::string, json>& periods) {
    bool has_policies = false;
    for (auto& [period, data] : periods) {
        data["stocks"] = query_json(connection, stocks_sql, {run_id, period});
        data["plays"] = stored_plays(connection, run_id, period);
        data["is_simulated"] = !data["plays"].empty();
        const json totals = query_json(connection, totals_sql, {run_id, period});
        data["policies"] = totals.empty() ? json() : totals.front();
        has_policies = has_policies || !totals.empty();
    }
    if (!has_policies) return;

    const StoredRun run = load_stored_run(connection, run_id);
    const model::policy::History recorded = load_recorded_history(connection, run.record.input_fingerprint);
    for (std::size_t index = 0; index < run.plan.size(); ++index) {
        const StoredPeriod period = run.period(index);
        json& data = periods.at(period.name);
        if (data["policies"].is_null()) continue;
        const std::size_t sharing = period.name == shown_first ? 1 : periods.size() - 1;
        const std::size_t most_stocks = std::max<std::size_t>(most_stocks_played / sharing, 1);
        const model::policy::History history = period_history(run.input, recorded, period.name);
        add_service_costs(period, history, most_stocks, data["policies"]);
        if (data["plays"].empty() && period.evaluation.stocks.size() <= most_stocks)
            data["plays"] = fresh_plays(connection, period, history);
    }
}

}  // namespace entrepot::etl::report
