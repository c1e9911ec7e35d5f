#include "solver/explain/space.hpp"

#include <algorithm>
#include <cmath>

namespace entrepot::solver::explain {

InboundTime InboundTime::least(InboundTime other) const {
    return {std::min(days, other.days), std::min(variance, other.variance)};
}

InboundTime InboundTime::most(InboundTime other) const {
    return {std::max(days, other.days), std::max(variance, other.variance)};
}

double Space::safety_m3(double units_per_year, double variance_per_day) const {
    return review_per_unit * units_per_year +
           std::hypot(per_deviation * std::sqrt(variance_per_day), shared_per_unit * units_per_year);
}

// A vector is no shorter than its projection on any direction.
Space Space::tangent_at(double units_per_year, double variance_per_day) const {
    const double own = per_deviation * std::sqrt(variance_per_day);
    const double shared = shared_per_unit * units_per_year;
    const double length = std::hypot(own, shared);
    return {.per_deviation = shared > 0 ? per_deviation * own / length : per_deviation,
            .review_per_unit = review_per_unit + (shared > 0 ? shared_per_unit * shared / length : 0),
            .min_order_m3 = min_order_m3};
}

Space Space::least(const Space& other) const {
    return {std::min(per_deviation, other.per_deviation), std::min(shared_per_unit, other.shared_per_unit),
            std::min(review_per_unit, other.review_per_unit), std::min(min_order_m3, other.min_order_m3)};
}

Space space_of(const model::Network& network, Place stock, InboundTime inbound) {
    const model::Stocking terms = network.stocking(stock.first, stock.second);
    const model::Item& item = network.item(stock.second);
    const double year = network.settings().days_per_year;
    const double days = terms.lead_days + inbound.days + terms.review_days;
    const double shared =
        days * std::pow(item.common_variation, 2) + std::pow(terms.lead_days_std, 2) + inbound.variance;
    return {.per_deviation = item.volume_m3 * terms.safety_factor * std::sqrt(days),
            .shared_per_unit = item.volume_m3 * terms.safety_factor * std::sqrt(shared) / year,
            .review_per_unit = item.volume_m3 * terms.review_days / 2 / year,
            .min_order_m3 = item.volume_m3 * terms.min_order_quantity};
}

}  // namespace entrepot::solver::explain
