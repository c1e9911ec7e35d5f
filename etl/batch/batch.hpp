#pragma once

#include <cstdint>
#include <optional>

#include "etl/db/connection.hpp"

namespace entrepot::etl {

/// One scenario to run. Each task of a batch gets one result, however often it is started.
struct Task {
    std::string network;
    std::string scenario;
};

/// The base and each scenario in a network's scenario_changes. The schema is the user's, or empty for entrepot's.
[[nodiscard]] std::vector<Task> tasks_for_all_scenarios(db::Connection& connection, const std::string& network,
                                                        const std::string& source_schema);

/// Stores the tasks, numbered from 1, with the flags of `run` that they share. Returns the batch's number.
[[nodiscard]] std::int64_t create_batch(db::Connection& connection, const std::vector<Task>& tasks,
                                        const std::vector<std::string>& flags);

/// The same, as part of a transaction. The tasks are the cases of the stress test, if one is given.
[[nodiscard]] std::int64_t create_batch(db::Transaction& transaction, const std::vector<Task>& tasks,
                                        const std::vector<std::string>& flags, std::optional<std::int64_t> stress_id);

/// Throws UsageError if there is no such batch.
[[nodiscard]] std::vector<std::string> batch_flags(db::Connection& connection, std::int64_t batch);

/// The numbers of the tasks with no result. Throws UsageError if there is no such batch.
[[nodiscard]] std::vector<int> unfinished_tasks(db::Connection& connection, std::int64_t batch);

/// The command that runs a task of a batch, up to the task's number, which comes last.
/// It finds the database through the environment, so that no command line or script holds a password.
[[nodiscard]] std::vector<std::string> task_command(std::int64_t batch);

/// The sole right to work on a task. It lasts as long as the connection that it was claimed on, which the task's run
/// takes over, so that a task needs only one.
class TaskClaim {
public:
    /// Waits for any other copy of the task to end. Throws UsageError if there is no such task.
    TaskClaim(db::Connection& connection, std::int64_t batch, int number);

    [[nodiscard]] const Task& task() const { return task_; }

    /// The run that is the task's result, if it has one.
    [[nodiscard]] std::optional<std::int64_t> result(db::Connection& connection) const;

    /// Notes a run as an attempt at the task. Publishing that run is then what makes the task done, so there is no
    /// moment at which a result exists and the task does not know. Throws Error if another run is already its result.
    void record_attempt(db::Connection& connection, std::int64_t run_id) const;

private:
    std::int64_t batch_;
    int number_;
    Task task_;
};

}  // namespace entrepot::etl
