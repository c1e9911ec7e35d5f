#pragma once

#include <functional>

#include "model/network/horizon.hpp"
#include "solver/explain/words.hpp"

namespace entrepot::solver::explain {

/// A rule that can make a site harmful to one period and needed by another. Without any, opening all would do.
struct SharedRule {
    model::Problem problem;  ///< where the rule is set, and what to do if it is in the way
    std::function<void(model::NetworkRecords&)> lift;
};

/// Those that the horizon has.
[[nodiscard]] std::vector<SharedRule> shared_rules(const model::Horizon& horizon);

/// The horizon with a rule lifted from every period.
[[nodiscard]] model::Horizon without_rule(const model::Horizon& horizon, const SharedRule& rule);

/// The periods of one year, by its index, as a horizon of their own.
[[nodiscard]] model::Horizon one_year_of(const model::Horizon& horizon, int year);

}  // namespace entrepot::solver::explain
