#pragma once

#include <functional>

#include "solver/oa/problem.hpp"
#include "support/deadline.hpp"

namespace entrepot::solver::oa {

/// The state after NLP(y) and the master that follows it.
struct Iteration {
    std::vector<double> point;
    double lower_bound = -infinity;
    double upper_bound = infinity;
};

struct LoopOptions {
    double gap = 1e-6;
    Deadline deadline;
    std::vector<double> start;     ///< the first y, as a whole point; empty to take it from the master
    double known_cost = infinity;  ///< of a solution found elsewhere
    std::function<void(double)> on_bound;
    /// Asks the master only for points that would beat the best by the gap. That is quicker, but hides crossed bounds.
    bool use_cutoff = false;
};

enum class Verdict {
    optimal,
    infeasible,
    time_limit,
    stalled,        ///< a solver failed, or the master gave the same integers again
    bounds_crossed  ///< a cut was not valid, so the problem is not convex and nothing is proven
};

struct LoopResult {
    Verdict verdict = Verdict::stalled;
    std::vector<double> point;  ///< the best found; empty if none beat the known cost
    double cost = infinity;
    double lower_bound = -infinity;  ///< -infinity if the bounds crossed
    std::vector<Iteration> iterations;
};

/// Outer approximation (Duran and Grossmann; Fletcher and Leyffer), with a fresh Cbc master in each iteration.
[[nodiscard]] LoopResult run_loop(Problem& problem, const LoopOptions& options);

}  // namespace entrepot::solver::oa
