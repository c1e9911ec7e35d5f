#include <fmt/format.h>

#include <map>
#include <nlohmann/json.hpp>

#include "cli/commands/commands.hpp"
#include "cli/commands/run_flags.hpp"
#include "cli/output/run_report.hpp"
#include "cli/output/text.hpp"
#include "etl/run/history.hpp"
#include "etl/scenario/scenario.hpp"

namespace entrepot::cli {
namespace {

struct StatusFlags {
    etl::RunFilter filter;
    int limit = 20;
    std::optional<double> max_age_seconds;
};

double parse_age(const std::string& flag, const std::string& text) {
    static const std::map<std::string, double> units{{"", 1},     {"s", 1},     {"m", 60},
                                                     {"h", 3600}, {"d", 86400}, {"w", 7 * 86400}};
    const std::size_t end = text.find_last_of("0123456789") + 1;
    const auto number = model::parse_number(text.substr(0, end));
    const auto unit = units.find(text.substr(end));
    if (!number || *number < 0 || unit == units.end()) {
        throw UsageError(fmt::format("{}: \"{}\" is not an age such as 90s, 30m, 26h, 7d or 2w", flag, text));
    }
    return *number * unit->second;
}

std::string describe_age(double seconds) {
    if (seconds < 120) return fmt::format("{:.0f} s", seconds);
    if (seconds < 7200) return fmt::format("{:.0f} minutes", seconds / 60);
    return seconds < 3 * 86400 ? fmt::format("{:.1f} hours", seconds / 3600)
                               : fmt::format("{:.1f} days", seconds / 86400);
}

std::vector<std::string> status_row(const etl::ListedRun& listed) {
    const etl::RunRecord& run = listed.record;
    std::string note = listed.is_current ? "current"
                       : run.has_plan()  ? ""
                                         : run.message.substr(0, run.message.find('\n'));
    if (run.has_plan() && run.kept_sites_run_id)
        note += fmt::format("{}on the sites of run {}", note.empty() ? "" : ", ", *run.kept_sites_run_id);
    if (run.status == etl::RunStatus::running) note = (listed.is_dead ? "dead or cut off, in " : "in ") + run.stage;
    return {std::to_string(run.run_id),
            run.network,
            run.scenario,
            std::string(name(run.status)),
            run.started_at.substr(0, std::string_view("2027-03-01 02:00:00").size()),
            run.total_cost ? money(*run.total_cost, *run.total_cost) : "",
            run.gap ? percent(*run.gap) : "",
            note};
}

// Scenarios are run now and then, so only the one asked for, or else the base, has to be fresh.
nlohmann::ordered_json check_ages(Context& context, etl::db::Connection& connection, const StatusFlags& flags) {
    const etl::RunFilter filter{flags.filter.network,
                                flags.filter.scenario.empty() ? etl::base_scenario : flags.filter.scenario};
    auto plans = nlohmann::ordered_json::array();
    for (const etl::PlanAge& plan : etl::plan_ages(connection, filter)) {
        const bool stale = flags.max_age_seconds && plan.seconds > *flags.max_age_seconds;
        if (stale) {
            context.fail(ExitCode::stale_plan, fmt::format("the newest plan of {}, run {}, is {} old", plan.network,
                                                           plan.run_id, describe_age(plan.seconds)));
        }
        plans.push_back({{"network", plan.network},
                         {"scenario", plan.scenario},
                         {"run_id", plan.run_id},
                         {"age_seconds", plan.seconds},
                         {"stale", stale}});
    }
    if (flags.max_age_seconds && plans.empty()) {
        context.fail(ExitCode::stale_plan,
                     "no plan is published" + (filter.network.empty() ? "" : " for " + filter.network));
    }
    return plans;
}

void show_status(Context& context, const StatusFlags& flags) {
    etl::db::Connection connection = context.connect();
    std::vector<std::vector<std::string>> rows{
        {"run", "network", "scenario", "status", "started", "cost a year", "gap", ""}};
    auto runs = nlohmann::ordered_json::array();
    for (const etl::ListedRun& run : etl::list_runs(connection, flags.filter, flags.limit)) {
        rows.push_back(status_row(run));
        runs.push_back(to_json(run.record));
        runs.back()["current"] = run.is_current;
        runs.back()["dead"] = run.is_dead;
    }
    context.say(runs.empty() ? "There are no runs." : columns(rows, "rllllrrl"));
    const nlohmann::ordered_json plans = check_ages(context, connection, flags);
    context.say_json({{"exit_code", static_cast<int>(context.exit_code)}, {"plans", plans}, {"runs", runs}});
}

void prune_runs(Context& context, const etl::PruneRequest& request) {
    etl::db::Connection connection = context.connect();
    const std::vector<etl::RunId> removed = etl::prune(connection, request);
    if (request.dry_run && !removed.empty()) {
        context.say(fmt::format("Would remove {}: {}.", counted(removed.size(), "run"), fmt::join(removed, ", ")));
    } else {
        context.say(removed.empty() ? "Nothing to remove."
                                    : fmt::format("Removed {}.", counted(removed.size(), "run")));
    }
    context.say_json({{"dry_run", request.dry_run}, {"removed", removed}});
}

void add_status_command(Command root, Context& context) {
    const auto flags = std::make_shared<StatusFlags>();
    const Command command = root.add_command("status", "List the newest runs, and check that plans are fresh",
                                             "An AGE is a number with s, m, h, d or w, such as 26h.");
    add_network_flag(command, flags->filter.network);
    add_scenario_flag(command, flags->filter.scenario);
    command.option("--limit", flags->limit, "N", "How many runs to list").positive().with_default();
    command.option_with(
        "--max-age", [flags](const std::string& text) { flags->max_age_seconds = parse_age("--max-age", text); }, "AGE",
        "Exit 7 if a network's newest plan is older than this, or there is none");
    command.action([&context, flags] { show_status(context, *flags); });
}

void add_prune_command(Command root, Context& context) {
    const auto request = std::make_shared<etl::PruneRequest>();
    const Command command =
        root.add_command("prune", "Remove old runs, with their plans and recorded input",
                         "A current plan, a run whose sites it keeps, and a run in progress are never removed.");
    add_network_flag(command, request->filter.network);
    add_scenario_flag(command, request->filter.scenario);
    const Option keep =
        command
            .option("--keep", request->keep, "N", "Runs to keep of each network and scenario [30; 0 with --older-than]")
            .between(0, 1e9);
    const Option older = command.option_with(
        "--older-than",
        [request](const std::string& text) { request->older_than_seconds = parse_age("--older-than", text); }, "AGE",
        "Remove only runs older than this, such as 90d");
    command.flag("--dry-run", request->dry_run, "Say what would be removed, and remove nothing");
    command.action([&context, request, keep, older] {
        if (older.given() && !keep.given()) request->keep = 0;
        prune_runs(context, *request);
    });
}

}  // namespace

void add_history_commands(Command root, Context& context) {
    add_status_command(root, context);
    add_prune_command(root, context);
}

}  // namespace entrepot::cli
