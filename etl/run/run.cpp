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
#include "etl/run/budget.hpp"
#include "etl/run/drift.hpp"
#include "etl/run/earlier_bound.hpp"
#include "etl/run/journal.hpp"
#include "etl/run/publish.hpp"
#include "etl/run/search.hpp"
#include "etl/run/session.hpp"
#include "etl/run/validation.hpp"
#include "model/analysis/demand_totals.hpp"
#include "model/input/input_error.hpp"
#include "model/input/problem.hpp"
#include "support/ticker.hpp"

namespace entrepot::etl {
namespace {

constexpr std::chrono::milliseconds keep_alive_interval{5000};
constexpr std::chrono::milliseconds cancel_interval{50};
constexpr std::chrono::milliseconds opening_patience{1000};  // so that even a run with no time left gets its row

RunStatus status_for(ExitCode code) {
    switch (code) {
        case ExitCode::invalid:
            return RunStatus::invalid;
        case ExitCode::infeasible:
            return RunStatus::infeasible;
        case ExitCode::no_plan:
            return RunStatus::no_plan;
        default:
            return RunStatus::failed;
    }
}

// A limit meant for stray queries must not cost a plan that took an hour to find.
void limit_only_lock_waits(db::Transaction& transaction, double seconds) {
    db::Connection& connection = transaction.connection();
    connection.execute("SET LOCAL statement_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = 0");
    connection.query("SELECT set_config('lock_timeout', $1, true)", {std::llround(1000 * seconds)});
}

/// The published run that makes this one needless.
std::optional<RunRecord> unchanged_run(db::Connection& connection, const RunRequest& request,
                                       const std::string& fingerprint, const std::optional<KeptSites>& kept) {
    if (!request.options.if_changed) return std::nullopt;
    auto standing = find_current_run(connection, request.network, request.scenario);
    if (!standing || standing->input_fingerprint != fingerprint) return std::nullopt;
    const std::optional<KeptSites> kept_then = load_kept_sites(connection, standing->run_id);
    if (kept && kept_then ? kept->rows != kept_then->rows : kept || kept_then) return std::nullopt;
    if (lacks_policies(connection, standing->run_id)) return std::nullopt;
    // Otherwise a plan that was published without --strict would pass it from then on.
    if (request.options.strict && standing->flags.find(" --strict") == std::string::npos) return std::nullopt;
    if (!request.options.sequential) return standing;
    for (const Saving& saving : load_savings(connection, standing->run_id)) {
        if (saving.alternative == "sequential") return standing;
    }
    return std::nullopt;
}

std::optional<KeptSites> sites_to_keep(db::Connection& connection, const RunRequest& request) {
    if (request.options.keep_sites) return sites_of_run(connection, *request.options.keep_sites);
    return request.replay ? load_kept_sites(connection, *request.replay) : std::nullopt;
}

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
        : request_(request),
          control_(control),
          session_(database, std::move(first), request, control.on_note),
          budget_(request.options, control) {
        session_.once([&](db::Connection& connection) { open(connection); });
    }

    RunResult run() && {
        go_through_stages();
        // Not as a stage: a failure here must not be written into the row of the run that stands.
        if (result_.skipped) announce_run_id();
        return std::move(result_);
    }

private:
    void go_through_stages() {
        try {
            announce_run_id();
            const model::Input input = extract();
            if (result_.skipped) return;
            validate(input);
            const model::Horizon horizon = assemble(input);
            Search search = solve(input, horizon);
            HorizonAlternatives alternatives = compare_with_alternatives(input, horizon, search);
            const CostedPlan plan = verify(horizon, std::move(search));
            publish(input, horizon, plan, analyse(horizon, plan.plan, plan.evaluation, std::move(alternatives)));
        } catch (const std::exception& error) {
            end_without_plan(error);
        }
    }

    void open(db::Connection& connection) {
        const Ticker watchdog(opening_patience, [&] {
            if (must_stop()) connection.cancel();
        });
        try {
            kept_ = sites_to_keep(connection, request_);
            run_ = open_run(connection, request_, kept_);
        } catch (const db::SqlError& error) {
            if (error.state() != db::state::cancelled || !must_stop()) throw;
            throw Error("the run could not start in time: another session may hold a lock on entrepot.runs",
                        ExitCode::no_plan);
        }
    }

    void announce_run_id() {
        if (!control_.on_run_id) return;
        session_.retrying([&](db::Connection& connection) { control_.on_run_id(connection, run_.run_id); });
    }

    void enter(Stage stage) {
        time_stage();
        if (stage != Stage::extract && stage <= Stage::solve) require_time();
        stage_clock_ = Deadline();
        result_.stages.push_back({stage, 0});
        run_.stage = name(stage);
        session_.if_connected([&](db::Connection& connection) { note_stage(connection, run_.run_id, stage); });
        if (control_.on_stage) control_.on_stage(stage);
    }

    void time_stage() {
        if (result_.stages.empty()) return;
        StageTime& time = result_.stages.back();
        time.seconds = stage_clock_.elapsed_seconds();
        if (time.stage == Stage::solve) run_.solve_seconds = time.seconds;
    }

    [[nodiscard]] bool must_stop() const { return budget_.stop_requested() || budget_.too_late_to_start(); }

    void require_time() const {
        if (!must_stop()) return;
        throw Error(fmt::format("{} during {}, before any plan",
                                budget_.stop_requested() ? "stopped by a signal" : "the time limit came", run_.stage),
                    ExitCode::no_plan);
    }

    // Before the search there is nothing to lose, so a slow or blocked query gives way to the limit and to signals.
    void while_there_is_time(const RunSession::Work& work) {
        const auto watched = [&](db::Connection& connection) {
            const Ticker watchdog(cancel_interval, [&] {
                if (must_stop()) connection.cancel();
            });
            work(connection);
        };
        try {
            session_.retrying(watched, [&] { return must_stop(); });
        } catch (const db::SqlError&) {
            require_time();
            throw;
        }
    }

    model::Input extract() {
        enter(Stage::extract);
        Extract extract;
        while_there_is_time([&](db::Connection& connection) {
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
            while_there_is_time([&](db::Connection& connection) {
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
        while_there_is_time([&](db::Connection& connection) {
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
        enter(Stage::validate);
        add_input_errors(input, result_.problems);
        if (model::has_errors(result_.problems))
            throw Error(model::summarise_errors(result_.problems), ExitCode::invalid);
    }

    model::Horizon assemble(const model::Input& input) {
        enter(Stage::assemble);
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
        while_there_is_time([&](db::Connection& connection) {
            budget_.reserve_for_publishing(demands, recent_publish_seconds(connection, run_.network), policy_seconds);
        });
    }

    void guard_input(const model::Input& input) {
        if (request_.replay) return;
        std::vector<Movement> movements;
        std::optional<model::Problem> new_periods;
        while_there_is_time([&](db::Connection& connection) {
            current_ = find_current_run(connection, request_.network, request_.scenario);
            if (!current_) return;
            movements = input_movements(connection, *current_, run_, input);
            new_periods = warning_of_new_periods(connection, *current_, input);
        });
        if (new_periods) result_.problems.push_back(*new_periods);
        check_movements(movements, request_.options, result_.problems);
    }

    Search solve(const model::Input& input, const model::Horizon& horizon) {
        enter(Stage::solve);
        std::optional<LastPlan> last;
        double earlier_bound = 0;
        while_there_is_time([&](db::Connection& connection) {
            last = load_last_plan(connection, request_, run_, horizon);
            earlier_bound = load_earlier_bound(connection, request_, run_);
            note_earlier_bound(connection, run_.run_id, earlier_bound);
        });
        if (last && kept_ && !is_on_sites(horizon, last->plan, kept_by_period_)) last.reset();
        if (last) run_.start_run_id = last->run_id;

        const Ticker heartbeat(keep_alive_interval, [&] { session_.keep_alive(); });
        Search search =
            search_for_plan(horizon, std::move(last), earlier_bound, kept_by_period_, request_.options, control_,
                            budget_, seconds_for_alternatives(input, horizon, alternative_options()));
        if (!search.outcome.plan) note_findings(search);
        if (std::isfinite(search.outcome.lower_bound) && search.outcome.stop != solver::StopReason::infeasible) {
            run_.lower_bound = std::max(0.0, search.outcome.lower_bound);
        }
        require_plan(search);
        return search;
    }

    void note_findings(Search& search) {
        history_ = search.outcome.history;
        append(result_.problems, std::exchange(search.problems, {}));
        result_.breakdown = search.breakdown;
    }

    [[nodiscard]] AlternativeOptions alternative_options() const {
        return {request_.options.time_limit_seconds, request_.options.sequential, kept_.has_value()};
    }

    HorizonAlternatives compare_with_alternatives(const model::Input& input, const model::Horizon& horizon,
                                                  Search& search) {
        const Ticker heartbeat(keep_alive_interval, [&] { session_.keep_alive(); });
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
        enter(Stage::verify);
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
        const Ticker heartbeat(keep_alive_interval, [&] { session_.keep_alive(); });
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
        enter(Stage::publish);
        const std::vector<PlanPolicies> policies = work_out_policies(input, horizon, plan);
        summarise(horizon, plan, result_);
        result_.savings = savings_of(analysis);
        close([&](db::Transaction& transaction) {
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

    /// The run's last transaction. If the connection is lost at the commit, the next attempt finds what became of it.
    void close(const std::function<void(db::Transaction&)>& write_plan,
               const std::function<bool()>& give_up = nullptr) {
        const auto work = [&](db::Connection& connection) {
            db::Transaction transaction(connection);
            limit_only_lock_waits(transaction, std::max(1.0, request_.options.retry_seconds));
            const bool closed = is_closed(transaction, run_.run_id);
            if (!closed && write_plan) write_plan(transaction);
            time_stage();
            const RunRecord row =
                closed ? load_run(connection, run_.run_id) : close_run(transaction, result_, history_);
            transaction.commit();
            run_ = row;
        };
        session_.retrying(work, give_up);
    }

    void end_without_plan(const std::exception& error) {
        result_.exit_code = exit_code_of(error);
        run_.status = status_for(result_.exit_code);
        run_.message = message_of(error);
        run_.kept_plan = false;
        if (const auto found = model::problems_of(error); !found.empty()) {
            append(result_.problems, found);
            run_.message = model::summarise_errors(result_.problems);
        }
        if (!model::has_errors(result_.problems)) result_.problems.push_back({.message = run_.message});
        try {
            close(nullptr, [&] { return result_.exit_code == ExitCode::database_unreachable || must_stop(); });
            if (run_.has_plan()) result_.exit_code = ExitCode::success;  // a commit that was in doubt had gone through
        } catch (const std::exception& second) {
            if (control_.on_note) control_.on_note("the run's row could not be updated: " + message_of(second));
        }
    }

    const RunRequest& request_;
    const RunControl& control_;
    RunSession session_;
    TimeBudget budget_;
    RunResult result_;
    RunRecord& run_ = result_.record;
    std::optional<RunRecord> current_;  // the plan that stood when this run began
    std::optional<KeptSites> kept_;
    model::HorizonPlan kept_by_period_;  // empty if no sites are kept
    model::policy::History order_days_;
    std::vector<solver::Progress> history_;
    Deadline stage_clock_;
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
