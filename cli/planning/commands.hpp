#pragma once

#include "cli/command.hpp"
#include "cli/context.hpp"

namespace entrepot::cli {

/// All of those below.
void add_planning_commands(Command root, Context& context);

void add_show_command(Command root, Context& context);
void add_compare_command(Command root, Context& context);
void add_sweep_command(Command root, Context& context);
void add_simulate_command(Command root, Context& context);
/// resume, and the hidden task.
void add_batch_commands(Command root, Context& context);

}  // namespace entrepot::cli
