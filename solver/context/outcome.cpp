#include "solver/context/outcome.hpp"

namespace entrepot::solver {

void drop_bound(SearchResult& outcome) {
    outcome.stop = StopReason::refuted;
    outcome.detail = "the bound passed the cost of a checked plan, so it was dropped; this is a fault in entrepot";
    outcome.lower_bound = 0;
    for (Progress& step : outcome.history) step.lower_bound = 0;
}

void check_bound(SearchResult& outcome, double cost) {
    if (outcome.stop == StopReason::infeasible || refutes(cost, outcome.lower_bound)) drop_bound(outcome);
}

}  // namespace entrepot::solver
