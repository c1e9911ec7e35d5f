#pragma once

#include "solver/bound/ascent.hpp"
#include "solver/periods/horizon_context.hpp"

// The Lagrangian bound over all periods. Each period has the multipliers that it would have alone. The periods of a
// year add up what each site is worth to them, and choose once. What joins the years is priced: with y the sites of the
// years and s those of the schedules, every plan has y = s, so for any prices ρ
//     min over y of [Σ W·(a period's priced cost) + ρ·y]  +  min over s of [one-off costs − ρ·s]  ≤  the plan's cost.
namespace entrepot::solver {

struct HorizonMultipliers {
    std::vector<Multipliers> periods;
    Multipliers sites;  ///< ρ, by gate-year

    [[nodiscard]] double bytes() const;
};

struct HorizonAscent {
    HorizonMultipliers multipliers;
    double bound = 0;            ///< infinite if it proves that there is no plan
    std::vector<double> shares;  ///< by gate-year: how much of it is open in the fractional plan
};

/// What is settled about the sites, with the scopes that HorizonContext::tighten gave for that.
struct HorizonScope {
    SiteStates sites;
    std::vector<Scope> periods;
};

/// Nothing if the states hold no plan.
[[nodiscard]] std::optional<HorizonScope> scope_of(HorizonContext& context, SiteStates sites);

[[nodiscard]] HorizonMultipliers opening_multipliers(const HorizonContext& context, const HorizonScope& scope);

[[nodiscard]] HorizonAscent ascend(HorizonContext& context, const HorizonScope& scope, HorizonMultipliers multipliers,
                                   const Goal& goal, const AscentOptions& options,
                                   const std::function<void(int iteration, const HorizonAscent&)>& on_pause = nullptr);

/// By gate-year: the bound at these multipliers if it is forced open, and if it is forced closed.
struct ForcedBounds {
    std::vector<double> open;
    std::vector<double> closed;
};
[[nodiscard]] ForcedBounds forced_bounds(HorizonContext& context, const HorizonScope& scope,
                                         const HorizonMultipliers& multipliers);

/// By period: a bound on its own yearly cost, were it free to choose among the sites that its year may still have.
[[nodiscard]] std::vector<double> period_bounds(HorizonContext& context, const HorizonScope& scope,
                                                const HorizonMultipliers& multipliers);

}  // namespace entrepot::solver
