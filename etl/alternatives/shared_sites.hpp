#pragma once

#include "etl/alternatives/remaining_decisions.hpp"

namespace entrepot::etl {

struct FinishedPlans {
    model::HorizonPlan plans;  ///< empty if a period has none
    std::string failure;       ///< why there are none
    double could_save = 0;     ///< if a search was cut short: the most that better choices could save, a year
    /// No one choice of the undecided sites was found for all periods, so they have every site that any of them needs.
    bool has_every_periods_sites = false;
    /// The periods in which held sites could not keep to the decided deliveries and feeders, which were chosen afresh.
    std::set<std::size_t> reassigned;
};

/// Finishes a partial plan for each period, as finish_plan does. The sites and sizes that are left to choose are chosen
/// for all periods at once. A rule is relaxed only in the periods that cannot keep it.
[[nodiscard]] FinishedPlans finish_plans(const model::Horizon& horizon, std::vector<PartialPlan> decided,
                                         const SolveBudget& budget);

}  // namespace entrepot::etl
