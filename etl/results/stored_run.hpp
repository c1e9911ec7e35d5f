#pragma once

#include "etl/db/connection.hpp"
#include "etl/results/run_id.hpp"
#include "model/evaluator/evaluate_horizon.hpp"
#include "model/input/problem.hpp"
#include "model/input/table.hpp"
#include "solver/solve.hpp"

namespace entrepot::etl {

enum class RunStatus : std::uint8_t { running, optimal, feasible, invalid, infeasible, no_plan, failed };

[[nodiscard]] std::string_view name(RunStatus status);

/// A row of entrepot.runs. Text is empty where the row has NULL.
struct RunRecord {
    RunId run_id = 0;
    std::string network;
    std::string scenario;
    RunStatus status = RunStatus::running;
    std::optional<double> total_cost;
    std::optional<double> lower_bound;
    std::optional<double> gap;
    std::string started_at;  ///< as PostgreSQL spells it: 2027-03-01 02:00:00.123+00
    std::string finished_at;
    std::optional<double> solve_seconds;
    std::string message;
    std::string stage;
    std::string input_fingerprint;
    std::string version;
    std::string flags;
    std::string source_schema;
    std::optional<RunId> start_run_id;
    bool kept_plan = false;
    std::optional<double> co2_tonnes;  ///< a year
    std::string base_fingerprint;
    std::optional<double> demand_per_year;
    std::optional<double> unavoidable_cost;
    std::optional<double> gap_of_avoidable;
    std::optional<RunId> kept_sites_run_id;  ///< if there is one, the bound holds for its sites alone

    [[nodiscard]] std::optional<double> gap_money() const {
        return total_cost && lower_bound ? std::optional(*total_cost - *lower_bound) : std::nullopt;
    }
    [[nodiscard]] bool has_plan() const { return status == RunStatus::optimal || status == RunStatus::feasible; }
};

/// From a row that has the columns of entrepot.runs.
[[nodiscard]] RunRecord run_record(const db::Row& row);

/// Throws UsageError if there is no such run.
[[nodiscard]] RunRecord load_run(db::Connection& connection, RunId run_id);

/// The run of the newest published plan.
[[nodiscard]] std::optional<RunRecord> find_current_run(db::Connection& connection, const std::string& network,
                                                        const std::string& scenario);
/// The same, but throws UsageError if there is none.
[[nodiscard]] RunRecord current_run(db::Connection& connection, const std::string& network,
                                    const std::string& scenario);

/// By year and name. Empty if the run has none.
[[nodiscard]] std::vector<std::string> period_names(db::Connection& connection, RunId run_id);

/// The period whose policies hold this month, by the server's clock. The run must have a plan.
[[nodiscard]] std::string period_in_force(db::Connection& connection, RunId run_id);

/// Throws UsageError unless the name is empty, or is that of one of the run's periods.
void require_period(db::Connection& connection, RunId run_id, const std::string& period);

/// A run's plan, matched by codes to a horizon that need not be its own. What that horizon lacks is left out.
/// Each period takes the plan of the run's year that stands then, or else of its first year: that of the period of the
/// same name, or else of the main one. So the periods of a year share their sites, whatever periods the run had.
[[nodiscard]] model::HorizonPlan load_plan(db::Connection& connection, RunId run_id, const model::Horizon& horizon);

/// Sorts a plan's rows by their keys. Sums over them then round alike before and after the plan is stored.
void put_in_order(model::Plan& plan);

[[nodiscard]] std::vector<model::Problem> load_problems(db::Connection& connection, RunId run_id);
[[nodiscard]] std::vector<solver::Progress> load_iterations(db::Connection& connection, RunId run_id);

/// One period of a StoredRun, to which it refers.
struct StoredPeriod {
    RunId run_id = 0;
    const std::string& name;
    const model::Network& network;
    const model::Plan& plan;
    const model::Evaluation& evaluation;
};

/// A published run as it was, whatever has happened to the input tables since.
struct StoredRun {
    RunRecord record;
    model::Input input;  ///< orders have become demand rows, and the scenario is applied
    model::Horizon horizon;
    model::HorizonPlan plan;
    model::HorizonEvaluation evaluation;

    [[nodiscard]] StoredPeriod period(std::size_t index) const {
        const model::Period& own = horizon.periods().at(index);
        return {record.run_id, own.name, own.network, plan.at(index), evaluation.periods.at(index)};
    }
};

/// Throws UsageError if there is no such run, or it has no plan. Call it inside a snapshot if prune may be running.
[[nodiscard]] StoredRun load_stored_run(db::Connection& connection, RunId run_id);

}  // namespace entrepot::etl
