#include "etl/stress/run_case.hpp"

#include <fmt/core.h>

#include <set>

#include "etl/input/extract.hpp"
#include "etl/input/periods.hpp"
#include "etl/input/recorded.hpp"
#include "etl/results/kept_sites.hpp"
#include "etl/run/search.hpp"
#include "etl/run/session.hpp"
#include "etl/run/validation.hpp"
#include "model/input/like_problems.hpp"
#include "support/ticker.hpp"

namespace entrepot::etl {
namespace {

/// A case holds a lock of its own, so that it is never in the way of its scenario's runs.
RunRequest with_own_lock(RunRequest request, const StressCase& which) {
    request.network = which.network;
    request.scenario = fmt::format("stress test {}, case {}", which.stress_id, which.number);
    return request;
}

/// The warnings that may affect the plan, of those that a run of this input gives before its search.
std::vector<model::Problem> doubts_of(const Extract& extract, const model::Horizon& horizon) {
    std::vector<model::Problem> problems = extract.problems;
    // A conflict is what a case is there to measure, so the verdict is of no use.
    static_cast<void>(check_network(extract.input, horizon, false, problems));
    std::erase_if(problems, [](const model::Problem& problem) { return !problem.may_change_plan; });
    return problems;
}

std::string with_doubts(std::string note, const std::vector<model::Problem>& doubts) {
    for (const model::Problem& doubt : model::grouped_for_reading(doubts))
        note += fmt::format("{}Warning: {}.", note.empty() ? "" : " ", model::describe(doubt));
    return note;
}

class CaseRun {
public:
    CaseRun(db::Database& database, db::Connection connection, const StressCase& which, RunRequest request,
            const RunControl& control)
        : case_(which),
          request_(with_own_lock(std::move(request), which)),
          control_(control),
          session_(database, std::move(connection), request_, control.on_note),
          budget_(request_.options, control) {}

    std::optional<CaseResult> run() && {
        try {
            plan(extract());
        } catch (const Error& error) {
            const ExitCode code = exit_code_of(error);
            if (code != ExitCode::invalid && code != ExitCode::no_plan) throw;
            result_.status = code == ExitCode::invalid ? RunStatus::invalid : RunStatus::no_plan;
            result_.problems = model::problems_of(error);
            result_.note = result_.problems.empty() ? message_of(error) : model::summarise_errors(result_.problems);
        }
        // Half a search may overstate the shortage, and resume would take it for the answer.
        if (budget_.stop_requested() && result_.status != RunStatus::optimal && result_.status != RunStatus::invalid)
            return std::nullopt;
        result_.seconds = control_.clock.elapsed_seconds();
        session_.retrying([&](db::Connection& connection) { store_case_result(connection, case_, result_); });
        return std::move(result_);
    }

private:
    [[nodiscard]] bool must_stop() const { return budget_.stop_requested() || budget_.too_late_to_start(); }

    void read(const RunSession::Work& work) {
        try {
            session_.cancelling(work, [&] { return must_stop(); });
        } catch (const db::SqlError&) {
            if (!must_stop()) throw;
            throw Error("the time limit came while the input was read", ExitCode::no_plan);
        }
    }

    Extract extract() {
        Extract extract;
        read([&](db::Connection& connection) {
            extract = extract_input(connection, {case_.network, request_.source_schema}, case_.scenario);
        });
        add_input_errors(extract.input, extract.problems);
        if (model::has_errors(extract.problems)) throw model::InputError(std::move(extract.problems));
        result_.input_fingerprint = RecordedInput(extract.input, extract.history).fingerprint();
        result_.base_fingerprint =
            case_.scenario == base_scenario ? result_.input_fingerprint : extract.base_fingerprint;
        return extract;
    }

    /// None if the base is invalid, which its own case reports.
    std::vector<model::Problem> base_doubts() {
        try {
            Extract base;
            read([&](db::Connection& connection) {
                base = extract_input(connection, {case_.network, request_.source_schema}, base_scenario);
            });
            add_input_errors(base.input, base.problems);
            if (model::has_errors(base.problems)) return {};
            return doubts_of(base, assemble_horizon(base.input));
        } catch (const model::InputError&) {
            return {};
        }
    }

    /// The doubts that the base lacks. The base's case may not have run yet, so its input is read here.
    std::vector<model::Problem> own_doubts(const Extract& extract, const model::Horizon& horizon) {
        if (case_.scenario == base_scenario) return {};
        std::vector<model::Problem> doubts = doubts_of(extract, horizon);
        if (doubts.empty()) return doubts;
        std::set<std::string> shared;
        for (const model::Problem& doubt : base_doubts()) shared.insert(model::describe(doubt));
        std::erase_if(doubts, [&](const model::Problem& doubt) { return shared.contains(model::describe(doubt)); });
        return doubts;
    }

    /// A published plan for this very input, proven as closely as is asked, need not be found again.
    std::optional<MostServed> published_plan(db::Connection& connection, const model::Horizon& horizon) const {
        const auto run = find_current_run(connection, case_.network, case_.scenario);
        if (!case_.lost_site.empty() || !run || run->kept_sites_run_id ||
            run->input_fingerprint != result_.input_fingerprint)
            return std::nullopt;
        MostServed known{.plan = load_plan(connection, run->run_id, horizon)};
        known.evaluation = model::evaluate(horizon, known.plan);
        known.lower_bound = std::min(run->lower_bound.value_or(0), known.cost());
        if (!known.evaluation.keeps_rules() || !is_optimal(known.cost(), known.lower_bound, request_.options))
            return std::nullopt;
        return known;
    }

    /// The tested run's own flows are where the search starts.
    model::HorizonPlan sites_with_flows(db::Connection& connection, const model::Horizon& horizon) const {
        model::HorizonPlan sites = match_sites(sites_of_run(connection, case_.run_id), horizon);
        model::HorizonPlan plans = load_plan(connection, case_.run_id, horizon);
        for (std::size_t index = 0; index < plans.size(); ++index) {
            plans[index].open_sites = std::move(sites[index].open_sites);
            plans[index].sizes = std::move(sites[index].sizes);
        }
        return plans;
    }

    void plan(const Extract& extract) {
        model::Horizon horizon = assemble_horizon(extract.input);
        result_.problems = own_doubts(extract, horizon);
        model::HorizonPlan sites;
        std::optional<MostServed> known;
        read([&](db::Connection& connection) {
            sites = sites_with_flows(connection, horizon);
            known = published_plan(connection, horizon);
        });
        if (const auto lost = horizon.base().find_site(case_.lost_site)) horizon = with_lost_site(horizon, *lost);
        budget_.reserve_for_publishing(horizon.periods().size() * horizon.base().demands().size(), 0);

        const Ticker heartbeat = session_.heartbeat();
        const SolveBudget budget(solver_options(request_.options, control_, budget_.search_seconds(0)));
        result_.regret = plan_held_and_afresh(horizon, std::move(sites), std::move(known), budget);
        const auto& [held, afresh, is_comparable] = result_.regret;
        if (held.plan.empty()) throw Error(held.failure, ExitCode::no_plan);
        result_.status = held.was_cut_short || afresh.was_cut_short || afresh.plan.empty() ? RunStatus::feasible
                                                                                           : RunStatus::optimal;
        result_.note = with_doubts(describe(horizon, result_.regret), result_.problems);
        result_.horizon = std::move(horizon);
    }

    const StressCase& case_;
    const RunRequest request_;
    const RunControl& control_;
    RunSession session_;
    TimeBudget budget_;
    CaseResult result_;
};

}  // namespace

std::optional<CaseResult> run_stress_case(db::Database& database, db::Connection connection, const StressCase& which,
                                          RunRequest request, const RunControl& control) {
    return CaseRun(database, std::move(connection), which, std::move(request), control).run();
}

}  // namespace entrepot::etl
