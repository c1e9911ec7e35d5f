#pragma once

#include "etl/db/connection.hpp"
#include "etl/results/run_id.hpp"
#include "model/evaluator/evaluate.hpp"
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

/// A run's plan, matched by codes to a network that need not be its own. What that network lacks is left out.
[[nodiscard]] model::Plan load_plan(db::Connection& connection, RunId run_id, const model::Network& network);

/// Sorts a plan's rows by their keys. Sums over them then round alike before and after the plan is stored.
void put_in_order(model::Plan& plan);

[[nodiscard]] std::vector<model::Problem> load_problems(db::Connection& connection, RunId run_id);
[[nodiscard]] std::vector<solver::Progress> load_iterations(db::Connection& connection, RunId run_id);

/// A published run as it was, whatever has happened to the input tables since.
struct StoredRun {
    RunRecord record;
    model::Input input;  ///< orders have become demand rows, and the scenario is applied
    model::Network network;
    model::Plan plan;
    model::Evaluation evaluation;
};

/// Throws UsageError if there is no such run, or it has no plan. Call it inside a snapshot if prune may be running.
[[nodiscard]] StoredRun load_stored_run(db::Connection& connection, RunId run_id);

}  // namespace entrepot::etl
