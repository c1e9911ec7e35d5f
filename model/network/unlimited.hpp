#pragma once

#include <limits>

namespace entrepot::model {

/// A capacity or limit that is not set.
inline constexpr double unlimited = std::numeric_limits<double>::infinity();

}  // namespace entrepot::model
