#include "etl/run/request.hpp"

#include <fmt/core.h>

namespace entrepot::etl {

std::string_view name(solver::Method method) {
    return method == solver::Method::automatic ? "auto" : "oa";
}

solver::Method method_named(std::string_view word) {
    return word == "oa" ? solver::Method::outer_approximation : solver::Method::automatic;
}

std::vector<std::string> flags_of(const RunOptions& options) {
    std::vector<std::string> flags;
    const auto add = [&](const char* flag, const auto& value) {
        flags.insert(flags.end(), {flag, fmt::format("{}", value)});
    };
    add("--time-limit", options.time_limit_seconds);
    add("--gap", options.gap);
    add("--method", name(options.method));
    if (options.threads > 0) add("--threads", options.threads);
    if (options.memory_limit_mb != model::unlimited) add("--memory-limit", options.memory_limit_mb);
    if (options.max_gap) add("--max-gap", *options.max_gap);
    if (options.keep_margin) add("--keep-margin", *options.keep_margin);
    if (options.retry_seconds != RunOptions().retry_seconds) add("--retry-for", options.retry_seconds);
    if (options.gap_money) add("--gap-money", *options.gap_money);
    if (options.warn_change != RunOptions().warn_change) add("--warn-change", options.warn_change);
    if (options.max_change) add("--max-change", *options.max_change);
    if (options.keep_sites) add("--keep-sites", *options.keep_sites);
    if (options.stop_early) flags.emplace_back("--stop-early");
    if (options.strict) flags.emplace_back("--strict");
    if (options.cold_start) flags.emplace_back("--cold-start");
    if (options.if_changed) flags.emplace_back("--if-changed");
    if (options.sequential) flags.emplace_back("--sequential");
    return flags;
}

std::vector<std::string> flags_of(const RunRequest& request) {
    std::vector<std::string> flags;
    // A name that starts with a dash would be read as a flag if it were a word of its own.
    const auto add = [&](const std::string& flag, const std::string& value) {
        if (value.starts_with('-')) {
            flags.push_back(flag + "=" + value);
        } else {
            flags.insert(flags.end(), {flag, value});
        }
    };
    if (request.replay) {
        add("--replay", std::to_string(*request.replay));
    } else {
        add("--network", request.network);
    }
    add("--scenario", request.scenario);
    if (!request.source_schema.empty()) add("--source-schema", request.source_schema);
    for (std::string& flag : flags_of(request.options)) flags.push_back(std::move(flag));
    return flags;
}

}  // namespace entrepot::etl
