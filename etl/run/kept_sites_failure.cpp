#include "etl/run/kept_sites_failure.hpp"

#include <fmt/core.h>

#include "etl/alternatives/most_served.hpp"
#include "model/analysis/demand_totals.hpp"
#include "solver/explain/explain.hpp"

namespace entrepot::etl {
namespace {

/// The limits that would have to change in one period, for these sites to serve it.
std::vector<model::Problem> limits_in_the_way(const model::Period& period, const model::Plan& plan,
                                              const SolveBudget& budget) {
    PartialPlan decided;
    decided.take_sites_of(plan);
    const model::Network network = remaining_network(period.network, decided, {.groups = 1});
    std::vector<model::Problem> problems = solver::quick_conflicts(network);
    const solver::Options options = budget.take(1);
    if (problems.empty()) problems = solver::explain_infeasibility(network, options.time_limit_seconds, options.stop);
    for (model::Problem& problem : problems) {
        // The input does not close such a site, so a change of its status would not help.
        const auto site = period.network.find_site(problem.key.substr(problem.key.find('=') + 1));
        if (problem.column == "status" && site && period.network.site(*site).status != model::SiteStatus::closed)
            problem = {.table = problem.table,
                       .key = problem.key,
                       .message = period.network.site(*site).code + " is needed too"};
        problem.message = fmt::format("on the kept sites{}, with all others closed: {}",
                                      period.name.empty() ? "" : " in " + period.name, problem.message);
    }
    return problems;
}

}  // namespace

std::vector<model::Problem> explain_kept_sites(const model::Horizon& horizon, const model::HorizonPlan& sites,
                                               const SolveBudget& budget) {
    solver::Options rough = budget.take(0.6);
    rough.gap = 0.01;
    const MostServed most = serve_most_on(horizon, sites, SolveBudget(rough));
    std::vector<model::Problem> problems{{.message = "the kept sites have no plan that keeps every rule"}};
    if (most.short_units > 0) {
        const double share = most.short_units / model::weighted(horizon, model::demand_per_year);
        problems.front().message = fmt::format("the kept sites leave about {:.3g}% of demand unserved", 100 * share);
    }
    problems.front().message += "; entrepot stress serves the most that they can, and says who goes short";
    for (const model::Violation& violation : most.evaluation.violations)
        problems.push_back({.message = "on the kept sites, " + violation.message});
    for (std::size_t index = 0; index < most.plan.size() && most.least_short_units > 0; ++index) {
        const model::Period& period = horizon.periods()[index];
        if (short_units(period.network, most.plan[index]) == 0) continue;
        append(problems, limits_in_the_way(period, most.plan[index], budget));
        break;
    }
    return problems;
}

}  // namespace entrepot::etl
