#include "etl/alternatives/cost_alternatives.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "etl/alternatives/likeliest.hpp"
#include "support/ticker.hpp"

namespace entrepot::etl {
namespace {

constexpr double baseline_time_share = 0.1;
constexpr double sequential_time_share = 0.4;
constexpr double likeliest_time_share = 0.1;
constexpr double most_baseline_seconds = 60;

/// Planning for the likeliest period gets as long as the run's own search took, or this if that was quicker.
constexpr double least_likeliest_seconds = 5;

/// A solver may end a little after its limit. The alternatives then get this much, which is within a run's tolerance.
constexpr double least_seconds = 0.5;

/// The plan is worth more than the comparison, so nothing that goes wrong here may lose it.
HorizonAlternative guarded(const std::string& name, const std::function<HorizonAlternative()>& cost) {
    try {
        return cost();
    } catch (const std::exception& fault) {
        return not_costed(name, fault.what());
    }
}

/// The shares of a run's time limit.
struct TimeShares {
    TimeShares(const model::Input& input, const model::Horizon& horizon, const AlternativeOptions& options)
        : baseline(input["baseline"].empty() ? 0 : baseline_time_share),
          likeliest(has_likeliest(horizon) && !options.keeps_sites ? likeliest_time_share : 0),
          sequential(options.sequential && !options.keeps_sites ? sequential_time_share : 0) {}

    double baseline;
    double likeliest;
    double sequential;
};

SolveBudget part_of(const SolveBudget& budget, double share, double most_seconds) {
    solver::Options options = budget.take(share);
    options.time_limit_seconds = std::min(options.time_limit_seconds, most_seconds);
    return SolveBudget(options);
}

void warn_if_not_costed(HorizonAlternatives& alternatives) {
    const HorizonAlternative& last = alternatives.costed.back();
    if (last.cost) return;
    alternatives.warnings.push_back(
        {.severity = model::Severity::warning,
         .message = fmt::format("no saving against the {} plan is reported. {}", last.name, last.note)});
}

void add_baseline(const model::Table& table, const model::Horizon& horizon, const SolveBudget& budget,
                  HorizonAlternatives& alternatives) {
    bool has_been_warned = false;
    alternatives.costed.push_back(guarded("baseline", [&] {
        const std::vector<Baseline> baselines = read_baseline(table, horizon);
        has_been_warned = !baselines.front().faults.empty();
        for (std::size_t period = 0; period < baselines.size(); ++period)
            alternatives.baseline_deliveries[period] = baselines[period].today.deliveries;
        return cost_baseline(horizon, baselines, budget);
    }));
    if (!has_been_warned) warn_if_not_costed(alternatives);
}

}  // namespace

std::vector<model::Problem> check_baseline(const model::Input& input, const model::Horizon& horizon) {
    if (input["baseline"].empty()) return {};
    Baseline baseline = std::move(read_baseline(input["baseline"], horizon).front());
    model::append(baseline.faults, baseline.doubts);
    return std::move(baseline.faults);
}

double seconds_for_alternatives(const model::Input& input, const model::Horizon& horizon,
                                const AlternativeOptions& options) {
    const double limit = options.time_limit_seconds;
    if (!std::isfinite(limit)) return 0;
    const TimeShares shares(input, horizon, options);
    return std::min(shares.baseline * limit, most_baseline_seconds) + (shares.likeliest + shares.sequential) * limit;
}

solver::HorizonOutcome solve_before_alternatives(const model::Horizon& horizon, solver::Options options,
                                                 const solver::EarlierPlans& earlier, double seconds) {
    const Deadline share(seconds);
    std::atomic<bool> has_plan = false;
    options.on_progress = [&has_plan, report = options.on_progress](const solver::Progress& progress) {
        if (progress.best_cost) has_plan = true;
        if (report) report(progress);
    };
    const auto was_signalled = [signal = options.stop] { return signal != nullptr && signal->load(); };
    std::atomic<bool> stop = was_signalled();
    options.stop = &stop;
    std::atomic<bool> is_watching = false;
    const Ticker watch(std::chrono::milliseconds(10), [&] {
        stop = was_signalled() || (has_plan && share.passed());
        if (!is_watching.exchange(true)) is_watching.notify_one();
    });
    // The solver forks. Under AddressSanitizer, a thread that is still starting then leaves the allocator locked.
    is_watching.wait(false);
    solver::HorizonOutcome outcome = solver::solve(horizon, options, earlier);
    if (outcome.stop == solver::StopReason::interrupted && !was_signalled())
        outcome.stop = solver::StopReason::time_limit;
    return outcome;
}

HorizonAlternatives cost_alternatives(const model::Input& input, const model::Horizon& horizon,
                                      const solver::HorizonOutcome& search, const AlternativeOptions& options,
                                      solver::Options left) {
    HorizonAlternatives alternatives;
    alternatives.baseline_deliveries.resize(horizon.periods().size());
    left.time_limit_seconds = std::max(left.time_limit_seconds, least_seconds);
    const SolveBudget budget(left);
    const auto [baseline, likeliest, sequential] = TimeShares(input, horizon, options);
    if (baseline > 0) {
        add_baseline(input["baseline"], horizon,
                     part_of(budget, baseline / (baseline + likeliest + sequential), most_baseline_seconds),
                     alternatives);
    }
    if (likeliest > 0) {
        const double searched_seconds = search.history.empty() ? 0 : search.history.back().seconds;
        const SolveBudget part =
            part_of(budget, likeliest / (likeliest + sequential), std::max(searched_seconds, least_likeliest_seconds));
        // With no cost it still has an answer, or was not asked for, so there is no warning.
        alternatives.costed.push_back(
            guarded("likeliest", [&] { return plan_for_likeliest(horizon, input["periods"], search, part); }));
    }
    if (sequential > 0) {
        alternatives.costed.push_back(
            guarded("sequential", [&] { return plan_sequentially(horizon, search.cost, budget); }));
        warn_if_not_costed(alternatives);
    }
    return alternatives;
}

void take_cheaper_plan(solver::HorizonOutcome& search, HorizonAlternatives& alternatives) {
    if (search.stop == solver::StopReason::gap_reached) return;
    HorizonAlternative* cheapest = nullptr;
    for (HorizonAlternative& alternative : alternatives.costed) {
        const double cost = alternative.cost.value_or(model::unlimited);
        if (cost >= search.cost || !alternative.evaluation.keeps_rules()) continue;
        search.plan = alternative.plan;
        search.cost = cost;
        cheapest = &alternative;
    }
    if (cheapest != nullptr) cheapest->add_note("The search for a plan was cut short before it found a cheaper one.");
}

}  // namespace entrepot::etl
