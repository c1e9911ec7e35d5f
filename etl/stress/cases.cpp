#include "etl/stress/cases.hpp"

#include <fmt/core.h>

#include "etl/batch/batch.hpp"
#include "etl/scenario/scenario.hpp"

namespace entrepot::etl {

std::int64_t create_stress_test(db::Connection& connection, const StressRequest& request) {
    const RunRecord& design = request.design;
    std::vector<Task> tasks = tasks_for_all_scenarios(connection, design.network, request.source_schema);
    std::vector<std::string> lost_sites(tasks.size());
    if (request.lose_each_site) {
        // A replay's scenario is only a name.
        const std::string scenario = design.flags.starts_with("--replay") ? base_scenario : design.scenario;
        for (const db::Row& row : connection.query("SELECT site FROM entrepot.plan_sites WHERE run_id = $1 AND is_open "
                                                   "GROUP BY kind, site ORDER BY kind, site",
                                                   {design.run_id})) {
            tasks.push_back({design.network, scenario});
            lost_sites.push_back(row[0].string());
        }
    }
    db::Transaction transaction(connection);
    const std::int64_t stress_id =
        connection.query("INSERT INTO entrepot.stress_tests (run_id) VALUES ($1) RETURNING stress_id", {design.run_id})
            .value()
            .integer();
    const std::int64_t batch = create_batch(transaction, tasks, request.flags, stress_id);
    for (std::size_t index = 0; index < tasks.size(); ++index) {
        connection.query(
            R"(
            INSERT INTO entrepot.stress_cases (stress_id, case_number, scenario, lost_site, changes_digest)
            VALUES ($1, $2, $3, $4, (SELECT digest FROM entrepot.scenario_digests WHERE network = $5 AND scenario = $3)))",
            {stress_id, index + 1, tasks[index].scenario, db::null_if_empty(lost_sites[index]), design.network});
    }
    transaction.commit();
    return batch;
}

std::optional<std::int64_t> stress_test_of_batch(db::Connection& connection, std::int64_t batch) {
    const db::Result rows = connection.query("SELECT stress_id FROM entrepot.batches WHERE batch_id = $1", {batch});
    if (rows.empty()) throw UsageError(fmt::format("there is no batch {}", batch));
    return rows.value().optional_integer();
}

StressCase load_stress_case(db::Connection& connection, std::int64_t stress_id, int number) {
    const db::Result rows = connection.query(
        "SELECT run_id, network, case_name, scenario, lost_site, status IS NOT NULL FROM entrepot.stress_summary "
        "WHERE stress_id = $1 AND case_number = $2",
        {stress_id, number});
    if (rows.empty()) throw UsageError(fmt::format("stress test {} has no case {}", stress_id, number));
    const db::Row row = rows[0];
    return {stress_id,       number,          row[0].integer(), row[1].string(),
            row[2].string(), row[3].string(), row[4].string(),  row[5].boolean()};
}

}  // namespace entrepot::etl
