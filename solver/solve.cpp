#include "solver/solve.hpp"

#include "solver/search/supervise.hpp"

namespace entrepot::solver {

Outcome solve(const model::Network& network, const Options& options) {
    const auto whole_search = [&](const Deadline& deadline, const Incumbent::Listener& listener) {
        return search(make_instance(network), options, deadline, listener);
    };
    return supervise(whole_search, options);
}

std::optional<model::Plan> refit(const model::Network& network, const model::Plan& earlier, double seconds,
                                 const std::atomic<bool>* stop) {
    const auto refit_search = [&](const Deadline&, const Incumbent::Listener& listener) {
        search_for_refit(network, earlier, listener);
        return Ending();
    };
    return supervise(refit_search, {.time_limit_seconds = seconds, .stop = stop}).plan;
}

}  // namespace entrepot::solver
