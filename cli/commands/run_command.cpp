#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cli/commands/batches.hpp"
#include "cli/commands/commands.hpp"
#include "cli/commands/run_flags.hpp"
#include "cli/output/run_report.hpp"
#include "etl/input/store.hpp"
#include "etl/run/history.hpp"

namespace entrepot::cli {
namespace {

struct RunFlags {
    etl::RunRequest request;
    bool all = false;
    bool all_scenarios = false;
    BatchFlags batch;
};

nlohmann::ordered_json run_and_print(Context& context, const etl::RunRequest& request) {
    const etl::RunResult result = run_with_progress(context, request);
    print_run(context, result);
    return to_json(result);
}

std::vector<std::string> all_networks(Context& context) {
    etl::db::Connection connection = context.connect();
    std::vector<std::string> networks = etl::list_networks(connection);
    if (networks.empty()) throw UsageError("the input tables have no network; load one with entrepot import");
    return networks;
}

void run_every_network(Context& context, etl::RunRequest request) {
    auto runs = nlohmann::ordered_json::array();
    for (const std::string& network : all_networks(context)) {
        request.network = network;
        try {
            if (catch_stop_signals()) throw Error("not run, as a signal came first", ExitCode::no_plan);
            if (!runs.empty()) context.say("");
            runs.push_back(run_and_print(context, request));
        } catch (const std::exception& error) {
            context.fail(exit_code_of(error), fmt::format("{}: {}", network, message_of(error)));
            runs.push_back(failure_json(error));
            runs.back()["network"] = network;
        }
        context.clock = Deadline();  // each network has the whole time limit
    }
    context.say_json({{"exit_code", static_cast<int>(context.exit_code)}, {"runs", runs}});
}

// What was not typed comes from the earlier run.
etl::RunRequest as_replay(Context& context, etl::RunRequest request, const SearchFlags& search, Option scenario) {
    etl::db::Connection connection = context.connect();
    const etl::RunRequest earlier = etl::replay_request(connection, request.replay.value_or(0));
    request.network = earlier.network;
    if (!scenario.given()) request.scenario = earlier.scenario;
    if (!search.gap.given() && !request.options.gap_money && !search.time_limit.given() && !search.stop_early.given())
        request.options.stop_early = earlier.options.stop_early;
    if (!search.gap.given() && !request.options.gap_money) {
        request.options.gap = earlier.options.gap;
        request.options.gap_money = earlier.options.gap_money;
    }
    if (!search.method.given()) request.options.method = earlier.options.method;
    if (!search.time_limit.given()) request.options.time_limit_seconds = earlier.options.time_limit_seconds;
    if (!request.options.keep_margin && !request.options.cold_start)
        request.options.keep_margin = earlier.options.keep_margin;
    return request;
}

}  // namespace

void add_run_command(Command root, Context& context) {
    const auto flags = std::make_shared<RunFlags>();
    etl::RunRequest& request = flags->request;
    const Command command = root.add_command("run", "Plan a network, and publish the plan to the result tables",
                                             "SIGTERM and Ctrl-C publish the best plan so far.");
    const Option network = add_network_flag(command, request.network);
    const Option scenario = add_scenario_flag(command, request.scenario);
    const Option schema = add_source_schema_flag(command, request.source_schema);
    const Option all =
        command.flag("--all", flags->all, "Run every network of the input tables, each with its own time limit")
            .excludes(network)
            .excludes(schema);
    const Option all_scenarios =
        command
            .flag("--all-scenarios", flags->all_scenarios,
                  "Run the base and every scenario but the periods' own, each with its own time limit")
            .excludes(scenario);
    command
        .option("--replay", request.replay, "RUN", "Plan that run's recorded input again, as the scenario replay-RUN")
        .excludes(network)
        .excludes(schema)
        .excludes(all)
        .excludes(all_scenarios);
    const SearchFlags search = add_run_flags(command, request.options);
    for (const Option where : add_batch_flags(command, flags->batch)) where.needs(all_scenarios);

    command.action([&context, flags, search, scenario] {
        const etl::RunRequest& typed = flags->request;
        if (typed.network.empty() && !flags->all && !typed.replay) {
            throw UsageError("--network, --all or --replay is required. See: entrepot run --help");
        }
        if (flags->all_scenarios) {
            return run_all_scenarios(context, flags->all ? all_networks(context) : std::vector{typed.network}, typed,
                                     flags->batch);
        }
        if (flags->all) return run_every_network(context, typed);
        context.say_json(run_and_print(context, typed.replay ? as_replay(context, typed, search, scenario) : typed));
    });
}

}  // namespace entrepot::cli
