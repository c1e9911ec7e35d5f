#pragma once

#include "solver/bound/ascent.hpp"

namespace entrepot::solver {

/// Whether each demand is served whole, and each stock takes one route from a source.
[[nodiscard]] inline bool can_anneal(const Instance& instance) {
    return instance.network->settings().single_inbound && instance.hubs.empty() && !instance.split_demand;
}

/// Chooses deliveries and inbound routes together by simulated annealing. The scope's sites must be settled.
/// It starts from the preferred warehouses and from the routes of
/// the fractional plan.
///
/// Returns the scope with only the arcs and levels of the best plan met, or nothing if none kept the limits.
[[nodiscard]] std::optional<Scope> anneal(SearchContext& context, Scope scope, const Ascent& ascent,
                                          const std::vector<int>& preferred, double work);

}  // namespace entrepot::solver
