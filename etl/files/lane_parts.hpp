#pragma once

#include "etl/files/table_part.hpp"

namespace entrepot::etl::files {

/// The columns of lanes, and then those of lane_rate_columns.
[[nodiscard]] const model::TableSpec& lane_columns();

/// Prices per kilometre, which a file of lanes may have although the table does not.
[[nodiscard]] const model::TableSpec& lane_rate_columns();

/// Adds each such price, times its lane's distance, to the lane's own. Call it when the figures have been converted.
void price_by_distance(TablePart& lanes);

/// Gives the lanes of a file with no mode the one that the other files use, or asks. Turns a matrix that has its
/// destinations down the side, and leaves out the cells of a matrix that cannot be meant as lanes.
/// The input must hold its sites and rates.
void complete_lanes(TableParts& parts, const model::Input& input, bool ignore_case);

}  // namespace entrepot::etl::files
