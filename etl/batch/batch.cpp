#include "etl/batch/batch.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "etl/db/locks.hpp"
#include "etl/input/extract.hpp"
#include "etl/scenario/scenario.hpp"
#include "model/input/period_rows.hpp"

namespace entrepot::etl {
namespace {

std::string text_array(const std::vector<std::string>& words) {
    std::string array;
    for (const std::string& word : words) {
        array += array.empty() ? "\"" : ",\"";
        for (const char letter : word) {
            if (letter == '"' || letter == '\\') array += '\\';
            array += letter;
        }
        array += '"';
    }
    return "{" + array + "}";
}

}  // namespace

std::vector<Task> tasks_for_all_scenarios(db::Connection& connection, const std::string& network,
                                          const std::string& source_schema) {
    const auto tables = find_source_tables(connection, {network, source_schema});
    model::Input input;
    for (const char* name : {"scenario_changes", "periods"}) {
        if (const auto table = tables.find(name); table != tables.end()) input[name] = table->second.read(connection);
    }
    static_cast<void>(add_stored_scenarios(connection, {network, source_schema}, base_scenario, input));
    std::vector<Task> tasks{{network, base_scenario}};
    for (const std::string& scenario : scenario_names(input)) {
        // A period's scenario is a part of every plan already. As a run's, it would be made twice in that period.
        if (!model::is_scenario_of_a_period(input["periods"], scenario)) tasks.push_back({network, scenario});
    }
    return tasks;
}

std::int64_t create_batch(db::Connection& connection, const std::vector<Task>& tasks,
                          const std::vector<std::string>& flags) {
    db::Transaction transaction(connection);
    const std::int64_t batch = create_batch(transaction, tasks, flags, std::nullopt);
    transaction.commit();
    return batch;
}

std::int64_t create_batch(db::Transaction& transaction, const std::vector<Task>& tasks,
                          const std::vector<std::string>& flags, std::optional<std::int64_t> stress_id) {
    db::Connection& connection = transaction.connection();
    require_own_session(connection);  // or every task would fail in turn
    connection.execute("DELETE FROM entrepot.batches WHERE created_at < now() - interval '90 days'");
    const std::int64_t batch =
        connection
            .query("INSERT INTO entrepot.batches (flags, stress_id) VALUES ($1, $2) RETURNING batch_id",
                   {text_array(flags), stress_id})
            .value()
            .integer();
    db::CopyWriter copy(connection, "entrepot.batch_tasks", {"batch_id", "task", "network", "scenario"});
    int number = 0;
    for (const Task& task : tasks) copy.add_row({batch, ++number, task.network, task.scenario});
    copy.finish();
    return batch;
}

std::vector<std::string> batch_flags(db::Connection& connection, std::int64_t batch) {
    const db::Result words =
        connection.query("SELECT unnest(flags) FROM entrepot.batches WHERE batch_id = $1", {batch});
    if (words.empty()) throw UsageError(fmt::format("there is no batch {}", batch));
    std::vector<std::string> flags;
    for (const db::Row& word : words) flags.push_back(word[0].string());
    return flags;
}

std::vector<int> unfinished_tasks(db::Connection& connection, std::int64_t batch) {
    const db::Result tasks =
        connection.query("SELECT task, is_done FROM entrepot.batch_results WHERE batch_id = $1 ORDER BY task", {batch});
    if (tasks.empty()) throw UsageError(fmt::format("there is no batch {}", batch));
    std::vector<int> numbers;
    for (const db::Row& task : tasks) {
        if (!task["is_done"].boolean()) numbers.push_back(static_cast<int>(task["task"].integer()));
    }
    return numbers;
}

std::vector<std::string> task_command(std::int64_t batch) {
    return {std::filesystem::read_symlink("/proc/self/exe"), "task", "--batch", std::to_string(batch), "--task"};
}

TaskClaim::TaskClaim(db::Connection& connection, std::int64_t batch, int number) : batch_(batch), number_(number) {
    const db::Result found = connection.query(
        "SELECT network, scenario FROM entrepot.batch_tasks WHERE batch_id = $1 AND task = $2", {batch, number});
    if (found.empty()) throw UsageError(fmt::format("batch {} has no task {}", batch, number));
    task_ = {found[0]["network"].string(), found[0]["scenario"].string()};
    lock_session(connection, {"task", std::to_string(batch), std::to_string(number)});
}

std::optional<std::int64_t> TaskClaim::result(db::Connection& connection) const {
    const db::Result done = connection.query(
        "SELECT run_id FROM entrepot.batch_results WHERE batch_id = $1 AND task = $2 AND is_done", {batch_, number_});
    return done.empty() ? std::nullopt : done.value().optional_integer();
}

void TaskClaim::record_attempt(db::Connection& connection, std::int64_t run_id) const {
    // A copy that was killed as it committed may have finished since the claim began. It cannot finish after this,
    // as the caller now holds the scenario's lock.
    if (const auto earlier = result(connection); earlier && *earlier != run_id) {
        throw Error(fmt::format("task {} of batch {} already has its result in run {}", number_, batch_, *earlier));
    }
    connection.query(
        "INSERT INTO entrepot.batch_attempts (batch_id, task, run_id) VALUES ($1, $2, $3) ON CONFLICT DO NOTHING",
        {batch_, number_, run_id});
}

}  // namespace entrepot::etl
