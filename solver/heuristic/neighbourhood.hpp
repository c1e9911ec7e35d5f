#pragma once

#include <optional>
#include <random>

#include "solver/bound/decomposition.hpp"
#include "solver/instance/design.hpp"

namespace entrepot::solver {

/// The whole scope with its sites fixed as a design has them. It is tightened.
[[nodiscard]] std::optional<Scope> with_sites_of(const Instance& instance, Scope whole, const Design& design);

/// A design, and about `changes` of the other deliveries and levels that look cheapest at the multipliers, with some
/// luck in the choice. `sites` comes from with_sites_of.
[[nodiscard]] Scope neighbourhood(SearchContext& context, const Scope& sites, const Multipliers& multipliers,
                                  const Design& design, int changes, std::mt19937& random);

}  // namespace entrepot::solver
