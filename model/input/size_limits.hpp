#pragma once

#include <vector>

#include "model/input/problem.hpp"
#include "model/input/table.hpp"

namespace entrepot::model {

/// Errors for a network too large to plan. It counts rows, and builds nothing. docs/performance.md lists the limits.
[[nodiscard]] std::vector<Problem> check_size(const Input& input);

}  // namespace entrepot::model
