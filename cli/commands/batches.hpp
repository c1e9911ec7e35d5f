#pragma once

#include "cli/commands/command.hpp"
#include "cli/output/context.hpp"
#include "etl/batch/batch.hpp"
#include "etl/run/request.hpp"

namespace entrepot::cli {

/// Where the tasks of a batch run.
struct BatchFlags {
    int jobs = 0;  ///< 0: one at a time here, and as many as Slurm likes there
    bool slurm = false;
    bool no_wait = false;
    std::string slurm_dir = ".";
    std::vector<std::string> sbatch_flags;
};

/// --jobs, --slurm and the flags that go with it. Returns the first two.
std::vector<Option> add_batch_flags(Command command, BatchFlags& flags);

/// Runs the base and every scenario of each network, prints the results and sets the exit code.
/// The request gives the source schema and the options.
void run_all_scenarios(Context& context, const std::vector<std::string>& networks, const etl::RunRequest& request,
                       const BatchFlags& flags);

/// Throws UsageError if the tasks could not reach the database from where they are to run.
void check_batch_flags(Context& context, const BatchFlags& flags);

/// Throws UsageError if --keep-sites names no plan, so that the tasks need not each say so.
void check_kept_run(etl::db::Connection& connection, const etl::RunRequest& request);

/// The flags that a batch keeps for its tasks.
[[nodiscard]] std::vector<std::string> flags_for_tasks(const etl::RunRequest& request);

/// The request that those flags stand for, without its network and scenario.
[[nodiscard]] etl::RunRequest request_from_flags(const std::vector<std::string>& flags);

/// What a task's lack of a plan means for the exit code.
enum class Infeasible : std::uint8_t { is_a_failure, is_an_answer };

/// Runs the tasks that have no result yet, says which are left without a plan, and sets the exit code.
/// Returns false if they were left to Slurm and not waited for; it has then printed all that there is to say.
[[nodiscard]] bool work_on_batch(Context& context, std::int64_t batch, const BatchFlags& flags, Infeasible infeasible);

/// Works on a batch, and prints a row for each task.
void finish_batch(Context& context, std::int64_t batch, const BatchFlags& flags);

}  // namespace entrepot::cli
