#include "cli/commands/batches.hpp"

#include <fmt/format.h>

#include "cli/commands/run_flags.hpp"
#include "cli/output/answer.hpp"
#include "cli/output/stress_report.hpp"
#include "cli/output/text.hpp"
#include "etl/batch/local.hpp"
#include "etl/batch/slurm.hpp"
#include "etl/results/kept_sites.hpp"
#include "etl/results/queries.hpp"
#include "etl/stress/cases.hpp"

namespace entrepot::cli {
namespace {

etl::SlurmJobs submit_to_slurm(Context& context, std::int64_t batch, const std::vector<int>& tasks,
                               const BatchFlags& flags) {
    etl::db::Connection connection = context.connect();
    const int threads = request_from_flags(etl::batch_flags(connection, batch)).options.threads;
    return etl::submit_arrays(batch, tasks, {flags.jobs, std::max(1, threads), flags.slurm_dir, flags.sbatch_flags});
}

ExitCode code_of_unfinished(const std::map<int, int>& exit_codes, int task) {
    for (const ExitCode code : {ExitCode::database_unreachable, ExitCode::already_running}) {
        if (exit_codes.contains(task) && exit_codes.at(task) == static_cast<int>(code)) return code;
    }
    return ExitCode::failed;
}

void report_tasks_without_plan(Context& context, std::int64_t batch, const std::map<int, int>& exit_codes,
                               Infeasible infeasible) {
    etl::db::Connection connection = context.connect();
    const etl::db::Result tasks = connection.query(etl::queries::task_outcomes, {batch});
    const std::map<std::string_view, ExitCode> codes{
        {"invalid", ExitCode::invalid}, {"infeasible", ExitCode::infeasible}, {"no_plan", ExitCode::no_plan}};
    for (const etl::db::Row& task : tasks) {
        const bool is_case = !task["stress_id"].is_null();
        const std::string label = fmt::format("{}, {} {}", task["network"].text(), is_case ? "case" : "scenario",
                                              task[is_case ? "case_name" : "scenario"].text());
        const std::string_view status = task["status"].text();
        if (!task["is_done"].boolean()) {
            context.fail(
                code_of_unfinished(exit_codes, static_cast<int>(task["task"].integer())),
                fmt::format("{} has no result. To finish the batch: entrepot resume --batch {}", label, batch));
        } else if (status == "infeasible" && infeasible == Infeasible::is_an_answer && task["any_plan"].boolean()) {
            continue;
        } else if (codes.contains(status)) {
            context.fail(codes.at(status), fmt::format("{}: {}{}", label, task["message"].text(),
                                                       is_case ? "" : fmt::format(" (run {})", task["run_id"].text())));
        }
    }
}

AnswerTable batch_table() {
    return {"runs",
            "Results",
            etl::queries::batch_results,
            {{"network", "network"},
             {"scenario", "scenario"},
             {"run_id", "run"},
             {"status", "status"},
             {"total_cost", "cost a year", Shown::money},
             {"gap", "gap", Shown::share},
             {"kept_sites_run_id", "on the sites of run", Shown::text, true}}};
}

}  // namespace

std::vector<Option> add_batch_flags(Command command, BatchFlags& flags) {
    const Option jobs =
        command.option("--jobs", flags.jobs, "N", "Scenarios to run at a time [1; with --slurm, no limit]")
            .between(1, 10'000);
    const Option slurm = command.flag("--slurm", flags.slurm, "Run them as a Slurm job array");
    command
        .option("--sbatch", flags.sbatch_flags, "FLAG",
                "A flag for sbatch, as in --sbatch=--partition=short; may be repeated")
        .needs(slurm);
    command.option("--slurm-dir", flags.slurm_dir, "DIR", "Folder for the job script and logs, which the nodes share")
        .with_default()
        .needs(slurm);
    command.flag("--no-wait", flags.no_wait, "End once the job array is submitted").needs(slurm);
    return {jobs, slurm};
}

void check_batch_flags(Context& context, const BatchFlags& flags) {
    if (flags.slurm && context.database().is_private()) {
        throw UsageError(
            "--slurm needs a PostgreSQL that the nodes can reach, and the private one is not: give --db or "
            "ENTREPOT_DB");
    }
}

void check_kept_run(etl::db::Connection& connection, const etl::RunRequest& request) {
    if (request.options.keep_sites) static_cast<void>(etl::sites_of_run(connection, *request.options.keep_sites));
}

std::vector<std::string> flags_for_tasks(const etl::RunRequest& request) {
    std::vector<std::string> flags = etl::flags_of(request.options);
    if (!request.source_schema.empty()) flags.push_back("--source-schema=" + request.source_schema);
    return flags;
}

etl::RunRequest request_from_flags(const std::vector<std::string>& flags) {
    etl::RunRequest request;
    const Program program("entrepot", "", "");
    const Command run = program.root().add_command("run", "");
    add_source_schema_flag(run, request.source_schema);
    add_run_flags(run, request.options);
    std::vector<std::string> words{"run"};
    words.insert(words.end(), flags.begin(), flags.end());
    program.run(words);
    return request;
}

bool work_on_batch(Context& context, std::int64_t batch, const BatchFlags& flags, Infeasible infeasible) {
    bool is_stress_test = false;
    const std::vector<int> tasks = [&] {
        etl::db::Connection connection = context.connect();
        is_stress_test = etl::stress_test_of_batch(connection, batch).has_value();
        return etl::unfinished_tasks(connection, batch);
    }();
    std::map<int, int> exit_codes;
    if (flags.slurm && !tasks.empty()) {
        const etl::SlurmJobs jobs = submit_to_slurm(context, batch, tasks, flags);
        const std::string submitted = fmt::format(
            "Batch {} is Slurm job{} {}{}, with {}.", batch, jobs.ids.size() == 1 ? "" : "s", fmt::join(jobs.ids, ", "),
            jobs.cluster.empty() ? "" : " on " + jobs.cluster, counted(tasks.size(), "task"));
        if (flags.no_wait) {
            context.say(fmt::format("{} Its results will be in entrepot.{}.", submitted,
                                    is_stress_test ? "stress_summary" : "batch_results"));
            context.say_json({{"batch_id", batch},
                              {"slurm_job_id", jobs.ids.front()},
                              {"slurm_job_ids", jobs.ids},
                              {"slurm_cluster", text_or_null(jobs.cluster)}});
            return false;
        }
        context.note(
            fmt::format("{} Ctrl-C stops the waiting; {} stops the job.", submitted, etl::cancel_command(jobs)));
        etl::wait_for_arrays(jobs);
    } else if (!tasks.empty()) {
        context.note(
            fmt::format("Batch {}: {} to run.", batch, counted(tasks.size(), is_stress_test ? "case" : "scenario")));
        etl::LocalJobs local{.jobs = flags.jobs, .stop = &catch_stop_signals()};
        if (context.quiet) local.task_flags = {"--quiet"};
        exit_codes = etl::run_tasks_locally(batch, tasks, local);
    }
    report_tasks_without_plan(context, batch, exit_codes, infeasible);
    return true;
}

void finish_batch(Context& context, std::int64_t batch, const BatchFlags& flags) {
    if (!work_on_batch(context, batch, flags, Infeasible::is_a_failure)) return;
    etl::db::Connection connection = context.connect();
    Answer answer(context, connection, {batch});
    answer.json() = {{"batch_id", batch}, {"exit_code", static_cast<int>(context.exit_code)}};
    if (const auto test = etl::stress_test_of_batch(connection, batch)) {
        answer.json().update(print_stress_test(context, connection, etl::load_stress_totals(connection, *test), 0));
    } else {
        answer.add(batch_table());
    }
    context.say_json(answer.json());
}

void run_all_scenarios(Context& context, const std::vector<std::string>& networks, const etl::RunRequest& request,
                       const BatchFlags& flags) {
    check_batch_flags(context, flags);
    const std::int64_t batch = [&] {
        etl::db::Connection connection = context.connect();
        check_kept_run(connection, request);
        std::vector<etl::Task> tasks;
        for (const std::string& network : networks) {
            const auto more = etl::tasks_for_all_scenarios(connection, network, request.source_schema);
            tasks.insert(tasks.end(), more.begin(), more.end());
        }
        if (tasks.empty()) throw UsageError("there is no network to run");
        return etl::create_batch(connection, tasks, flags_for_tasks(request));
    }();
    finish_batch(context, batch, flags);
}

}  // namespace entrepot::cli
