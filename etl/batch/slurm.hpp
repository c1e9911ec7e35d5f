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

/// The script that every task of the array runs. It holds nothing about the database.
[[nodiscard]] std::string job_script(std::int64_t batch);

/// Submits the tasks as one job array, and returns Slurm's job id. Throws Error with sbatch's own words.
[[nodiscard]] std::string submit_array(std::int64_t batch, const std::vector<int>& tasks, const SlurmArray& array);

/// Returns when Slurm has no task of the job left to run. Throws Error if it cannot be asked for a long time.
void wait_for_array(const std::string& job_id);

}  // namespace entrepot::etl
