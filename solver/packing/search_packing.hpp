#pragma once

#include "solver/context/incumbent.hpp"
#include "solver/context/search_context.hpp"
#include "solver/packing/problem.hpp"
#include "support/deadline.hpp"

namespace entrepot::solver::packing {

/// Solves a network that is a plain packing problem, and leaves its plans and bounds in the incumbent.
[[nodiscard]] Ending search_packing(SearchContext& context, const PackedNetwork& network, Incumbent& incumbent,
                                    const Deadline& deadline);

}  // namespace entrepot::solver::packing
