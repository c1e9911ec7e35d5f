#include "solver/heuristic/heuristics.hpp"
#include "solver/master/network_problem.hpp"
#include "solver/oa/loop.hpp"
#include "solver/search/methods.hpp"

namespace entrepot::solver {

std::optional<Ending> too_large_for_loop(double columns) {
    constexpr double most_columns = 2e6;  // about 2 GB
    if (columns <= most_columns) return std::nullopt;
    return Ending{StopReason::stalled, "the whole model is too large for --method oa; use --method auto"};
}

Ending search_by_loop(SearchContext& context, const Scope& whole, Incumbent& incumbent, const Deadline& deadline) {
    if (const auto refusal = too_large_for_loop(formulation_size(context.instance, whole))) return *refusal;
    NetworkProblem problem(context.instance, whole, typical_cost(context, incumbent), Engine::loop, incumbent);
    return close_by_loop(problem, problem.money(), incumbent, deadline);
}

Ending close_by_loop(oa::Problem& problem, double money, Bounds& bounds, const Deadline& deadline) {
    bounds.enter_phase("outer approximation");
    const auto on_bound = [&](double bound) { bounds.raise_bound(bound * money); };
    const oa::LoopResult result =
        oa::run_loop(problem, {0.99 * bounds.gap(), deadline, {}, bounds.cost() / money, on_bound, true});
    switch (result.verdict) {
        case oa::Verdict::optimal:
            on_bound(result.lower_bound);
            return {StopReason::gap_reached};
        case oa::Verdict::infeasible:
            return {StopReason::infeasible};
        case oa::Verdict::time_limit:
            return {StopReason::time_limit};
        case oa::Verdict::bounds_crossed:
            bounds.raise_bound(model::unlimited);  // so that the bounds before it are dropped too
            return {StopReason::stalled};
        case oa::Verdict::stalled:
            break;
    }
    return {StopReason::stalled, "Cbc failed, or gave the same answer again"};
}

}  // namespace entrepot::solver
