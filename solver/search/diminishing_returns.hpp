#pragma once

#include <span>

#include "solver/context/outcome.hpp"

namespace entrepot::solver {

/// Whether a search with this history, which has now run for so many seconds, may as well stop. That is so when its
/// gap is small, and at the pace of its later half would neither reach the gap asked for in time nor shrink by much.
/// It is never so at a gap wider than Options::stop_early_within.
[[nodiscard]] bool more_time_is_unlikely_to_pay(std::span<const Progress> history, double seconds,
                                                const Options& options);

}  // namespace entrepot::solver
