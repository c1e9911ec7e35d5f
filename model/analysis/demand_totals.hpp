#pragma once

#include "model/network/horizon.hpp"

namespace entrepot::model {

/// Units, over all customers and products.
[[nodiscard]] double demand_per_year(const Network& network);

/// Money a year that every plan pays: each demanded unit at its cheapest source, with the cheapest materials, or left
/// unserved if that is allowed and costs less.
[[nodiscard]] double unavoidable_cost(const Network& network);

/// Either of them over all periods, by their weights.
[[nodiscard]] double weighted(const Horizon& horizon, double (*figure)(const Network&));

}  // namespace entrepot::model
