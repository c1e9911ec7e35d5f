#pragma once

#include "cli/commands/command.hpp"
#include "etl/run/request.hpp"

namespace entrepot::cli {

/// The flags whose values a replay takes from the earlier run unless they are given.
struct SearchFlags {
    Option time_limit;
    Option gap;
    Option method;
    Option stop_early;
};

/// How long and how closely to search, and with what: from --time-limit to --memory-limit.
SearchFlags add_search_flags(Command command, etl::RunOptions& options);

/// Those, and the flags about what is published. etl::flags_of turns the options back into flags.
SearchFlags add_run_flags(Command command, etl::RunOptions& options);

void add_strict_flag(Command command, bool& strict);
Option add_network_flag(Command command, std::string& network);
Option add_scenario_flag(Command command, std::string& scenario);
Option add_source_schema_flag(Command command, std::string& schema);

}  // namespace entrepot::cli
