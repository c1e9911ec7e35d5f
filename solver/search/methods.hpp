#pragma once

#include "solver/bound/decomposition.hpp"
#include "solver/context/incumbent.hpp"
#include "solver/context/outcome.hpp"
#include "solver/oa/problem.hpp"
#include "support/deadline.hpp"

namespace entrepot::solver {

// These take a tightened scope of the whole network, and leave their plans and bounds in the incumbent.

/// Only the sites are left to choose.
Ending plan_for_no_demand(const Instance& instance, const Scope& whole, Incumbent& incumbent);

/// The bound at the opening multipliers, and the plans that need no ascent.
void find_first_plan(SearchContext& context, const Scope& whole, Incumbent& incumbent, const model::Plan* start);

/// The plain outer-approximation loop on the whole model.
[[nodiscard]] Ending search_by_loop(SearchContext& context, const Scope& whole, Incumbent& incumbent,
                                    const Deadline& deadline);

/// Runs that loop on any master whose objective is in this unit of money.
[[nodiscard]] Ending close_by_loop(oa::Problem& problem, double money, Bounds& bounds, const Deadline& deadline);
/// Why the loop cannot take on a model of so many columns, if it cannot.
[[nodiscard]] std::optional<Ending> too_large_for_loop(double columns);

[[nodiscard]] int thread_count(const Options& options);

/// All of a solve, in this process. It looks at the deadline only between steps.
[[nodiscard]] Ending search(const Instance& instance, const Options& options, const Deadline& deadline,
                            const Incumbent::Listener& listener);

/// All of a refit, in this process.
void search_for_refit(const model::Network& network, const model::Plan& earlier, const Incumbent::Listener& listener);

}  // namespace entrepot::solver
