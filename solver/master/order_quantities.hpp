#pragma once

#include <optional>

#include "model/network/inventory.hpp"
#include "model/network/network.hpp"
#include "model/network/plan.hpp"

namespace entrepot::solver {

/// The order quantities that cost least within the free space, from Ipopt. Nothing if it finds none.
[[nodiscard]] std::optional<std::vector<double>> fit_orders_with_ipopt(std::span<const model::OrderTerms> products,
                                                                       double free_m3);

/// Has Ipopt set a plan's order quantities at each warehouse whose storage binds.
void set_order_quantities_with_ipopt(const model::Network& network, model::Plan& plan);

}  // namespace entrepot::solver
