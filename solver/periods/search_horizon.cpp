#include "solver/periods/search_horizon.hpp"

#include "model/evaluator/evaluate_horizon.hpp"
#include "solver/periods/horizon_problem.hpp"
#include "solver/periods/narrowed_network.hpp"
#include "solver/periods/schedule_tree.hpp"

namespace entrepot::solver {
namespace {

Ending search_one_network(const model::Network& network, Options options, const EarlierPlans& earlier,
                          const Deadline& deadline, const Bounds::Listener& listener) {
    options.start = earlier.start.empty() ? std::nullopt : std::optional(earlier.start.front());
    if (earlier.kept_sites.empty()) return search(make_instance(network), options, deadline, listener);
    const NarrowedNetwork narrowed(network, earlier.kept_sites.front());
    Bounds::Listener widening = listener;
    widening.on_plan = [&](const model::HorizonPlan& plans, double cost) {
        listener.on_plan({narrowed.widened(plans.front())}, cost);
    };
    return search(make_instance(narrowed.network()), options, deadline, widening);
}

Ending search_whole_model(HorizonContext& context, const HorizonScope& whole, HorizonIncumbent& incumbent,
                          const Deadline& deadline) {
    double columns = 0;
    for (const int index : indexes(whole.periods))
        columns += formulation_size(context.periods()[index].instance, whole.periods[index]);
    if (const auto refusal = too_large_for_loop(columns)) return *refusal;
    HorizonProblem problem(context, whole, incumbent);
    return close_by_loop(problem, problem.money(), incumbent, deadline);
}

}  // namespace

Ending search(const model::Horizon& horizon, const Options& options, const EarlierPlans& earlier,
              const Deadline& deadline, const Bounds::Listener& listener) {
    if (!horizon.has_periods()) return search_one_network(horizon.base(), options, earlier, deadline, listener);
    Workers workers(thread_count(options));
    HorizonContext context(horizon, workers);
    const std::optional<HorizonScope> whole = scope_of(context, context.first_states(earlier.kept_sites));
    if (!whole) return {StopReason::infeasible};

    HorizonIncumbent incumbent(context, whole->sites, options, listener);
    PeriodSearches searches(context, options);
    PeriodsApart alone(context, searches, incumbent, whole->sites);
    HorizonHeuristics heuristics(context, searches, incumbent);
    incumbent.enter_phase("first plan");
    if (!earlier.start.empty()) heuristics.follow(whole->sites, earlier.start);
    heuristics.construct(alone);
    if (searches.any_refuted()) return {StopReason::refuted};
    if (alone.bound() == model::unlimited) return {StopReason::infeasible};
    incumbent.raise_bound(alone.bound());
    if (incumbent.proven()) return {StopReason::gap_reached};
    return options.method == Method::automatic ? search_schedules(context, *whole, searches, alone, incumbent, deadline)
                                               : search_whole_model(context, *whole, incumbent, deadline);
}

void search_for_refit(const model::Horizon& horizon, const model::HorizonPlan& earlier,
                      const Bounds::Listener& listener) {
    if (!horizon.has_periods()) return search_for_refit(horizon.base(), earlier.front(), listener);
    model::HorizonPlan plans;
    for (const int index : indexes(earlier)) {
        Bounds::Listener keeping = listener;
        keeping.on_plan = [&](const model::HorizonPlan& found, double) {
            plans.resize(index);
            plans.push_back(found.front());
        };
        keeping.on_bound = [](double) {};
        search_for_refit(horizon.periods()[index].network, earlier[index], keeping);
        if (std::ssize(plans) == index) return;
    }
    const model::HorizonEvaluation evaluation = model::evaluate(horizon, plans);
    if (evaluation.keeps_rules()) listener.on_plan(plans, evaluation.costs.total());
}

}  // namespace entrepot::solver
