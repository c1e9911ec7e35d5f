#pragma once

#include "solver/context/outcome.hpp"

namespace entrepot::solver {

/// Plans a network. The search runs in a child process, so it can neither overrun the limit nor take the caller
/// down, and it dies with the caller. It keeps none of the caller's open files.
[[nodiscard]] Outcome solve(const model::Network& network, const Options& options);

/// The same for all the periods of a horizon at once. One bound proves the whole.
[[nodiscard]] HorizonOutcome solve(const model::Horizon& horizon, const Options& options,
                                   const EarlierPlans& earlier = {});

/// The cheapest plan found in the time given that keeps an earlier plan's open sites, and the warehouse of each demand
/// that it served. Supply, modes, order quantities and new demands are chosen afresh. It has passed the evaluator.
/// Nothing if no such plan was found.
[[nodiscard]] std::optional<model::HorizonPlan> refit(const model::Horizon& horizon, const model::HorizonPlan& earlier,
                                                      double seconds, const std::atomic<bool>* stop = nullptr);

}  // namespace entrepot::solver
