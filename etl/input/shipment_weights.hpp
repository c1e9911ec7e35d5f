#pragma once

#include "etl/input/orders.hpp"

namespace entrepot::etl {

/// Whether any rate or lane has a cost by the shipment. Where none has, weights would only change the fingerprint.
[[nodiscard]] bool has_shipment_costs(const model::Input& input);

/// Whether a scenario's changes might give a rate or a lane such a cost.
[[nodiscard]] bool may_add_shipment_costs(const model::Input& input, const std::string& scenario);

/// Gives each customer that has order lines and no shipment_kg the mean weight of a day on which it ordered.
void add_shipment_weights(db::Connection& connection, const OrderHistory& history, model::Input& input);

}  // namespace entrepot::etl
