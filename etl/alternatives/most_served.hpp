#pragma once

#include "etl/alternatives/remaining_decisions.hpp"
#include "model/evaluator/evaluate_horizon.hpp"

// Planning that never answers "infeasible". A shortage is demand that has no unserved_cost_per_unit, and goes unserved.
namespace entrepot::etl {

/// Money and units are a year's, weighted over the periods.
struct MostServed {
    model::HorizonPlan plan;  ///< empty if there is none
    std::string failure;      ///< why there is none
    /// Nothing is charged for a shortage, and it is no violation. The violations are the rules that were set aside.
    model::HorizonEvaluation evaluation;
    double lower_bound = 0;  ///< no plan that serves as much, with the same rules set aside, costs less
    double short_units = 0;
    double least_short_units = 0;  ///< no plan has a smaller shortage
    bool has_all_rules = true;     ///< none was set aside, and nothing is short
    bool was_cut_short = false;    ///< a search ended before it had proven the gap asked for
    /// The bound holds only if the same demands go short, since others may be left unserved at a price.
    bool bound_is_for_this_shortage = false;

    [[nodiscard]] double cost() const { return evaluation.costs.total(); }
};

/// The cheapest plan that keeps every rule, if there is one. Otherwise it sets aside those of the minimums, the
/// coverage and the CO2 limit that stand in the way of serving all demand. If that is not enough, it sets all three
/// aside, serves the most units that it can, and looks for the cheapest way to serve as many.
[[nodiscard]] MostServed serve_most(const model::Horizon& horizon, const solver::EarlierPlans& earlier,
                                    const SolveBudget& budget);

/// The same on the sites and sizes of a plan for each period, as far as the statuses allow. With the sites given, each
/// period is planned alone, and site counts and groups are only checked.
[[nodiscard]] MostServed serve_most_on(const model::Horizon& horizon, model::HorizonPlan sites,
                                       const SolveBudget& budget);

/// The units a year of a plan's shortage in one period.
[[nodiscard]] double short_units(const model::Network& network, const model::Plan& plan);

}  // namespace entrepot::etl
