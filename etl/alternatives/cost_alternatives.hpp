#pragma once

#include "etl/alternatives/alternative.hpp"
#include "model/input/problem.hpp"

namespace entrepot::etl {

struct AlternativeOptions {
    double time_limit_seconds = model::unlimited;  ///< of the whole run
    bool sequential = false;                       ///< also plan sites first and stock afterwards
    bool keeps_sites = false;  ///< the run chooses no sites, so other ways of choosing them are no comparison
};

/// The alternatives that a run costs beside its own plan.
struct HorizonAlternatives {
    std::vector<HorizonAlternative> costed;
    std::vector<std::vector<model::Flow>> baseline_deliveries;  ///< a list for every period
    std::vector<model::Problem> warnings;
};

/// Warnings about rows that keep the baseline from being costed. They never stop a run.
[[nodiscard]] std::vector<model::Problem> check_baseline(const model::Input& input, const model::Horizon& horizon);

/// How much of a run's time limit to keep for the alternatives.
[[nodiscard]] double seconds_for_alternatives(const model::Input& input, const model::Horizon& horizon,
                                              const AlternativeOptions& options);

/// Searches for so many seconds, to leave time for the alternatives. If it has no plan by then it goes on until it has
/// one, within the options' limit: a comparison must not cost a run its plan.
[[nodiscard]] solver::HorizonOutcome solve_before_alternatives(const model::Horizon& horizon, solver::Options options,
                                                               const solver::EarlierPlans& earlier, double seconds);

/// Costs the alternatives to a search's plan, in the time that is left of the run. One that cannot be costed gives a
/// warning, not an exception.
[[nodiscard]] HorizonAlternatives cost_alternatives(const model::Input& input, const model::Horizon& horizon,
                                                    const solver::HorizonOutcome& search,
                                                    const AlternativeOptions& options, solver::Options left);

/// If a search was cut short, and an alternative keeps the rules and costs less, makes that the search's plan.
void take_cheaper_plan(solver::HorizonOutcome& search, HorizonAlternatives& alternatives);

}  // namespace entrepot::etl
