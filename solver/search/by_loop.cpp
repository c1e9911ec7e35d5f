#include "solver/heuristic/heuristics.hpp"
#include "solver/master/network_problem.hpp"
#include "solver/oa/loop.hpp"
#include "solver/search/methods.hpp"

namespace entrepot::solver {

Ending search_by_loop(SearchContext& context, const Scope& whole, Incumbent& incumbent, const Deadline& deadline) {
    constexpr double most_columns = 2e6;  // about 2 GB
    if (formulation_size(context.instance, whole) > most_columns) {
        return {StopReason::stalled, "the whole model is too large for --method oa; use --method auto"};
    }
    incumbent.enter_phase("outer approximation");
    NetworkProblem problem(context.instance, whole, typical_cost(context, incumbent), Engine::loop, incumbent);
    const auto on_bound = [&](double bound) { incumbent.raise_bound(bound * problem.money()); };
    const oa::LoopResult result = oa::run_loop(
        problem, {0.99 * incumbent.gap(), deadline, {}, incumbent.cost() / problem.money(), on_bound, true});
    switch (result.verdict) {
        case oa::Verdict::optimal:
            on_bound(result.lower_bound);
            return {StopReason::gap_reached};
        case oa::Verdict::infeasible:
            return {StopReason::infeasible};
        case oa::Verdict::time_limit:
            return {StopReason::time_limit};
        case oa::Verdict::bounds_crossed:
            incumbent.raise_bound(model::unlimited);  // so that the bounds before it are dropped too
            return {StopReason::stalled};
        case oa::Verdict::stalled:
            break;
    }
    return {StopReason::stalled, "Cbc failed, or gave the same answer again"};
}

}  // namespace entrepot::solver
