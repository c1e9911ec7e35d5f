#pragma once

#include <atomic>
#include <map>

#include "etl/batch/batch.hpp"

namespace entrepot::etl {

struct LocalJobs {
    int jobs = 1;
    std::vector<std::string> task_flags;  ///< added to each task's command
    /// Once it is set, no more tasks start, and those that run are asked to publish what they have.
    const std::atomic<bool>* stop = nullptr;
};

/// Runs tasks in processes on this machine, so many at a time, and returns the exit code of each that it started.
/// The cores are shared out among them, and they end with the caller.
[[nodiscard]] std::map<int, int> run_tasks_locally(std::int64_t batch, const std::vector<int>& tasks,
                                                   const LocalJobs& options);

}  // namespace entrepot::etl
