#include "solver/solve.hpp"

#include "solver/periods/search_horizon.hpp"
#include "solver/search/supervise.hpp"

namespace entrepot::solver {
namespace {

std::optional<model::Plan> only_plan(std::optional<model::HorizonPlan> plans) {
    if (!plans) return std::nullopt;
    return std::move(plans->front());
}

}  // namespace

Outcome solve(const model::Network& network, const Options& options) {
    const auto whole_search = [&](const Deadline& deadline, const Bounds::Listener& listener) {
        return search(make_instance(network), options, deadline, listener);
    };
    HorizonOutcome outcome = supervise(whole_search, options);
    return {static_cast<const SearchResult&>(outcome), only_plan(std::move(outcome.plan))};
}

HorizonOutcome solve(const model::Horizon& horizon, const Options& options, const EarlierPlans& earlier) {
    const auto whole_search = [&](const Deadline& deadline, const Bounds::Listener& listener) {
        return search(horizon, options, earlier, deadline, listener);
    };
    return supervise(whole_search, options);
}

std::optional<model::HorizonPlan> refit(const model::Horizon& horizon, const model::HorizonPlan& earlier,
                                        double seconds, const std::atomic<bool>* stop) {
    const auto refit_search = [&](const Deadline&, const Bounds::Listener& listener) {
        search_for_refit(horizon, earlier, listener);
        return Ending();
    };
    return supervise(refit_search, {.time_limit_seconds = seconds, .stop = stop}).plan;
}

}  // namespace entrepot::solver
