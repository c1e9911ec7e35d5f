#include "cli/commands/run_flags.hpp"

#include "support/errors.hpp"

namespace entrepot::cli {
namespace {

Option add_name_flag(Command command, const std::string& flag, std::string& name, const std::string& help) {
    const auto take = [&name, flag](const std::string& text) {
        // Most likely a shell variable that was not set.
        if (text.empty()) throw UsageError(flag + " must not be empty");
        name = text;
    };
    return command.option_with(flag, take, "NAME", help);
}

}  // namespace

SearchFlags add_search_flags(Command command, etl::RunOptions& options) {
    const auto take_method = [&options](const std::string& word) { options.method = etl::method_named(word); };
    const Option time_limit = command
                                  .option("--time-limit", options.time_limit_seconds, "SECONDS",
                                          "Publish the best plan so far and end within this time; inf for no limit")
                                  .positive()
                                  .turns_off(options.stop_early)
                                  .with_default();
    const Option gap =
        command.option("--gap", options.gap, "SHARE", "Stop once the plan is proven this close to the best; 0.01 is 1%")
            .between(0, 1)
            .turns_off(options.stop_early)
            .with_default();
    const Option method =
        command.option_with("--method", take_method, "", "oa is plain outer approximation, for small networks [auto]")
            .one_of({"auto", "oa"});
    const auto take_gap_money = [&options, gap](const std::string& text) {
        options.gap_money = model::parse_number(text);
        if (!(options.gap_money > 0)) throw UsageError("--gap-money must be a number above 0, such as 5000");
        // The default share of a large cost would end the search before the amount asked for.
        if (!gap.given()) options.gap = 0;
    };
    command
        .option_with("--gap-money", take_gap_money, "AMOUNT",
                     "Stop once no plan can save more than this a year; with --gap too, at whichever comes first")
        .turns_off(options.stop_early);
    const Option stop_early =
        command.flag("--stop-early", options.stop_early,
                     "Stop once more time is unlikely to pay [on, unless a gap or a time limit is given]");
    options.stop_early = true;
    command.option("--threads", options.threads, "N", "Threads for the search [the cores available]").between(0, 1024);
    command.option("--memory-limit", options.memory_limit_mb, "MB", "Stop the search if it needs more memory than this")
        .positive();
    return {time_limit, gap, method, stop_early};
}

SearchFlags add_run_flags(Command command, etl::RunOptions& options) {
    const SearchFlags flags = add_search_flags(command, options);
    command.option("--max-gap", options.max_gap, "SHARE", "Publish nothing, and exit 4, if the gap is wider than this")
        .between(0, 1);
    add_strict_flag(command, options.strict);
    command
        .option("--warn-change", options.warn_change, "SHARE",
                "Warn if rows, demand or cost have moved by more than this since the current plan")
        .between(0, 1e9)
        .with_default();
    command
        .option("--max-change", options.max_change, "SHARE",
                "Publish nothing, and exit 4, if they have moved by more than this")
        .between(0, 1e9);
    const Option margin = command
                              .option("--keep-margin", options.keep_margin, "SHARE",
                                      "Keep the last plan unless the new one is cheaper by this share [the gap]")
                              .between(0, 1);
    command.flag("--cold-start", options.cold_start, "Neither start from the last plan nor keep it").excludes(margin);
    command.flag("--if-changed", options.if_changed, "Do nothing if the published plan was made from the same input");
    const Option keep_sites = command.option("--keep-sites", options.keep_sites, "RUN",
                                             "Plan on that run's sites and sizes, less any that the input closes");
    command
        .flag("--sequential", options.sequential,
              "Also plan sites first and stock afterwards, and report what planning jointly saves")
        .excludes(keep_sites);
    command.option("--retry-for", options.retry_seconds, "SECONDS", "How long to try to get a lost database back")
        .between(0, 86400)
        .with_default();
    return flags;
}

void add_strict_flag(Command command, bool& strict) {
    command.flag("--strict", strict, "Treat warnings that the input may give a wrong plan as errors, and exit 2");
}

Option add_network_flag(Command command, std::string& network) {
    return add_name_flag(command, "--network", network, "Name of the network");
}

Option add_scenario_flag(Command command, std::string& scenario) {
    return add_name_flag(command, "--scenario", scenario,
                         scenario.empty() ? "Name of the scenario" : "Name of the scenario [" + scenario + "]");
}

Option add_source_schema_flag(Command command, std::string& schema) {
    return add_name_flag(command, "--source-schema", schema,
                         "Read the input from your own tables or views in this schema");
}

}  // namespace entrepot::cli
