#pragma once

#include "model/policy/service_curve.hpp"

namespace entrepot::model::policy {

/// The demand of some days, by the gamma distribution with this mean and variance.
struct GammaDemand {
    double mean = 0;
    double variance = 0;

    [[nodiscard]] double chance_over(double units) const;
    /// The mean of the demand beyond so many units.
    [[nodiscard]] double loss(double units) const;
    /// The mean of half its square.
    [[nodiscard]] double second_loss(double units) const;
};

/// Service by formula, for independent days of gamma demand. The position after a review is then spread evenly between
/// the reorder point and one order quantity more. A lead time's variance only widens the demand over it, which is
/// right as long as orders are too far apart to hold each other up.
class GammaCurve final : public ServiceCurve {
public:
    /// The demand is a day's, and stands in place of the stock's own.
    GammaCurve(const StockTerms& stock, GammaDemand daily);

    [[nodiscard]] double service_level(double reorder_point) const override;
    [[nodiscard]] double fill_rate(double reorder_point) const override;
    [[nodiscard]] double average_stock(double reorder_point) const override;
    [[nodiscard]] double units_per_order() const override;

private:
    /// The units that customers wait for, once this demand has come since a review.
    [[nodiscard]] double backlog(const GammaDemand& demand, double reorder_point) const;

    double quantity_;
    GammaDemand review_;  // from one review to the next
    GammaDemand lead_;
    GammaDemand both_;
    double ordering_;                  // the chance that a review orders, times the order quantity
    double panel_;                     // units
    std::vector<double> review_over_;  // the integral of review_.chance_over in each panel, from 0 up
};

}  // namespace entrepot::model::policy
