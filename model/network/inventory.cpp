#include "model/network/inventory.hpp"

#include <algorithm>
#include <boost/math/special_functions/erf.hpp>
#include <cmath>
#include <numbers>

#include "model/network/unlimited.hpp"

namespace entrepot::model {

double safety_factor(double service_level) {
    return std::numbers::sqrt2 * boost::math::erfc_inv(2 * (1 - service_level));
}

double safety_stock(double safety_factor, double lead_days, double variance_per_day) {
    return safety_factor * std::sqrt(lead_days * variance_per_day);
}

double economic_order_quantity(double order_cost, double units_per_year, double holding_cost_per_year) {
    return order_cost > 0 ? std::sqrt(2 * order_cost * units_per_year / holding_cost_per_year) : 0;
}

double order_quantity_at_rent(const OrderTerms& product, double rent) {
    // Space is kept for a whole order, but on average only half of it is held.
    const double holding = product.holding_cost_per_year + (product.volume_m3 > 0 ? 2 * rent * product.volume_m3 : 0);
    return std::max(product.min_order_quantity,
                    economic_order_quantity(product.order_cost, product.units_per_year, holding));
}

double space_rent(std::span<const OrderTerms> products, double free_m3) {
    // Newton's method on space^-2, which is concave in the rent: it climbs to the answer without passing it.
    // A quantity that has reached its minimum stays there, so its space is set aside.
    double rent = 0;
    for (std::size_t step = 0; step < 100 + products.size(); ++step) {
        double minimums_m3 = 0;
        double space_m3 = 0;
        double shrink = 0;  // minus the slope of space in the rent
        for (const OrderTerms& product : products) {
            if (product.volume_m3 == 0) continue;
            const double quantity = order_quantity_at_rent(product, rent);
            const double taken_m3 = product.volume_m3 * quantity;
            if (quantity <= product.min_order_quantity) {
                minimums_m3 += taken_m3;
                continue;
            }
            space_m3 += taken_m3;
            shrink += taken_m3 * product.volume_m3 / (product.holding_cost_per_year + 2 * rent * product.volume_m3);
        }
        if (minimums_m3 + space_m3 <= free_m3 * (1 + 1e-13)) break;
        if (free_m3 <= minimums_m3) return unlimited;
        const double excess = space_m3 / (free_m3 - minimums_m3);
        rent += (excess * excess - 1) * space_m3 / (2 * shrink);
    }
    return rent;
}

}  // namespace entrepot::model
