#pragma once

#include <atomic>
#include <vector>

#include "model/input/problem.hpp"
#include "model/network/horizon.hpp"

namespace entrepot::solver {

/// Conflicts that sums over the lanes reveal, as errors. Each is a proof that no plan keeps the rules, so the solver
/// need not run. An empty list proves nothing. Takes time in step with the lanes.
[[nodiscard]] std::vector<model::Problem> quick_conflicts(const model::Network& network);

/// For a network that is proven infeasible: the limits to change, and by how much, so that a plan exists, as errors.
/// Never empty: if time runs out first, or stop is set, one row says so. The search runs in a child process.
[[nodiscard]] std::vector<model::Problem> explain_infeasibility(const model::Network& network, double seconds,
                                                                const std::atomic<bool>* stop = nullptr);

/// The same for a horizon: the limits to change in each period that has no plan by itself, or else the rule that keeps
/// any one set of sites from serving them all.
[[nodiscard]] std::vector<model::Problem> explain_infeasibility(const model::Horizon& horizon, double seconds,
                                                                const std::atomic<bool>* stop = nullptr);

}  // namespace entrepot::solver
