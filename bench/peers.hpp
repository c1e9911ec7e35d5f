#pragma once

#include <functional>

#include "bench/peer_model.hpp"

namespace entrepot::bench {

/// A peer tells of its progress as it goes, since it may be stopped at any moment. Bounds are in the objective's unit.
struct PeerListener {
    std::function<void(std::span<const double>)> on_better_point;
    std::function<void(double)> on_bound;  ///< infinite if there is no point at all
};

/// Bonmin's outer approximation, B-OA.
void run_bonmin(const PeerModel& peer, double gap, double seconds, const PeerListener& listener);

/// Cbc's own driver, with its default cuts and heuristics. The model must have no cones.
void run_cbc(const PeerModel& peer, double gap, double seconds, const PeerListener& listener);

}  // namespace entrepot::bench
