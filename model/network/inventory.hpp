#pragma once

#include <span>
#include <vector>

namespace entrepot::model {

/// The standard normal quantile of a service level.
[[nodiscard]] double safety_factor(double service_level);

[[nodiscard]] double safety_stock(double safety_factor, double lead_days, double variance_per_day);

/// 0 when orders cost nothing.
[[nodiscard]] double economic_order_quantity(double order_cost, double units_per_year, double holding_cost_per_year);

/// What sets the order quantity of one product that shares a warehouse's space.
struct OrderTerms {
    double order_cost = 0;
    double units_per_year = 0;
    double holding_cost_per_year = 0;
    double volume_m3 = 0;
    double min_order_quantity = 0;
};

/// The rent per cubic metre and year at which the economic order quantities just fit the space left by safety stock.
/// 0 if they fit as they are; infinite if no quantities do, or none at or over their minimums.
[[nodiscard]] double space_rent(std::span<const OrderTerms> products, double free_m3);

/// The cheapest order quantity when space costs this rent. It is at least the minimum.
[[nodiscard]] double order_quantity_at_rent(const OrderTerms& product, double rent);

}  // namespace entrepot::model
