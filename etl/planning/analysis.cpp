#include "etl/planning/analysis.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace entrepot::etl::planning {
namespace {

constexpr double baseline_time_share = 0.1;
constexpr double sequential_time_share = 0.4;
constexpr double most_baseline_seconds = 60;

/// A solver may end a little after its limit. The studies then get this much, which is within a run's tolerance.
constexpr double least_study_seconds = 0.5;

/// The plan is worth more than the comparison, so nothing that goes wrong here may lose it.
Alternative guarded(const std::string& name, const std::function<Alternative()>& study) {
    try {
        return study();
    } catch (const std::exception& fault) {
        return {.name = name, .note = fmt::format("Not costed: {}.", fault.what())};
    }
}

void add_alternatives(Analysis& analysis, const model::Input& input, const model::Network& network,
                      const RunOptions& options, solver::Options left) {
    left.time_limit_seconds = std::max(left.time_limit_seconds, least_study_seconds);
    const SolveBudget budget(left);
    bool has_been_warned = false;
    if (!input["baseline"].empty()) {
        solver::Options share =
            budget.take(options.sequential ? baseline_time_share / (baseline_time_share + sequential_time_share) : 1);
        share.time_limit_seconds = std::min(share.time_limit_seconds, most_baseline_seconds);
        analysis.alternatives.push_back(guarded("baseline", [&] {
            const SolveBudget baseline_budget(share);
            const Baseline baseline = read_baseline(input["baseline"], network);
            has_been_warned = !baseline.faults.empty();
            analysis.baseline_deliveries = baseline.today.deliveries;
            return cost_baseline(network, baseline, baseline_budget);
        }));
    }
    if (options.sequential) {
        analysis.alternatives.push_back(
            guarded("sequential", [&] { return plan_sequentially(network, analysis.plan_cost, budget); }));
    }
    for (const Alternative& alternative : analysis.alternatives) {
        if (alternative.cost || (has_been_warned && alternative.name == "baseline")) continue;
        analysis.warnings.push_back({.severity = model::Severity::warning,
                                     .message = fmt::format("no saving against the {} plan is reported. {}",
                                                            alternative.name, alternative.note)});
    }
}

}  // namespace

std::vector<model::Problem> check_baseline(const model::Input& input, const model::Network& network) {
    if (input["baseline"].empty()) return {};
    return read_baseline(input["baseline"], network).faults;
}

double seconds_for_studies(const model::Input& input, const RunOptions& options) {
    const double time_limit_seconds = options.time_limit_seconds;
    if (!std::isfinite(time_limit_seconds)) return 0;
    const double baseline = std::min(baseline_time_share * time_limit_seconds, most_baseline_seconds);
    return (input["baseline"].empty() ? 0 : baseline) +
           (options.sequential ? sequential_time_share * time_limit_seconds : 0);
}

Analysis analyse(const model::Input& input, const model::Network& network, const model::Plan& plan,
                 const model::Evaluation& evaluation, const RunOptions& options, const solver::Options& left) {
    const SolveBudget budget(left);
    const FlowTotals totals(network, plan, evaluation);
    Analysis analysis{evaluation.costs.total(), cost_to_serve(totals),  capacity_use(totals), source_volumes(totals),
                      mode_volumes(totals),     stock_profiles(totals), stock_feeds(totals)};
    add_alternatives(analysis, input, network, options, budget.take(1));
    return analysis;
}

std::vector<Saving> savings_of(const Analysis& analysis) {
    std::vector<Saving> savings;
    savings.reserve(analysis.alternatives.size());
    for (const Alternative& other : analysis.alternatives) {
        savings.push_back({other.name, other.cost, analysis.plan_cost, other.evaluation.violations.size(), other.note});
    }
    return savings;
}

}  // namespace entrepot::etl::planning
