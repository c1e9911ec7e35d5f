#pragma once

#include "cli/command.hpp"
#include "cli/context.hpp"

namespace entrepot::cli {

/// plan, template, import, export and report.
void add_file_commands(Command root, Context& context);

}  // namespace entrepot::cli
