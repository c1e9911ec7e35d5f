#include <fmt/core.h>

#include "etl/db/locks.hpp"
#include "etl/scenario/sweep.hpp"

namespace entrepot::etl {

void store_sweep(db::Connection& connection, const Sweep& sweep) {
    db::Transaction transaction(connection);
    lock_until_commit(connection, {"sweeps", sweep.network});
    const std::int64_t sweep_id =
        connection
            .query(
                "INSERT INTO entrepot.sweeps (network, sweep, parameter, after_run_id) "
                "SELECT $1, $2, $3, coalesce(max(run_id), 0) FROM entrepot.runs RETURNING sweep_id",
                {sweep.network, sweep.name, sweep.parameter})
            .value()
            .integer();
    for (const SweepPoint& point : sweep.points) {
        connection.query("DELETE FROM entrepot.sweep_points WHERE network = $1 AND scenario = $2",
                         {sweep.network, point.scenario});
        connection.query(
            "INSERT INTO entrepot.sweep_points (network, scenario, sweep_id, value) VALUES ($1, $2, $3, $4)",
            {sweep.network, point.scenario, sweep_id, point.value});
        db::CopyWriter copy(
            connection, "entrepot.sweep_changes",
            {"network", "scenario", "step", "table_name", "filter", "column_name", "operation", "value"});
        int step = 0;
        for (const Change& change : point.changes) {
            copy.add_row({sweep.network, point.scenario, ++step, change.table, db::null_if_empty(change.filter),
                          change.column, change.operation, db::null_if_empty(change.value)});
        }
        copy.finish();
    }
    // An earlier sweep stays while it has values that this one lacks: their plans are still published.
    connection.query(
        "DELETE FROM entrepot.sweeps s WHERE network = $1 "
        "AND NOT EXISTS (SELECT FROM entrepot.sweep_points p WHERE p.sweep_id = s.sweep_id)",
        {sweep.network});
    transaction.commit();
}

std::size_t drop_sweep(db::Connection& connection, const std::string& network, const std::string& name) {
    db::Transaction transaction(connection);
    lock_until_commit(connection, {"sweeps", network});
    const db::Result points = connection.query(
        "SELECT scenario FROM entrepot.sweeps s JOIN entrepot.sweep_points USING (sweep_id) "
        "WHERE s.network = $1 AND sweep = $2",
        {network, name});
    if (points.empty()) throw UsageError(fmt::format("network {} has no sweep named {}", network, name));
    std::size_t runs = 0;
    for (const db::Row& point : points) {
        const std::string_view scenario = point[0].text();
        if (is_locked(connection, {"run", network, scenario})) {
            throw Error(fmt::format("scenario {} is being run", scenario), ExitCode::already_running);
        }
        runs += connection.query("DELETE FROM entrepot.runs WHERE network = $1 AND scenario = $2", {network, scenario})
                    .affected_rows();
    }
    connection.query("DELETE FROM entrepot.sweeps WHERE network = $1 AND sweep = $2", {network, name});
    transaction.commit();
    return runs;
}

void add_sweep_changes(db::Connection& connection, const std::string& network, const std::string& scenario,
                       model::Input& input) {
    if (scenario == base_scenario || !scenario_changes(input, scenario).empty()) return;
    std::vector<Change> changes;
    for (const db::Row& row :
         connection.query("SELECT table_name, filter, column_name, operation, value FROM entrepot.sweep_changes "
                          "WHERE network = $1 AND scenario = $2 ORDER BY step",
                          {network, scenario})) {
        changes.push_back({row[0].string(), row[1].string(), row[2].string(), row[3].string(), row[4].string()});
    }
    add_scenario(input, scenario, changes);
}

}  // namespace entrepot::etl
