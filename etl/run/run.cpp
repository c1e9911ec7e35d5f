#include "etl/run/run.hpp"

#include <fmt/core.h>

#include <array>
#include <utility>

#include "etl/db/schema.hpp"
#include "etl/input/extract.hpp"
#include "etl/input/periods.hpp"
#include "etl/places/stored_places.hpp"
#include "etl/results/analysis.hpp"
#include "etl/results/policies.hpp"
#include "etl/run/drift.hpp"
#include "etl/run/earlier_bound.hpp"
#include "etl/run/journal.hpp"
#include "etl/run/live_run.hpp"
#include "etl/run/publish.hpp"
#include "etl/run/search.hpp"
#include "etl/run/unchanged_run.hpp"
#include "etl/run/validation.hpp"
#include "model/analysis/demand_totals.hpp"
#include "model/input/problem.hpp"
#include "support/ticker.hpp"

namespace entrepot::etl {
namespace {

Extract replayed_input(db::Connection& connection, RunId run_id) {
    const RunRecord earlier = load_run(connection, run_id);
    return {load_recorded_input(connection, earlier.input_fingerprint),
            {},
            earlier.base_fingerprint,
            load_recorded_history(connection, earlier.input_fingerprint),
            places::load_places(connection, run_id)};
}

void summarise(const model::Horizon& horizon, const CostedPlan& plan, RunResult& result) {
    result.costs = plan.evaluation.costs;
    result.one_off_cost = plan.evaluation.one_off_cost;
    result.open_sites = open_sites(horizon, plan.plan);
    result.schedule = schedule(horizon, plan.plan, plan.evaluation);
    result.periods = period_totals(horizon, plan.plan, plan.evaluation);
    for (const PeriodTotals& period : result.periods) result.unserved_units += period.weight * period.unserved_units;
    if (!horizon.has_periods()) result.periods.clear();
}

/// One run, stage by stage. A stage ends the run early by throwing an Error, whose exit code gives the run's status.
class Pipeline {
public:
    Pipeline(db::Database& database, db::Connection first, const RunRequest& request, const RunControl& control)
        : request_(request), control_(control), live_(database, std::move(first), request, control) {}

    RunResult run() && {
        go_through_stages();
        // Not as a stage: a failure here must not be written into the row of the run that stands.
        if (result_.skipped) live_.announce_run_id();
        return std::move(result_);
    }

private:
    void go_through_stages() {
        try {
            live_.announce_run_id();
            const model::Input input = extract();
            if (result_.skipped) return;
            validate(input);
            const model::Horizon horizon = assemble(input);
            Search search = solve(input, horizon);
            HorizonAlternatives alternatives = compare_with_alternatives(input, horizon, search);
            const CostedPlan plan = verify(horizon, std::move(search));
            publish(input, horizon, plan, analyse(horizon, plan.plan, plan.evaluation, std::move(alternatives)));
        } catch (const std::exception& error) {
            live_.end_without_plan(error);
        }
    }

    model::Input extract() {
        live_.enter(Stage::extract);
        Extract extract;
        live_.while_there_is_time([&](db::Connection& connection) {
            extract = request_.replay
                          ? replayed_input(connection, *request_.replay)
                          : extract_input(connection, {request_.network, request_.source_schema}, request_.scenario);
            if (const auto kept_run = request_.options.keep_sites)
                append(extract.problems, doubt_other_network(connection, *kept_run, request_.network));
        });
        result_.problems = std::move(extract.problems);
        run_.base_fingerprint = extract.base_fingerprint;
        if (!model::has_errors(result_.problems)) record(RecordedInput(extract.input, extract.history));
        if (!result_.skipped) {
            live_.while_there_is_time([&](db::Connection& connection) {
                places::store_places(connection, run_.run_id, extract.input["sites"], extract.placing);
            });
        }
        order_days_ = std::move(extract.history);
        return std::move(extract.input);
    }

    void record(const RecordedInput& input) {
        run_.input_fingerprint = input.fingerprint();
        if (!request_.replay && request_.scenario == base_scenario) run_.base_fingerprint = input.fingerprint();
        const bool may_skip = !request_.options.strict || model::count_doubts(result_.problems) == 0;
        live_.while_there_is_time([&](db::Connection& connection) {
            if (const auto standing = unchanged_run(connection, request_, input.fingerprint(), kept_);
                standing && may_skip) {
                skip_run(connection, run_, standing->run_id);
                result_ = {.record = *standing, .skipped = true};
            } else {
                note_input(connection, run_, input);
            }
        });
    }

    void validate(const model::Input& input) {
        live_.enter(Stage::validate);
        add_input_errors(input, result_.problems);
        if (model::has_errors(result_.problems))
            throw Error(model::summarise_errors(result_.problems), ExitCode::invalid);
    }

    model::Horizon assemble(const model::Input& input) {
        live_.enter(Stage::assemble);
        model::Horizon horizon = assemble_horizon(input);
        if (kept_) {
            kept_by_period_ = match_sites(*kept_, horizon);
            append(result_.problems, overruled_sites(*kept_, horizon));
        }
        const ExitCode verdict = check_network(input, horizon, request_.options.strict, result_.problems);
        if (verdict != ExitCode::success) throw Error(model::summarise_errors(result_.problems), verdict);
        run_.demand_per_year = model::weighted(horizon, model::demand_per_year);
        run_.unavoidable_cost = model::weighted(horizon, model::unavoidable_cost);
        guard_input(input);
        reserve_for_publishing(horizon);
        return horizon;
    }

    void reserve_for_publishing(const model::Horizon& horizon) {
        std::size_t demands = 0;
        double policy_seconds = 0;
        for (const model::Period& period : horizon.periods()) {
            demands += period.network.demands().size();
            policy_seconds += seconds_for_policies(period.network, order_days_);
        }
        live_.while_there_is_time([&](db::Connection& connection) {
            budget_.reserve_for_publishing(demands, recent_publish_seconds(connection, run_.network), policy_seconds);
        });
    }

    void guard_input(const model::Input& input) {
        if (request_.replay) return;
        std::vector<Movement> movements;
        std::optional<model::Problem> new_periods;
        live_.while_there_is_time([&](db::Connection& connection) {
            current_ = find_current_run(connection, request_.network, request_.scenario);
            if (!current_) return;
            movements = input_movements(connection, *current_, run_, input);
            new_periods = warning_of_new_periods(connection, *current_, input);
        });
        if (new_periods) result_.problems.push_back(*new_periods);
        check_movements(movements, request_.options, result_.problems);
    }

    Search solve(const model::Input& input, const model::Horizon& horizon) {
        live_.enter(Stage::solve);
        std::optional<LastPlan> last;
        double earlier_bound = 0;
        live_.while_there_is_time([&](db::Connection& connection) {
            last = load_last_plan(connection, request_, run_, horizon);
            earlier_bound = load_earlier_bound(connection, request_, run_);
            note_earlier_bound(connection, run_.run_id, earlier_bound);
        });
        if (last && kept_ && !is_on_sites(horizon, last->plan, kept_by_period_)) last.reset();
        if (last) run_.start_run_id = last->run_id;

        const Ticker heartbeat = live_.heartbeat();
        Search search =
            search_for_plan(horizon, std::move(last), earlier_bound, kept_by_period_, request_.options, control_,
                            budget_, seconds_for_alternatives(input, horizon, alternative_options()));
        if (!search.outcome.plan) note_findings(search);
        if (std::isfinite(search.outcome.lower_bound) && search.outcome.stop != solver::StopReason::infeasible) {
            run_.lower_bound = std::max(0.0, search.outcome.lower_bound);
        }
        require_plan(search, result_.problems);
        return search;
    }

    void note_findings(Search& search) {
        live_.note_progress(search.outcome.history);
        append(result_.problems, std::exchange(search.problems, {}));
        result_.breakdown = search.breakdown;
    }

    [[nodiscard]] AlternativeOptions alternative_options() const {
        return {request_.options.time_limit_seconds, request_.options.sequential, kept_.has_value()};
    }

    HorizonAlternatives compare_with_alternatives(const model::Input& input, const model::Horizon& horizon,
                                                  Search& search) {
        const Ticker heartbeat = live_.heartbeat();
        HorizonAlternatives alternatives =
            cost_alternatives(input, horizon, search.outcome, alternative_options(),
                              solver_options(request_.options, control_, budget_.search_seconds(0)));
        append(result_.problems, alternatives.warnings);
        // On other sites than the kept ones, an alternative may well cost less than the bound.
        check_bound(search, kept_ ? HorizonAlternatives() : alternatives);
        note_findings(search);
        if (!kept_) take_cheaper_plan(search.outcome, alternatives);
        return alternatives;
    }

    CostedPlan verify(const model::Horizon& horizon, Search search) {
        live_.enter(Stage::verify);
        run_.lower_bound.reset();  // until it is checked
        CostedPlan plan = choose_plan(horizon, std::move(search), request_.options, run_);
        const std::optional<double>& max_gap = request_.options.max_gap;
        if (max_gap && run_.gap > *max_gap) {
            throw Error(fmt::format("the plan's gap, {:.3g}, is wider than --max-gap {:g}, so it was not published",
                                    run_.gap.value_or(1), *max_gap),
                        ExitCode::no_plan);
        }
        if (current_) check_movements({cost_movement(*current_, run_)}, request_.options, result_.problems);
        return plan;
    }

    std::vector<PlanPolicies> work_out_policies(const model::Input& input, const model::Horizon& horizon,
                                                const CostedPlan& plan) {
        const Ticker heartbeat = live_.heartbeat();
        std::vector<PlanPolicies> policies;
        for (std::size_t index = 0; index < plan.plan.size(); ++index) {
            const model::Period& period = horizon.periods()[index];
            policies.emplace_back(period, plan.plan[index], plan.evaluation.periods[index],
                                  period_history(input, order_days_, period.name), request_.options.threads);
            append(result_.problems, policies.back().warnings());
            result_.policies.add_period(policies.back().totals(), period.weight);
        }
        return policies;
    }

    void publish(const model::Input& input, const model::Horizon& horizon, const CostedPlan& plan,
                 const Analysis& analysis) {
        live_.enter(Stage::publish);
        const std::vector<PlanPolicies> policies = work_out_policies(input, horizon, plan);
        summarise(horizon, plan, result_);
        result_.savings = savings_of(analysis);
        live_.close([&](db::Transaction& transaction) {
            const auto current = find_current_run(transaction.connection(), request_.network, request_.scenario);
            if (current && current->run_id > run_.run_id) {
                throw Error(fmt::format(
                    "run {} started later and published first, so this run's plan was not published", current->run_id));
            }
            copy_plan(transaction, run_.run_id, input, horizon, plan);
            for (const PlanPolicies& period : policies) period.publish(transaction.connection(), run_.run_id);
            publish_analysis(transaction.connection(), run_.run_id, horizon, analysis);
        });
    }

    const RunRequest& request_;
    const RunControl& control_;
    LiveRun live_;
    TimeBudget& budget_ = live_.budget();
    RunResult& result_ = live_.result();
    RunRecord& run_ = result_.record;
    const std::optional<KeptSites>& kept_ = live_.kept_sites();
    std::optional<RunRecord> current_;   // the plan that stood when this run began
    model::HorizonPlan kept_by_period_;  // empty if no sites are kept
    model::policy::History order_days_;
};

}  // namespace

std::string_view name(Stage stage) {
    constexpr std::array<std::string_view, 6> names{"extract", "validate", "assemble", "solve", "verify", "publish"};
    return names.at(static_cast<std::size_t>(stage));
}

RunResult run(db::Database& database, const RunRequest& request, const RunControl& control) {
    return run(database, open_schema(database), request, control);
}

RunResult run(db::Database& database, db::Connection connection, const RunRequest& request, const RunControl& control) {
    return Pipeline(database, std::move(connection), request, control).run();
}

}  // namespace entrepot::etl
