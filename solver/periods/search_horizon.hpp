#pragma once

#include "solver/search/methods.hpp"

namespace entrepot::solver {

/// All of a solve over a horizon, in this process. It looks at the deadline only between steps.
[[nodiscard]] Ending search(const model::Horizon& horizon, const Options& options, const EarlierPlans& earlier,
                            const Deadline& deadline, const Bounds::Listener& listener);

/// All of a refit over a horizon, in this process.
void search_for_refit(const model::Horizon& horizon, const model::HorizonPlan& earlier,
                      const Bounds::Listener& listener);

}  // namespace entrepot::solver
