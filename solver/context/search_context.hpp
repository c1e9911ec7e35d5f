#pragma once

#include "solver/context/multiplier_layout.hpp"
#include "support/workers.hpp"

namespace entrepot::solver {

/// Where the searches inside the decomposition give up and return their relaxation's bound.
struct StepLimits {
    int knapsack = 2000;
    int site_choice = 3000;
    int pooling = 2000;
};

/// What every part of the search works on.
struct SearchContext {
    const Instance& instance;
    const MultiplierLayout& layout;
    Workers& workers;
    StepLimits step_limits;
    double work = 0;  ///< effort so far, in about nanoseconds. Unlike time, it is the same on every run.
};

}  // namespace entrepot::solver
