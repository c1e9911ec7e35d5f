#include "etl/results/stored_run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "etl/db/problems.hpp"
#include "etl/input/recorded.hpp"
#include "model/input/assemble.hpp"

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
            .gap_of_avoidable = row["gap_of_avoidable"].optional_number()};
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

model::Plan load_plan(db::Connection& connection, RunId run_id, const model::Network& network) {
    model::Plan plan;
    for (const db::Row& row :
         connection.query("SELECT site, size FROM entrepot.plan_sites WHERE run_id = $1 AND is_open", {run_id})) {
        const auto site = network.find_site(row[0].text());
        if (!site || network.site(*site).kind == model::SiteKind::customer) continue;
        plan.open_sites.push_back(*site);
        if (const auto size = network.site(*site).find_size(row[1].text())) plan.sizes.push_back({*site, *size});
    }
    for (const db::Row& row : connection.query(
             "SELECT origin, destination, mode, item, units_per_year FROM entrepot.plan_flows WHERE run_id = $1",
             {run_id})) {
        const auto origin = network.find_site(row[0].text());
        const auto destination = network.find_site(row[1].text());
        const auto mode = network.find_mode(row[2].text());
        const auto item = network.find_item(row[3].text());
        if (origin && destination && mode && item) {
            plan.flows.push_back({*origin, *destination, *mode, *item, row[4].number()});
        }
    }
    for (const db::Row& row : connection.query(
             "SELECT warehouse, product, order_quantity FROM entrepot.plan_inventory WHERE run_id = $1", {run_id})) {
        const auto warehouse = network.find_site(row[0].text());
        const auto product = network.find_item(row[1].text());
        if (warehouse && product) plan.order_quantities.push_back({*warehouse, *product, row[2].number()});
    }
    for (const db::Row& row : connection.query(
             "SELECT customer, product, units_per_year FROM entrepot.plan_unserved WHERE run_id = $1", {run_id})) {
        const auto customer = network.find_site(row[0].text());
        const auto product = network.find_item(row[1].text());
        if (customer && product) plan.unserved.push_back({*customer, *product, row[2].number()});
    }
    put_in_order(plan);
    return plan;
}

void put_in_order(model::Plan& plan) {
    std::sort(plan.open_sites.begin(), plan.open_sites.end());
    std::sort(plan.flows.begin(), plan.flows.end(), [](const model::Flow& a, const model::Flow& b) {
        return std::tie(a.origin, a.destination, a.mode, a.item) < std::tie(b.origin, b.destination, b.mode, b.item);
    });
    std::sort(plan.order_quantities.begin(), plan.order_quantities.end(), [](const auto& a, const auto& b) {
        return std::tie(a.warehouse, a.product) < std::tie(b.warehouse, b.product);
    });
    std::ranges::sort(plan.sizes, {}, &model::ChosenSize::site);
    std::ranges::sort(plan.unserved, {},
                      [](const model::Unserved& left) { return std::pair(left.customer, left.product); });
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
    model::Network network = model::assemble(input);
    model::Plan plan = load_plan(connection, run_id, network);
    model::Evaluation evaluation = model::evaluate(network, plan);
    return {std::move(record), std::move(input), std::move(network), std::move(plan), std::move(evaluation)};
}

}  // namespace entrepot::etl
