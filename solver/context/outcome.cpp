#include "solver/context/outcome.hpp"

namespace entrepot::solver {

void check_bound(SearchResult& outcome, double cost) {
    if (outcome.stop != StopReason::infeasible && !refutes(cost, outcome.lower_bound)) return;
    outcome.stop = StopReason::refuted;
    outcome.detail = "the bound passed the cost of a checked plan, so it was dropped; this is a fault in entrepot";
    outcome.lower_bound = 0;
    for (Progress& step : outcome.history) step.lower_bound = 0;
}

}  // namespace entrepot::solver
