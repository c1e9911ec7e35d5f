#pragma once

#include "solver/search/methods.hpp"

namespace entrepot::solver {

using Search = std::function<Ending(const Deadline&, const Incumbent::Listener&)>;

/// Runs a search in a child process, within the options' limits, and checks its bound against its best plan.
[[nodiscard]] HorizonOutcome supervise(const Search& search, const Options& options);

}  // namespace entrepot::solver
