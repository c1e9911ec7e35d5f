#include "cli/commands/batches.hpp"
#include "cli/commands/commands.hpp"
#include "cli/commands/plan_choice.hpp"
#include "cli/commands/run_flags.hpp"
#include "etl/stress/cases.hpp"

namespace entrepot::cli {
namespace {

struct StressFlags {
    PlanChoice plan;
    bool lose_each_site = false;
    etl::RunRequest run;
    BatchFlags batch;
};

std::int64_t prepare_stress_test(Context& context, const StressFlags& flags) {
    etl::db::Connection connection = context.connect();
    etl::StressRequest request{.design = flags.plan.find(connection), .lose_each_site = flags.lose_each_site};
    etl::RunRequest tasks = flags.run;
    if (tasks.source_schema.empty()) tasks.source_schema = request.design.source_schema;
    request.source_schema = tasks.source_schema;
    request.flags = flags_for_tasks(tasks);
    return etl::create_stress_test(connection, request);
}

}  // namespace

void add_stress_command(Command root, Context& context) {
    const auto flags = std::make_shared<StressFlags>();
    const Command command = root.add_command(
        "stress", "Try a plan's sites in every scenario, and say who goes short and what planning afresh would save",
        "It publishes no plan. --time-limit is for each case. The input is read from where the plan's run read it.");
    flags->plan.add_flags(command);
    command.flag("--lose-each-site", flags->lose_each_site,
                 "Also try the loss of each open supplier, plant and warehouse in turn");
    add_source_schema_flag(command, flags->run.source_schema);
    flags->run.options.gap = 1e-3;
    flags->run.options.time_limit_seconds = 120;
    add_search_flags(command, flags->run.options);
    add_batch_flags(command, flags->batch);
    command.action([&context, flags] {
        check_batch_flags(context, flags->batch);
        finish_batch(context, prepare_stress_test(context, *flags), flags->batch);
    });
}

}  // namespace entrepot::cli
