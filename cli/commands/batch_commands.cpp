#include <fmt/core.h>

#include "cli/commands/batches.hpp"
#include "cli/commands/commands.hpp"
#include "cli/output/run_report.hpp"
#include "cli/output/text.hpp"
#include "etl/stress/run_case.hpp"

namespace entrepot::cli {
namespace {

struct TaskFlags {
    std::int64_t batch = 0;
    int task = 0;
    int cores = 0;
    bool requeueable = false;
};

void report_task(Context& context, const etl::RunResult& result) {
    const etl::RunRecord& run = result.record;
    const std::string label = fmt::format("{}, scenario {}", run.network, run.scenario);
    const double cost = run.total_cost.value_or(0);
    context.exit_code = result.exit_code;
    if (run.has_plan()) {
        context.note(fmt::format("{}: {}, {} a year (run {}{})", label,
                                 result.skipped ? "unchanged" : etl::name(run.status), money(cost, cost), run.run_id,
                                 result.problems.empty()
                                     ? ""
                                     : fmt::format(", {} in entrepot.run_problems", count_warnings(result.problems))));
        if (context.quiet) {
            alert_of_doubts(result);
            context.report(result.problems, "entrepot.run_problems");
        }
        alert_if_broken_down(result);
    } else if (run.status == etl::RunStatus::failed) {
        context.fail(result.exit_code, fmt::format("{}: {} (run {})", label, run.message, run.run_id));
    } else {
        context.note(fmt::format("{}: {} (run {}, with the reasons in entrepot.run_problems)", label,
                                 etl::name(run.status), run.run_id));
        // Infeasible is no error in a sweep, and otherwise the batch reports it.
        if (run.status == etl::RunStatus::invalid) context.report(result.problems, "entrepot.run_problems");
    }
}

void run_case(Context& context, etl::db::Connection connection, const etl::StressCase& which,
              const etl::RunRequest& request, const etl::RunControl& control) {
    const std::string label = fmt::format("{}, case {}", which.network, which.name);
    if (which.is_done) return context.note(label + " already has its result.");
    const auto finished = etl::run_stress_case(context.database(), std::move(connection), which, request, control);
    if (!finished) {
        context.exit_code = ExitCode::no_plan;
        return context.note(label + ": stopped by a signal");
    }
    const etl::CaseResult& result = *finished;
    if (!result.horizon) {
        context.exit_code = result.status == etl::RunStatus::invalid ? ExitCode::invalid : ExitCode::no_plan;
        context.note(fmt::format("{}: {}", label, etl::name(result.status)));
        return context.report(result.problems);
    }
    const etl::MostServed& held = result.regret.held;
    context.note(fmt::format("{}: {} a year{}", label, money(held.cost(), held.cost()),
                             held.short_units > 0 ? ", and falls short" : ""));
}

void run_task(Context& context, const TaskFlags& flags) {
    etl::db::Connection connection = context.connect();
    etl::RunRequest request = request_from_flags(etl::batch_flags(connection, flags.batch));
    const etl::TaskClaim claim(connection, flags.batch, flags.task);
    if (const auto run_id = claim.result(connection)) {
        return context.note(
            fmt::format("Task {} of batch {} already has its result in run {}.", flags.task, flags.batch, *run_id));
    }
    request.network = claim.task().network;
    request.scenario = claim.task().scenario;
    if (request.options.threads == 0) request.options.threads = flags.cores;

    // Slurm sends SIGTERM before it requeues a task. Publishing then would pass off a search cut short as the result.
    etl::RunControl control;
    if (!flags.requeueable) control.stop = &catch_stop_signals();
    if (const auto test = etl::stress_test_of_batch(connection, flags.batch)) {
        const etl::StressCase which = etl::load_stress_case(connection, *test, flags.task);
        return run_case(context, std::move(connection), which, request, control);
    }
    control.on_run_id = [&](etl::db::Connection& session, etl::RunId run_id) { claim.record_attempt(session, run_id); };
    const etl::RunResult result = etl::run(context.database(), std::move(connection), request, control);
    report_task(context, result);
}

void add_task_command(Command root, Context& context) {
    const auto flags = std::make_shared<TaskFlags>();
    const Command command = root.add_command("task", "Run one task of a batch, unless it has its result");
    command.hide();
    command.option("--batch", flags->batch, "ID", "Number of the batch").required();
    command.option("--task", flags->task, "N", "Number of the task").required();
    command.option("--cores", flags->cores, "N", "Threads to use, unless the batch has --threads").between(0, 1e6);
    command.flag("--requeueable", flags->requeueable, "End on SIGTERM without publishing");
    command.action([&context, flags] { run_task(context, *flags); });
}

}  // namespace

void add_batch_commands(Command root, Context& context) {
    const auto batch = std::make_shared<std::int64_t>();
    const auto flags = std::make_shared<BatchFlags>();
    const Command command = root.add_command(
        "resume", "Run what is left of a sweep, a stress test or run --all-scenarios",
        "Scenarios that have their result are not run again. The others run with the batch's own flags.");
    command.option("--batch", *batch, "ID", "Number of the batch, as in entrepot.batch_results").required();
    add_batch_flags(command, *flags);
    command.action([&context, batch, flags] {
        check_batch_flags(context, *flags);
        finish_batch(context, *batch, *flags);
    });
    add_task_command(root, context);
}

}  // namespace entrepot::cli
