#include "etl/run/search.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "etl/alternatives/cost_alternatives.hpp"
#include "etl/results/kept_sites.hpp"
#include "etl/run/kept_sites_failure.hpp"
#include "model/input/problem.hpp"
#include "solver/explain/explain.hpp"

namespace entrepot::etl {
namespace {

using solver::StopReason;

constexpr double refit_share_of_time = 0.2;
constexpr double longest_refit_seconds = 30;
constexpr double longest_explanation_seconds = 30;
constexpr double widest_gap_to_stop_early = 0.005;

std::vector<CostedPlan> last_plans_today(const model::Horizon& horizon, const LastPlan& last, const RunControl& control,
                                         const TimeBudget& budget) {
    std::vector<CostedPlan> plans;
    const auto offer = [&](model::HorizonPlan plan) {
        CostedPlan costed(horizon, std::move(plan));
        if (costed.evaluation.keeps_rules()) plans.push_back(std::move(costed));
    };
    model::HorizonPlan unchanged = last.plan;
    for (std::size_t index = 0; index < unchanged.size() && !last.same_input; ++index) {
        model::Plan& plan = unchanged[index];
        plan.order_quantities = model::best_order_quantities(horizon.periods()[index].network, plan);
    }
    offer(std::move(unchanged));
    if (last.same_input) return plans;

    const double seconds = std::min(longest_refit_seconds, refit_share_of_time * budget.search_seconds(0));
    if (auto refitted = solver::refit(horizon, last.plan, seconds, control.stop)) offer(std::move(*refitted));
    return plans;
}

std::string why_it_stopped(const solver::HorizonOutcome& outcome) {
    const std::string detail = outcome.detail.empty() ? "" : " (" + outcome.detail + ")";
    switch (outcome.stop) {
        case StopReason::time_limit:
            return "the time limit came";
        case StopReason::interrupted:
            return "a signal came";
        case StopReason::refuted:
        case StopReason::crashed:
            return "the search broke down" + detail;
        default:
            return "the search could go no further" + detail;
    }
}

std::string plan_message(const Search& search, const RunRecord& run, double least_cost) {
    const solver::HorizonOutcome& outcome = search.outcome;
    std::string message = "proven within the gap asked for";
    if (run.status != RunStatus::optimal) {
        message =
            outcome.stop == StopReason::gap_reached && run.kept_plan
                ? "not within the gap asked for, because of --keep-margin"
            : outcome.stop == StopReason::unlikely_to_pay
                ? "stopped short of the gap, as more time was unlikely to pay (give --gap or --time-limit to go on)"
                : why_it_stopped(outcome) + " before the gap asked for was proven";
    }
    if (run.kept_sites_run_id) message += fmt::format(", on the sites of run {}", *run.kept_sites_run_id);
    if (search.has_earlier_bound && outcome.stop != StopReason::refuted) message += "; the bound is an earlier run's";
    if (!run.kept_plan) return message;
    message += fmt::format("; keeps the sites and assignments of run {}", run.start_run_id.value_or(0));
    const double saving = solver::relative_gap(run.total_cost.value_or(0), least_cost);
    if (saving <= 1e-9) return message;
    return message + ", as changing them saves " +
           (saving < 1e-4 ? "under 0.01%" : fmt::format("only {:.2f}%", 100 * saving));
}

/// The outcome of a search that need not begin, as the earlier bound proves the last plan.
std::optional<solver::HorizonOutcome> proven_already(const Search& search, const solver::Options& options) {
    if (search.last_plans.empty() || options.earlier_bound <= 0) return std::nullopt;
    const CostedPlan& last = search.last_plans.back();
    const double bound = options.earlier_bound;
    // A bound that the plan refutes is left to the search, which rings the alarm.
    if (solver::refutes(last.cost(), bound) ||
        !is_optimal(last.cost(), bound, {.gap = options.gap, .gap_money = options.gap_money}))
        return std::nullopt;
    const solver::Progress step{1, 0, "earlier run", std::min(bound, last.cost()), last.cost()};
    if (options.on_progress) options.on_progress(step);
    return solver::HorizonOutcome{{StopReason::gap_reached, last.cost(), step.lower_bound, "", {step}}, last.plan};
}

/// A bound that this raises past a plan's cost is caught by check_bound.
void take_earlier_bound(Search& search, double bound) {
    solver::HorizonOutcome& outcome = search.outcome;
    if (bound <= 0 || bound < outcome.lower_bound || outcome.stop == StopReason::refuted) return;
    outcome.lower_bound = bound;
    if (outcome.plan) solver::check_bound(outcome, outcome.cost);
    search.has_earlier_bound = true;
}

}  // namespace

std::optional<LastPlan> load_last_plan(db::Connection& connection, const RunRequest& request, const RunRecord& run,
                                       const model::Horizon& horizon) {
    if (request.options.cold_start) return std::nullopt;
    const db::Transaction snapshot(connection, db::Transaction::Mode::snapshot);
    std::optional<RunRecord> last;
    if (request.replay) {
        const db::Result rows = connection.query(
            "SELECT * FROM entrepot.runs WHERE run_id = (SELECT start_run_id FROM entrepot.runs WHERE run_id = $1)",
            {*request.replay});
        if (!rows.empty()) last = run_record(rows[0]);
    } else {
        last = find_current_run(connection, request.network, request.scenario);
    }
    if (!last) return std::nullopt;
    return LastPlan{last->run_id, last->input_fingerprint == run.input_fingerprint,
                    load_plan(connection, last->run_id, horizon)};
}

solver::Options solver_options(const RunOptions& options, const RunControl& control, double seconds) {
    solver::Options chosen;
    chosen.time_limit_seconds = seconds;
    chosen.gap = options.gap;
    chosen.gap_money = options.gap_money.value_or(0);
    chosen.threads = options.threads;
    chosen.memory_limit_mb = options.memory_limit_mb;
    chosen.method = options.method;
    chosen.stop = control.stop;
    if (options.stop_early) chosen.stop_early_within = std::min(widest_gap_to_stop_early, options.max_gap.value_or(1));
    return chosen;
}

Search search_for_plan(const model::Horizon& horizon, std::optional<LastPlan> last, double earlier_bound,
                       const model::HorizonPlan& kept_sites, const RunOptions& options, const RunControl& control,
                       const TimeBudget& budget, double seconds_for_alternatives) {
    Search search;
    if (last) search.last_plans = last_plans_today(horizon, *last, control, budget);
    if (!kept_sites.empty()) {
        std::erase_if(search.last_plans,
                      [&](const CostedPlan& costed) { return !is_on_sites(horizon, costed.plan, kept_sites); });
    }

    solver::Options chosen = solver_options(options, control, budget.search_seconds(0));
    // A run that stopped at a wider gap than it may publish would have worked for nothing.
    chosen.gap = std::min(chosen.gap, options.max_gap.value_or(1));
    chosen.on_progress = control.on_progress;
    solver::EarlierPlans earlier{.kept_sites = kept_sites};
    if (last) earlier.start = search.last_plans.empty() ? std::move(last->plan) : search.last_plans.back().plan;
    // Whoever asks for a cold start or the other method wants a search that earlier runs have no say in.
    if (!options.cold_start && options.method == solver::Method::automatic) chosen.earlier_bound = earlier_bound;
    if (auto proven = proven_already(search, chosen)) {
        search.outcome = std::move(*proven);
    } else if (seconds_for_alternatives > 0) {
        search.outcome =
            solve_before_alternatives(horizon, chosen, earlier, budget.search_seconds(seconds_for_alternatives));
    } else {
        search.outcome = solver::solve(horizon, chosen, earlier);
    }
    take_earlier_bound(search, earlier_bound);

    if (search.outcome.stop == StopReason::infeasible && search.last_plans.empty()) {
        const double seconds = std::min(longest_explanation_seconds, budget.search_seconds(0));
        search.problems =
            kept_sites.empty()
                ? solver::explain_infeasibility(horizon, seconds, control.stop)
                : explain_kept_sites(horizon, kept_sites, SolveBudget(solver_options(options, control, seconds)));
    } else if (search.outcome.stop == StopReason::crashed && search.outcome.plan) {
        search.breakdown = why_it_stopped(search.outcome) + "; its best plan and bound still hold";
        search.problems.push_back({.severity = model::Severity::warning, .message = search.breakdown});
    }
    return search;
}

void check_bound(Search& search, const HorizonAlternatives& alternatives) {
    for (const CostedPlan& last : search.last_plans) solver::check_bound(search.outcome, last.cost());
    for (const HorizonAlternative& alternative : alternatives.costed) {
        if (alternative.cost && alternative.evaluation.keeps_rules())
            solver::check_bound(search.outcome, *alternative.cost);
    }
    if (search.outcome.stop != StopReason::refuted) return;
    search.breakdown = search.outcome.detail;
    search.problems.push_back({.severity = model::Severity::warning, .message = search.breakdown});
}

void require_plan(const Search& search, const std::vector<model::Problem>& problems) {
    const StopReason stop = search.outcome.stop;
    if (stop == StopReason::infeasible) {
        if (search.last_plans.empty()) throw Error(model::summarise_errors(problems), ExitCode::infeasible);
        throw Error(
            "the search calls the network infeasible, yet the last plan keeps its rules. This is a fault in entrepot");
    }
    const bool limited = stop == StopReason::time_limit || stop == StopReason::interrupted;
    if (search.outcome.plan || (limited && !search.last_plans.empty())) return;
    throw Error(why_it_stopped(search.outcome) + " before any plan was found",
                limited ? ExitCode::no_plan : ExitCode::failed);
}

CostedPlan choose_plan(const model::Horizon& horizon, Search search, const RunOptions& options, RunRecord& run) {
    std::vector<CostedPlan> plans = std::move(search.last_plans);  // in order of preference
    const std::size_t last_plans = plans.size();
    if (search.outcome.plan) plans.emplace_back(horizon, std::move(*search.outcome.plan));

    double bound = search.outcome.lower_bound;
    double least_cost = model::unlimited;
    for (const CostedPlan& plan : plans) {
        bound = verified_bound(plan, bound);
        least_cost = std::min(least_cost, plan.cost());
    }
    std::size_t chosen = 0;
    while (chosen + 1 < plans.size() && !keeps_last_plan(plans[chosen].cost(), least_cost, bound, options)) ++chosen;

    const double cost = plans.at(chosen).cost();
    const double gap = solver::relative_gap(cost, bound);
    run.total_cost = cost;
    run.co2_tonnes = plans.at(chosen).evaluation.co2_tonnes;
    run.lower_bound = bound;
    run.gap = gap;
    run.kept_plan = chosen < last_plans;
    run.status = is_optimal(cost, bound, options) ? RunStatus::optimal : RunStatus::feasible;
    run.message = plan_message(search, run, least_cost);
    return std::move(plans[chosen]);
}

}  // namespace entrepot::etl
