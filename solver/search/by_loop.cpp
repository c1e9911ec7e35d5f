#include "solver/heuristic/planner.hpp"
#include "solver/master/network_problem.hpp"
#include "solver/oa/loop.hpp"
#include "solver/search/methods.hpp"

namespace entrepot::solver {

Ending search_by_loop(Workshop& shop, const Scope& whole, Record& record, const Deadline& deadline) {
    constexpr double most_columns = 2e6;  // about 2 GB
    if (formulation_size(shop.instance, whole) > most_columns) {
        return {StopReason::stalled, "the whole model is too large for --method oa; use --method auto"};
    }
    record.enter_phase("outer approximation");
    NetworkProblem problem(shop.instance, whole, typical_cost(shop, record), Engine::loop, record);
    const auto on_bound = [&](double bound) { record.raise_bound(bound * problem.money()); };
    const oa::LoopResult result =
        oa::run_loop(problem, {0.99 * record.gap(), deadline, {}, record.cost() / problem.money(), on_bound, true});
    switch (result.verdict) {
        case oa::Verdict::optimal:
            on_bound(result.lower_bound);
            return {StopReason::gap_reached};
        case oa::Verdict::infeasible:
            return {StopReason::infeasible};
        case oa::Verdict::time_limit:
            return {StopReason::time_limit};
        case oa::Verdict::bounds_crossed:
            return {StopReason::stalled, "the master's bound passed the cost of a plan, so it was not used"};
        case oa::Verdict::stalled:
            break;
    }
    return {StopReason::stalled, "Cbc failed, or gave the same answer again"};
}

}  // namespace entrepot::solver
