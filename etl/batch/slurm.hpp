#pragma once

#include <filesystem>

#include "etl/batch/batch.hpp"

namespace entrepot::etl {

struct SlurmArray {
    int jobs = 0;  ///< the most tasks at a time; 0 leaves it to Slurm
    int cores_per_task = 1;
    std::filesystem::path folder;           ///< for the job script and the tasks' logs
    std::vector<std::string> sbatch_flags;  ///< the user's, which override ours
};

struct SlurmJobs {
    std::vector<std::string> ids;
    std::string cluster;  ///< empty unless sbatch was told which to use
};

/// The script that every task runs. Its argument, if any, is added to the array index to give the task's number.
/// It holds nothing about the database.
[[nodiscard]] std::string job_script(std::int64_t batch);

/// Submits the tasks, which are in ascending order, as one job array, or as several if Slurm takes none so large.
/// Throws Error with sbatch's own words.
[[nodiscard]] SlurmJobs submit_arrays(std::int64_t batch, const std::vector<int>& tasks, const SlurmArray& array);

/// The command that stops the jobs, for the user to type.
[[nodiscard]] std::string cancel_command(const SlurmJobs& jobs);

/// Returns when Slurm has no task of the jobs left to run. Throws Error if it cannot be asked for a long time.
void wait_for_arrays(const SlurmJobs& jobs);

}  // namespace entrepot::etl
