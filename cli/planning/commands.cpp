#include "cli/planning/commands.hpp"

namespace entrepot::cli {

void add_planning_commands(Command root, Context& context) {
    add_show_command(root, context);
    add_compare_command(root, context);
    add_sweep_command(root, context);
    add_simulate_command(root, context);
    add_batch_commands(root, context);
}

}  // namespace entrepot::cli
