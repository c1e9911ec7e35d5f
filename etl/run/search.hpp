#pragma once

#include "etl/alternatives/cost_alternatives.hpp"
#include "etl/run/budget.hpp"
#include "etl/run/verify.hpp"
#include "model/input/problem.hpp"

// The solve and verify stages: start from the last plan, search, and choose which of the two to publish.

namespace entrepot::etl {

/// The plan that a run starts from, matched to today's network.
struct LastPlan {
    RunId run_id = 0;
    bool same_input = false;
    model::HorizonPlan plan;
};

/// The current plan; for a replay, the one that the earlier run started from, if it is still stored.
[[nodiscard]] std::optional<LastPlan> load_last_plan(db::Connection& connection, const RunRequest& request,
                                                     const RunRecord& run, const model::Horizon& horizon);

struct Search {
    solver::HorizonOutcome outcome;
    /// The last plan as it is, then with its flows fitted to today's input: those of the two that keep today's rules.
    std::vector<CostedPlan> last_plans;
    std::vector<model::Problem> problems;  ///< why the network is infeasible, or that the search broke down
    std::string breakdown;                 ///< how the search broke down, if it did so after finding a plan
    bool has_earlier_bound = false;        ///< the search proved no more than an earlier run had
};

[[nodiscard]] solver::Options solver_options(const RunOptions& options, const RunControl& control, double seconds);

/// With kept sites, the bound and every plan are for those sites alone. The outcome's bound is at least the
/// earlier one, unless a plan refutes that.
[[nodiscard]] Search search_for_plan(const model::Horizon& horizon, std::optional<LastPlan> last, double earlier_bound,
                                     const model::HorizonPlan& kept_sites, const RunOptions& options,
                                     const RunControl& control, const TimeBudget& budget,
                                     double seconds_for_alternatives);

/// Holds the search's bound against the last plans, and against each alternative that keeps the rules. A bound that any
/// of them or the search's own plan refutes is dropped, and the search counts as having broken down.
void check_bound(Search& search, const HorizonAlternatives& alternatives);

/// Throws the Error that ends the run, unless there is a plan to verify.
/// The run's problems say why a network is infeasible.
void require_plan(const Search& search, const std::vector<model::Problem>& problems);

/// Verifies the plans and the bound, chooses the plan to publish, and sets the run's status, figures and message.
[[nodiscard]] CostedPlan choose_plan(const model::Horizon& horizon, Search search, const RunOptions& options,
                                     RunRecord& run);

}  // namespace entrepot::etl
