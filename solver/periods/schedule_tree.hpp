#pragma once

#include "solver/periods/horizon_heuristics.hpp"

namespace entrepot::solver {

/// Branch and bound on the sites' schedules. Where those are settled, the periods are searched apart.
/// `alone` is the periods apart within the whole scope.
[[nodiscard]] Ending search_schedules(HorizonContext& context, const HorizonScope& whole, PeriodSearches& searches,
                                      PeriodsApart& alone, HorizonIncumbent& incumbent, const Deadline& deadline);

}  // namespace entrepot::solver
