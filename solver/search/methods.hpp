#pragma once

#include "solver/bound/decomposition.hpp"
#include "solver/context/incumbent.hpp"
#include "solver/context/outcome.hpp"
#include "support/deadline.hpp"

namespace entrepot::solver {

struct Ending {
    StopReason stop = StopReason::stalled;
    std::string detail;
};

// Each method takes a tightened scope of the whole network, and leaves its plans and bounds in the incumbent.

/// Branch and bound on Lagrangian bounds, with outer approximation on the cores that are left.
[[nodiscard]] Ending search_by_decomposition(SearchContext& context, const Scope& whole, Incumbent& incumbent,
                                             const Deadline& deadline);

/// The plain outer-approximation loop on the whole model.
[[nodiscard]] Ending search_by_loop(SearchContext& context, const Scope& whole, Incumbent& incumbent,
                                    const Deadline& deadline);

/// All of a solve, in this process. It looks at the deadline only between steps.
[[nodiscard]] Ending search(const Instance& instance, const Options& options, const Deadline& deadline,
                            const Incumbent::Listener& listener);

/// All of a refit, in this process.
void search_for_refit(const model::Network& network, const model::Plan& earlier, const Incumbent::Listener& listener);

}  // namespace entrepot::solver
