#pragma once

#include "model/network/network.hpp"

namespace entrepot::model {

/// Units, over all customers and products.
[[nodiscard]] double demand_per_year(const Network& network);

/// Money a year that every plan pays: each demanded unit at its cheapest source, with the cheapest materials, or left
/// unserved if that is allowed and costs less.
[[nodiscard]] double unavoidable_cost(const Network& network);

}  // namespace entrepot::model
