#pragma once

#include "solver/context/bounds.hpp"
#include "solver/periods/horizon_context.hpp"

namespace entrepot::solver {

/// The best plan and the best bound over all periods. Nothing becomes the best plan without passing the evaluator.
class HorizonIncumbent : public Bounds {
public:
    /// Every plan must keep to the states.
    HorizonIncumbent(HorizonContext& context, SiteStates states, const Options& options, Listener listener);

    /// The plans need not agree on their sites: each period is given all that any needs. Returns the true cost of
    /// that, or nothing if it breaks a rule.
    std::optional<double> offer(model::HorizonPlan plans);
    /// Passes on the bound of a part of the search only if the best plan refutes it. Other parts would hide it.
    void check_bound(const SiteStates& part, double bound);

    /// Of the best plan. Empty while there is none.
    [[nodiscard]] const SiteStates& best_sites() const { return best_sites_; }
    /// Of one offer, in about nanoseconds.
    [[nodiscard]] double offer_work() const { return offer_work_; }

private:
    std::optional<double> cost_at(const SiteStates& sites, model::HorizonPlan& plans);
    void close_idle_sites(model::HorizonPlan& plans, double& cost);

    HorizonContext& context_;
    SiteStates allowed_;
    SiteStates best_sites_;
    double offer_work_ = 0;
};

}  // namespace entrepot::solver
