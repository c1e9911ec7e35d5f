#pragma once

#include <vector>

#include "model/input/problem.hpp"
#include "model/input/table.hpp"

namespace entrepot::model {

/// Errors for a network too large to plan. It counts rows, and builds nothing. docs/performance.md lists the limits.
[[nodiscard]] std::vector<Problem> check_size(const Input& input);

/// The same for a network that has so many periods of this size.
[[nodiscard]] std::vector<Problem> check_size(const Input& input, std::size_t periods);

}  // namespace entrepot::model
