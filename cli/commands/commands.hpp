#pragma once

#include "cli/commands/command.hpp"
#include "cli/output/context.hpp"

namespace entrepot::cli {

void add_init_command(Command root, Context& context);
void add_validate_command(Command root, Context& context);
void add_run_command(Command root, Context& context);
void add_history_commands(Command root, Context& context);
/// plan, template, import, export and report.
void add_file_commands(Command root, Context& context);
void add_generate_command(Command root, Context& context);
void add_show_command(Command root, Context& context);
void add_compare_command(Command root, Context& context);
void add_candidates_command(Command root, Context& context);
void add_sweep_command(Command root, Context& context);
void add_stress_command(Command root, Context& context);
void add_simulate_command(Command root, Context& context);
/// resume, and the hidden task.
void add_batch_commands(Command root, Context& context);
void add_psql_command(Command root, Context& context, std::vector<std::string> psql_arguments);

/// Takes what follows the command psql out of the program's arguments, but for --db and --help: the rest is psql's.
[[nodiscard]] std::vector<std::string> take_psql_arguments(std::vector<std::string>& arguments);

/// The hidden commands that write the manual page and bash completion, from the definitions of all the others.
void add_manual_commands(const Program& program);

}  // namespace entrepot::cli
