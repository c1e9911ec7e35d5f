#pragma once

#include "etl/alternatives/alternative.hpp"
#include "model/input/table.hpp"

namespace entrepot::etl {

/// Whether some year has several periods, so that one of them could be planned for alone.
[[nodiscard]] bool has_likeliest(const model::Horizon& horizon);

/// Chooses sites for the period of most weight in each year, as if there were no others, and holds them through all
/// periods. If they cannot serve them all within the rules it has no cost, and its note says what they fail to do.
[[nodiscard]] HorizonAlternative plan_for_likeliest(const model::Horizon& horizon, const model::Table& periods,
                                                    const solver::HorizonOutcome& search, const SolveBudget& budget);

}  // namespace entrepot::etl
