#include "cli/commands/plan_choice.hpp"

#include <fmt/core.h>

#include "cli/commands/run_flags.hpp"

namespace entrepot::cli {
namespace {

/// Throws if the scenario has no plan and others have, as after a sweep.
void offer_other_scenarios(etl::db::Connection& connection, const std::string& network, const std::string& scenario) {
    const etl::db::Result others = connection.query(R"(
        SELECT array_to_string((array_agg(scenario ORDER BY run_id))[:10], ', ')
               || CASE WHEN count(*) > 10 THEN format(' and %s more', count(*) - 10) ELSE '' END
        FROM entrepot.current_runs WHERE network = $1
        HAVING NOT bool_or(scenario = $2))",
                                                    {network, scenario});
    if (others.empty()) return;
    throw UsageError(
        fmt::format("network \"{}\" has no published plan for scenario \"{}\". Make one with entrepot run, or "
                    "choose with --scenario from those that have one: {}",
                    network, scenario, others.value().string()));
}

}  // namespace

void PlanChoice::add_flags(Command command) {
    const Option network_flag = add_network_flag(command, network);
    const Option scenario_flag = add_scenario_flag(command, scenario);
    command.option("--run", run_id, "ID", "A stored run, instead of a scenario's current plan")
        .excludes(network_flag)
        .excludes(scenario_flag);
}

etl::RunRecord PlanChoice::find(etl::db::Connection& connection) const {
    if (!run_id && network.empty()) throw UsageError("say which plan with --network or --run");
    if (!run_id) offer_other_scenarios(connection, network, scenario);
    etl::RunRecord run = run_id ? etl::load_run(connection, *run_id) : etl::current_run(connection, network, scenario);
    if (!run.has_plan())
        throw UsageError(fmt::format("run {} has no plan: its status is {}", run.run_id, etl::name(run.status)));
    return run;
}

void add_rows_flag(Command command, int& most_rows) {
    command.option("--rows", most_rows, "N", "Most rows to print of each table; 0 for all")
        .between(0, 1e9)
        .with_default();
}

}  // namespace entrepot::cli
