#pragma once

#include <functional>

#include "solver/oa/problem.hpp"

namespace entrepot::solver::oa {

struct TreeOptions {
    /// Only solutions that cost less are sought. It may fall as the problem hears of solutions.
    std::function<double()> cutoff;
    double work_limit = infinity;  ///< in Relaxation's unit

    std::vector<int> priorities;                    ///< by column, or empty: a higher one is branched on first
    double work_limit_with_no_solution = infinity;  ///< for the first dive, while the cutoff is infinite
    /// Whether solutions use the rows' tolerances where that would bring them down to the bound, and not only where
    /// there is no other.
    bool meet_bound = true;
};

struct TreeResult {
    double bound = -infinity;  ///< no solution costs less; infinity if there is none
    bool exhausted = false;    ///< no node is left
    double work = 0;
};

/// Outer approximation in a single tree (Quesada and Grossmann): one branch-and-cut search over Clp, which solves
/// NLP(y) at each integer point and goes on with the new cuts. The problem keeps the solutions that it is shown.
[[nodiscard]] TreeResult run_tree(Problem& problem, const TreeOptions& options);

}  // namespace entrepot::solver::oa
