#pragma once

#include "model/input/problem.hpp"
#include "model/input/table.hpp"

// Parts of model::validate. They pass over any cell that check_rows has already faulted.
namespace entrepot::model {

/// Minimums against capacities, at sites and at their sizes, and the groups of sites.
[[nodiscard]] std::vector<Problem> check_site_rules(const Input& input);

/// That each rate and lane is on a leg which the network can use, and that each cost by the shipment has a weight.
[[nodiscard]] std::vector<Problem> check_freight(const Input& input);

/// Whether a row of rates or lanes has a cost by the shipment of its own.
[[nodiscard]] bool charges_by_shipment(const Table& table, std::size_t row);

}  // namespace entrepot::model
