#pragma once

#include "model/input/table.hpp"

namespace entrepot::etl::files {

/// No rows, but for the name of each setting.
[[nodiscard]] model::Input blank_input();

/// The example network, whose CSV files are built into the binary.
[[nodiscard]] model::Input example_input();

}  // namespace entrepot::etl::files
