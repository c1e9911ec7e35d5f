#pragma once

#include "model/policy/terms.hpp"

namespace entrepot::model::policy {

/// What a stock achieves at each reorder point. Its orders are the same at all of them.
class ServiceCurve {
public:
    virtual ~ServiceCurve() = default;

    /// The share of deliveries that find no customer waiting.
    [[nodiscard]] virtual double service_level(double reorder_point) const = 0;
    /// The share of units that are shipped at once.
    [[nodiscard]] virtual double fill_rate(double reorder_point) const = 0;
    /// Units on hand.
    [[nodiscard]] virtual double average_stock(double reorder_point) const = 0;
    [[nodiscard]] virtual double units_per_order() const = 0;

    /// The least whole reorder point that meets a target. The search starts at the guess, in steps that double.
    [[nodiscard]] double least_reorder_point(Target target, double guess, double step) const;
};

}  // namespace entrepot::model::policy
