#pragma once

#include "solver/bound/volume.hpp"

namespace entrepot::solver {

/// The volume algorithm moves its centre only when the bound gains. After a branch the multipliers have far to go along
/// a gentle slope, and the noise of stocks that flip hides each step's gain, so the steps shrink and it stalls short.
///
/// Here the centre follows the steps whether they gain or not, which is Polyak's heavy ball. It is a mean of the recent
/// trials, so it is far less noisy than they are, and every few steps it is tried itself. Returns the best bound found.
[[nodiscard]] double raise_with_momentum(const LagrangianDual& dual, const Goal& goal, const AscentOptions& options);

}  // namespace entrepot::solver
