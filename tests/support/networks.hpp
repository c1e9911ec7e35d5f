#pragma once

#include <string>

namespace entrepot::support {

/// INSERTs for a network that can be planned by hand. W1 costs 1,000 a year and W2 1,010. C1 and C2 each take 365 units
/// of P a year, at 1 a unit from the warehouse of their number and 2 from the other. The best plan opens W1 alone and
/// costs 2,095; W2 alone costs 2,105.
[[nodiscard]] std::string two_warehouses_sql(const std::string& network = "n");

/// INSERTs for an invented network that gets a first plan at once, but takes far longer than any test to solve with
/// --gap 0.
[[nodiscard]] std::string endless_network_sql(const std::string& network = "n");

}  // namespace entrepot::support
