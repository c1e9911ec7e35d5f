#pragma once

#include "etl/alternatives/most_served.hpp"

namespace entrepot::etl {

/// One case planned twice: on the sites under test, and with any sites.
struct Regret {
    MostServed held;
    MostServed afresh;  ///< it has no plan if held has none
    /// The two serve as much and keep the same rules, so the difference in cost is all the difference.
    bool is_comparable = false;
};

/// The site ships and receives nothing in any period. It is paid for if open.
[[nodiscard]] model::Horizon with_lost_site(const model::Horizon& horizon, model::SiteId site);

/// `known` is a plan for this very horizon that needs no more search, if there is one.
[[nodiscard]] Regret plan_held_and_afresh(const model::Horizon& horizon, model::HorizonPlan sites,
                                          std::optional<MostServed> known, const SolveBudget& budget);

/// What a reader should know about the two plans, in sentences.
[[nodiscard]] std::string describe(const model::Horizon& horizon, const Regret& regret);

/// How the plan made afresh differs in its sites: "adds A, B (in 2030); drops C; resizes D". Empty if it does not.
[[nodiscard]] std::string afresh_changes(const model::Horizon& horizon, const Regret& regret);

}  // namespace entrepot::etl
