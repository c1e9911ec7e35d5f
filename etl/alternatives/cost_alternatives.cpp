#include "etl/alternatives/cost_alternatives.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "support/ticker.hpp"

namespace entrepot::etl {
namespace {

constexpr double baseline_time_share = 0.1;
constexpr double sequential_time_share = 0.4;
constexpr double most_baseline_seconds = 60;

/// A solver may end a little after its limit. The alternatives then get this much, which is within a run's tolerance.
constexpr double least_seconds = 0.5;

/// The plan is worth more than the comparison, so nothing that goes wrong here may lose it.
Alternative guarded(const std::string& name, const std::function<Alternative()>& cost) {
    try {
        return cost();
    } catch (const std::exception& fault) {
        return {.name = name, .note = fmt::format("Not costed: {}.", fault.what())};
    }
}

}  // namespace

std::vector<model::Problem> check_baseline(const model::Input& input, const model::Network& network) {
    if (input["baseline"].empty()) return {};
    Baseline baseline = read_baseline(input["baseline"], network);
    model::append(baseline.faults, baseline.doubts);
    return std::move(baseline.faults);
}

double seconds_for_alternatives(const model::Input& input, const AlternativeOptions& options) {
    const double time_limit_seconds = options.time_limit_seconds;
    if (!std::isfinite(time_limit_seconds)) return 0;
    const double baseline = std::min(baseline_time_share * time_limit_seconds, most_baseline_seconds);
    return (input["baseline"].empty() ? 0 : baseline) +
           (options.sequential ? sequential_time_share * time_limit_seconds : 0);
}

solver::Outcome solve_before_alternatives(const model::Network& network, solver::Options options, double seconds) {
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
    solver::Outcome outcome = solver::solve(network, options);
    if (outcome.stop == solver::StopReason::interrupted && !was_signalled())
        outcome.stop = solver::StopReason::time_limit;
    return outcome;
}

Alternatives cost_alternatives(const model::Input& input, const model::Network& network, double plan_cost,
                               const AlternativeOptions& options, solver::Options left) {
    Alternatives alternatives;
    left.time_limit_seconds = std::max(left.time_limit_seconds, least_seconds);
    const SolveBudget budget(left);
    bool has_been_warned = false;
    if (!input["baseline"].empty()) {
        solver::Options share =
            budget.take(options.sequential ? baseline_time_share / (baseline_time_share + sequential_time_share) : 1);
        share.time_limit_seconds = std::min(share.time_limit_seconds, most_baseline_seconds);
        alternatives.costed.push_back(guarded("baseline", [&] {
            const SolveBudget baseline_budget(share);
            const Baseline baseline = read_baseline(input["baseline"], network);
            has_been_warned = !baseline.faults.empty();
            alternatives.baseline_deliveries = baseline.today.deliveries;
            return cost_baseline(network, baseline, baseline_budget);
        }));
    }
    if (options.sequential) {
        alternatives.costed.push_back(
            guarded("sequential", [&] { return plan_sequentially(network, plan_cost, budget); }));
    }
    for (const Alternative& alternative : alternatives.costed) {
        if (alternative.cost || (has_been_warned && alternative.name == "baseline")) continue;
        alternatives.warnings.push_back({.severity = model::Severity::warning,
                                         .message = fmt::format("no saving against the {} plan is reported. {}",
                                                                alternative.name, alternative.note)});
    }
    return alternatives;
}

void take_cheaper_plan(solver::Outcome& search, Alternatives& alternatives) {
    if (search.stop == solver::StopReason::gap_reached) return;
    Alternative* cheapest = nullptr;
    for (Alternative& alternative : alternatives.costed) {
        const double cost = alternative.cost.value_or(model::unlimited);
        if (cost >= search.cost || !alternative.evaluation.keeps_rules()) continue;
        search.plan = alternative.plan;
        search.cost = cost;
        cheapest = &alternative;
    }
    if (cheapest != nullptr) cheapest->add_note("The search for a plan was cut short before it found a cheaper one.");
}

}  // namespace entrepot::etl
