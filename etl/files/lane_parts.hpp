#pragma once

#include "etl/files/table_part.hpp"

namespace entrepot::etl::files {

/// Gives the lanes of a file with no mode the one that the other files use, or asks. Turns a matrix that has its
/// destinations down the side, and leaves out the cells of a matrix that cannot be meant as lanes.
/// The input must hold its sites and rates.
void complete_lanes(TableParts& parts, const model::Input& input, bool ignore_case);

}  // namespace entrepot::etl::files
