#include "etl/run/validation.hpp"

#include <set>

#include "etl/db/locks.hpp"
#include "etl/db/problems.hpp"
#include "etl/input/extract.hpp"
#include "etl/input/period_checks.hpp"
#include "etl/input/period_doubts.hpp"
#include "etl/input/periods.hpp"
#include "etl/results/analysis.hpp"
#include "model/input/assemble.hpp"
#include "model/input/input_error.hpp"
#include "model/input/period_problems.hpp"
#include "solver/explain/explain.hpp"

namespace entrepot::etl {
namespace {

bool store_findings(db::Connection& connection, const std::string& network, const std::string& scenario,
                    const std::vector<model::Problem>& problems) {
    try {
        db::Transaction transaction(connection);
        lock_until_commit(connection, {"validate", network, scenario});
        connection.query("DELETE FROM entrepot.validation_problems WHERE network = $1 AND scenario = $2",
                         {network, scenario});
        copy_problems(connection, "entrepot.validation_problems", {{"network", network}, {"scenario", scenario}},
                      problems);
        transaction.commit();
        return true;
    } catch (const db::SqlError& error) {
        constexpr std::string_view read_only = "25006";
        if (error.state() != db::state::no_privilege && error.state() != read_only) throw;
        return false;
    }
}

ExitCode verdict_with(const std::vector<model::Problem>& conflicts, bool strict,
                      std::vector<model::Problem>& problems) {
    const bool is_refused = strict && model::count_doubts(problems) > 0;
    if (is_refused) model::make_doubts_errors(problems);
    append(problems, conflicts);
    if (is_refused) return ExitCode::invalid;
    return model::has_errors(problems) ? ExitCode::infeasible : ExitCode::success;
}

}  // namespace

void add_input_errors(const model::Input& input, std::vector<model::Problem>& problems) {
    std::set<std::string> said;
    bool orders_have_errors = false;
    for (const model::Problem& problem : problems) {
        said.insert(model::describe(problem));
        orders_have_errors =
            orders_have_errors || (problem.table == "orders" && problem.severity == model::Severity::error);
    }
    for (model::Problem& problem : model::validate(input)) {
        // The orders would have given it rows.
        if (orders_have_errors && problem.table == "demand" && input["demand"].empty()) continue;
        if (said.empty() || !said.contains(model::describe(problem))) problems.push_back(std::move(problem));
    }
    if (!model::has_errors(problems)) append(problems, check_periods(input));
}

ExitCode check_network(const model::Input& input, const model::Horizon& horizon, bool strict,
                       std::vector<model::Problem>& problems) {
    if (!horizon.has_periods()) {
        append(problems, model::doubts_about(input, horizon.base()));
        append(problems, check_baseline(input, horizon));
        return verdict_with(solver::quick_conflicts(horizon.base()), strict, problems);
    }
    model::PeriodProblems doubts;
    model::PeriodProblems conflicts;
    for (const model::Period& period : horizon.periods()) {
        // Not the period's own network, which has no one-off costs to doubt.
        const model::Input own = period_input(input, period.name);
        doubts.add(period.name, model::doubts_about(own, model::assemble(own)));
        conflicts.add(period.name, solver::quick_conflicts(period.network));
    }
    append(problems, doubtful_periods(input));
    append(problems, doubts.merged());
    append(problems, check_baseline(input, horizon));
    return verdict_with(conflicts.merged(), strict, problems);
}

Validation validate_network(db::Connection& connection, const InputSource& source, const std::string& scenario,
                            bool strict) {
    Validation validation;
    Extract extract;
    try {
        extract = extract_input(connection, source, scenario);
        validation.problems = std::move(extract.problems);
        add_input_errors(extract.input, validation.problems);
    } catch (const model::InputError& error) {
        validation.problems = error.problems();
    }
    if (model::has_errors(validation.problems)) {
        validation.exit_code = ExitCode::invalid;
    } else {
        validation.exit_code = check_network(extract.input, validation.horizon.emplace(assemble_horizon(extract.input)),
                                             strict, validation.problems);
    }
    validation.stored = store_findings(connection, source.network, scenario, validation.problems);
    return validation;
}

}  // namespace entrepot::etl
