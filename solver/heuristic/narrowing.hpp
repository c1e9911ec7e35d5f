#pragma once

#include "solver/bound/ascent.hpp"

// Guesses that make a scope small enough to search for plans. They may lose the best plan, so they give no bound.
namespace entrepot::solver {

/// Keeps only the few levels of each stock that are cheapest at the multipliers, the slowest from sources, which admits
/// every source, and any that the assignment counted on.
[[nodiscard]] Scope likely_supply(const SearchContext& context, Scope scope, const Scope& assigned_in,
                                  const std::vector<int>& lanes, const Multipliers& multipliers);

/// Holds each stock to its likeliest transfer, or else to its sources, so that the local search sees what hubs ship.
[[nodiscard]] Scope with_likeliest_transfers(const Instance& instance, const Scope& wider,
                                             const FractionalPlan& fractional);

/// Serves about so many units of each product, on the demands' own lanes where they have them: first the demands that
/// gain most from it at the multipliers. Only the few next to that limit may go either way.
[[nodiscard]] Scope rationed(const SearchContext& context, Scope scope, const std::vector<int>& lanes,
                             const Multipliers& multipliers, const std::vector<double>& units);

/// Keeps each demand's lane, and so many of its other arcs as are cheapest at the multipliers.
[[nodiscard]] Scope with_cheapest_arcs(const SearchContext& context, Scope scope, const std::vector<int>& lanes,
                                       const Multipliers& multipliers, std::size_t count);

}  // namespace entrepot::solver
