#pragma once

#include "solver/periods/horizon_incumbent.hpp"
#include "solver/periods/period_search.hpp"

namespace entrepot::solver {

/// Every period searched by itself, each free to choose among the sites that are not settled. A plan over the periods
/// is one such choice for each, so
///     the least one-off cost  +  Σ W × a period's bound  ≤  the cost of any plan that keeps to the states.
/// Once all sites are settled that is exact, and the effort grows only in step with the periods.
class PeriodsApart {
public:
    PeriodsApart(HorizonContext& context, PeriodSearches& searches, HorizonIncumbent& incumbent, SiteStates sites);

    /// By period.
    void raise_bounds(const std::vector<double>& bounds);
    /// Takes each search to so many steps, unless the bound reaches the incumbent's cost first.
    void step_all(int steps, const model::HorizonPlan& start = {});
    /// Takes one step in the period where most is still unknown.
    void step();

    [[nodiscard]] const SiteStates& sites() const { return sites_; }
    [[nodiscard]] double bound() const;
    /// The same sum with the costs of the periods' plans. The bound cannot pass it.
    [[nodiscard]] double cost() const;
    [[nodiscard]] bool has_ended() const;
    [[nodiscard]] const model::Plan& plan(int period) const { return parts_[period]->plan(); }
    /// The gate-year to settle next: one that some periods' plans have open and others not, or else any that is
    /// free. none if all are settled.
    [[nodiscard]] int question() const;
    [[nodiscard]] double bytes() const;

    /// Offers the periods' plans together, if they have changed and could be the best.
    void offer();

private:
    template <class Figure>
    [[nodiscard]] double weighted(Figure figure) const;

    HorizonContext& context_;
    PeriodSearches& searches_;
    HorizonIncumbent& incumbent_;
    SiteStates sites_;
    double one_off_;
    std::vector<std::shared_ptr<PeriodSearch>> parts_;
    double offered_cost_ = model::unlimited;
    double work_at_offer_ = -model::unlimited;
};

}  // namespace entrepot::solver
