#pragma once

#include "solver/periods/horizon_ascent.hpp"
#include "solver/periods/periods_apart.hpp"

namespace entrepot::solver {

/// Finds schedules for the sites, and has the periods planned on them. It never gives a bound.
class HorizonHeuristics {
public:
    HorizonHeuristics(HorizonContext& context, PeriodSearches& searches, HorizonIncumbent& incumbent)
        : context_(context), searches_(searches), incumbent_(incumbent) {}

    /// Starts from the sites and assignments of earlier plans.
    void follow(const SiteStates& allowed, const model::HorizonPlan& earlier);
    /// Tries the sites that the periods would choose each for itself, all together and then some periods' for all.
    void construct(PeriodsApart& alone);
    /// Rounds a fractional plan to schedules, and takes so many steps in each period on them.
    void round(const SiteStates& sites, const HorizonAscent& ascent, int steps);
    /// Settles the likeliest sites, ascends, and so on until none is in doubt. Then it rounds.
    void dive(SiteStates sites, HorizonAscent ascent);
    /// Searches the periods further on the best plan's sites. False if no more is to be had there.
    bool improve();

private:
    std::optional<HorizonScope> settle_all(const SiteStates& sites, const std::vector<double>& shares);
    bool settle_some(HorizonScope& scope, std::span<const int> gate_years, const std::vector<double>& shares);

    HorizonContext& context_;
    PeriodSearches& searches_;
    HorizonIncumbent& incumbent_;
    std::unique_ptr<PeriodsApart> on_best_sites_;
};

/// The gate-years that are free, and of which more than `doubt` is open and more than that is not.
[[nodiscard]] std::vector<int> undecided(const SiteStates& sites, const std::vector<double>& shares,
                                         double doubt = 0.03);

}  // namespace entrepot::solver
