#include "etl/results/stored_run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "etl/db/problems.hpp"
#include "etl/input/periods.hpp"
#include "etl/input/recorded.hpp"

namespace entrepot::etl {
namespace {

constexpr std::array<std::string_view, 7> status_names{"running",    "optimal", "feasible", "invalid",
                                                       "infeasible", "no_plan", "failed"};

}  // namespace

std::string_view name(RunStatus status) {
    return status_names.at(static_cast<std::size_t>(status));
}

RunRecord run_record(const db::Row& row) {
    const auto status = std::find(status_names.begin(), status_names.end(), row["status"].text());
    return {.run_id = row["run_id"].integer(),
            .network = row["network"].string(),
            .scenario = row["scenario"].string(),
            .status = static_cast<RunStatus>(status - status_names.begin()),
            .total_cost = row["total_cost"].optional_number(),
            .lower_bound = row["lower_bound"].optional_number(),
            .gap = row["gap"].optional_number(),
            .started_at = row["started_at"].string(),
            .finished_at = row["finished_at"].string(),
            .solve_seconds = row["solve_seconds"].optional_number(),
            .message = row["message"].string(),
            .stage = row["stage"].string(),
            .input_fingerprint = row["input_fingerprint"].string(),
            .version = row["version"].string(),
            .flags = row["flags"].string(),
            .source_schema = row["source_schema"].string(),
            .start_run_id = row["start_run_id"].optional_integer(),
            .kept_plan = row["kept_plan"].boolean(),
            .co2_tonnes = row["co2_tonnes"].optional_number(),
            .base_fingerprint = row["base_fingerprint"].string(),
            .demand_per_year = row["demand_per_year"].optional_number(),
            .unavoidable_cost = row["unavoidable_cost"].optional_number(),
            .gap_of_avoidable = row["gap_of_avoidable"].optional_number(),
            .kept_sites_run_id = row["kept_sites_run_id"].optional_integer()};
}

RunRecord load_run(db::Connection& connection, RunId run_id) {
    const db::Result rows = connection.query("SELECT * FROM entrepot.runs WHERE run_id = $1", {run_id});
    if (rows.empty()) throw UsageError(fmt::format("there is no run {}. To list the runs: entrepot status", run_id));
    return run_record(rows[0]);
}

std::optional<RunRecord> find_current_run(db::Connection& connection, const std::string& network,
                                          const std::string& scenario) {
    const db::Result rows = connection.query("SELECT * FROM entrepot.current_runs WHERE network = $1 AND scenario = $2",
                                             {network, scenario});
    return rows.empty() ? std::nullopt : std::optional(run_record(rows[0]));
}

RunRecord current_run(db::Connection& connection, const std::string& network, const std::string& scenario) {
    if (auto run = find_current_run(connection, network, scenario)) return *run;
    throw UsageError(
        fmt::format("network \"{}\" has no published plan for scenario \"{}\". To list the runs: entrepot status",
                    network, scenario));
}

std::vector<std::string> period_names(db::Connection& connection, RunId run_id) {
    std::vector<std::string> names;
    for (const db::Row& row : connection.query(
             "SELECT period FROM entrepot.plan_periods WHERE run_id = $1 AND period <> '' ORDER BY year, period",
             {run_id})) {
        names.push_back(row[0].string());
    }
    return names;
}

std::string period_in_force(db::Connection& connection, RunId run_id) {
    constexpr const char* sql =
        "SELECT period FROM entrepot.plan_periods_in_force WHERE run_id = $1 AND month = extract(MONTH FROM "
        "current_date)";
    return connection.query(sql, {run_id}).value().string();
}

void require_period(db::Connection& connection, RunId run_id, const std::string& period) {
    if (period.empty()) return;
    const std::vector<std::string> names = period_names(connection, run_id);
    if (std::ranges::count(names, period) > 0) return;
    if (names.empty()) throw UsageError(fmt::format("run {} has no periods, so leave out --period", run_id));
    throw UsageError(fmt::format("run {} has no period \"{}\". It has {}", run_id, period, fmt::join(names, ", ")));
}

std::vector<model::Problem> load_problems(db::Connection& connection, RunId run_id) {
    return problems_in(
        connection.query("SELECT * FROM entrepot.run_problems WHERE run_id = $1 ORDER BY problem_number", {run_id}));
}

std::vector<solver::Progress> load_iterations(db::Connection& connection, RunId run_id) {
    std::vector<solver::Progress> history;
    for (const db::Row& row :
         connection.query("SELECT * FROM entrepot.run_iterations WHERE run_id = $1 ORDER BY iteration", {run_id})) {
        history.push_back({static_cast<int>(row["iteration"].integer()), row["seconds"].number(), row["phase"].string(),
                           row["lower_bound"].optional_number().value_or(0), row["best_cost"].optional_number()});
    }
    return history;
}

StoredRun load_stored_run(db::Connection& connection, RunId run_id) {
    RunRecord record = load_run(connection, run_id);
    if (!record.has_plan()) {
        throw UsageError(fmt::format("run {} has no plan: its status is {}", run_id, name(record.status)));
    }
    model::Input input = load_recorded_input(connection, record.input_fingerprint);
    model::Horizon horizon = assemble_horizon(input);
    model::HorizonPlan plan = load_plan(connection, run_id, horizon);
    model::HorizonEvaluation evaluation = model::evaluate(horizon, plan);
    return {std::move(record), std::move(input), std::move(horizon), std::move(plan), std::move(evaluation)};
}

}  // namespace entrepot::etl
