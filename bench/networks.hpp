#pragma once

#include <filesystem>

#include "model/input/table.hpp"
#include "model/network/horizon.hpp"

// The networks that the benchmark can be asked for. A name that stands for none throws an Error.
namespace entrepot::bench {

/// The input for SIZE:SEED[:VARIANT]...
[[nodiscard]] model::Input generated_input(const std::string& recipe);

/// The folders in a directory that are called FAMILY or FAMILY-anything, with p7 before p19. "all" takes every one.
[[nodiscard]] std::vector<std::string> family_members(const std::filesystem::path& directory,
                                                      const std::string& family);

/// From a folder, a workbook or a recipe.
[[nodiscard]] model::Horizon load_horizon(const std::string& network);

}  // namespace entrepot::bench
