#pragma once

#include "cli/command.hpp"
#include "cli/context.hpp"

namespace entrepot::cli {

void add_generate_command(Command root, Context& context);

}  // namespace entrepot::cli
