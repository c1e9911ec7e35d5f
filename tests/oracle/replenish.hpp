#pragma once

#include "tests/oracle/oracle.hpp"
#include "tests/oracle/stock_cost.hpp"

namespace entrepot::oracle {

/// The cheapest way to supply and stock these pools, if it costs less than `budget`: the open suppliers and plants,
/// the flows into plants and warehouses, and the order quantities.
[[nodiscard]] std::optional<Optimum> replenish(const model::Network& network, std::vector<Pool> pools, double budget);

[[nodiscard]] bool same_lane(const model::Lane& a, const model::Lane& b);

/// Money per unit on a lane: freight, stock in transit, and handling at its origin.
[[nodiscard]] double shipping_cost(const model::Network& network, const model::Lane& lane, model::ItemId item);

}  // namespace entrepot::oracle
