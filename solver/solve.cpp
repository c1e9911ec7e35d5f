#include "solver/solve.hpp"

#include "solver/periods/search_horizon.hpp"
#include "solver/search/supervise.hpp"

namespace entrepot::solver {
namespace {

std::optional<model::Plan> only_plan(std::optional<model::HorizonPlan> plans) {
    if (!plans) return std::nullopt;
    return std::move(plans->front());
}

template <class Planned, class Earlier>
std::optional<model::HorizonPlan> supervise_refit(const Planned& planned, const Earlier& earlier, double seconds,
                                                  const std::atomic<bool>* stop) {
    const auto refit_search = [&](const Deadline&, const Bounds::Listener& listener) {
        search_for_refit(planned, earlier, listener);
        return Ending();
    };
    return supervise(refit_search, {.time_limit_seconds = seconds, .stop = stop}).plan;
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

std::optional<model::Plan> refit(const model::Network& network, const model::Plan& earlier, double seconds,
                                 const std::atomic<bool>* stop) {
    return only_plan(supervise_refit(network, earlier, seconds, stop));
}

std::optional<model::HorizonPlan> refit(const model::Horizon& horizon, const model::HorizonPlan& earlier,
                                        double seconds, const std::atomic<bool>* stop) {
    return supervise_refit(horizon, earlier, seconds, stop);
}

}  // namespace entrepot::solver
