#pragma once

#include "cli/command.hpp"
#include "cli/context.hpp"

namespace entrepot::cli {

void add_init_command(Command root, Context& context);

}  // namespace entrepot::cli
