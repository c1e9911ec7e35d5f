#include "model/policy/gamma_curve.hpp"

#include <algorithm>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>

namespace entrepot::model::policy {
namespace {

// Long doubles would take several times as long, for digits that a whole reorder point does not show.
using InDoubles =
    boost::math::policies::policy<boost::math::policies::promote_double<false>,
                                  boost::math::policies::overflow_error<boost::math::policies::ignore_error>>;

constexpr int panel_count = 32;
// Past this shape demand deviates by under a 30,000th of its mean, and Boost's series grow too long.
constexpr double largest_shape = 1e9;

bool is_certain(const GammaDemand& demand) {
    return demand.mean <= 0 || demand.mean * demand.mean >= largest_shape * demand.variance;
}

/// The term by which the tail of a gamma distribution grows when its shape grows by 1, times the mean.
double tail_step(const GammaDemand& demand, double units) {
    if (is_certain(demand) || units <= 0) return 0;
    const double scale = demand.variance / demand.mean;
    return units * boost::math::gamma_p_derivative(demand.mean / scale, units / scale, InDoubles());
}

/// The mean of the lesser of the demand and so many units.
double mean_up_to(const GammaDemand& demand, double units) {
    const double over = demand.chance_over(units);
    return units * over + std::max(0.0, demand.mean * (1 - over) - tail_step(demand, units));
}

GammaDemand demand_in_lead_time(const StockTerms& stock, GammaDemand daily) {
    // A day's demand comes evenly, so part of a day brings the square of that part of its variance.
    const double whole = std::floor(stock.lead_days);
    const double part = stock.lead_days - whole;
    return {stock.lead_days * daily.mean,
            (whole + part * part) * daily.variance + stock.lead_days_variance * daily.mean * daily.mean};
}

}  // namespace

double GammaDemand::chance_over(double units) const {
    if (is_certain(*this)) return mean > units ? 1 : 0;
    if (units <= 0) return 1;
    const double scale = variance / mean;
    return boost::math::gamma_q(mean / scale, units / scale, InDoubles());
}

double GammaDemand::loss(double units) const {
    return (mean - units) * chance_over(units) + tail_step(*this, units);
}

double GammaDemand::second_loss(double units) const {
    const double over = mean - units;
    if (is_certain(*this)) return over > 0 ? over * over / 2 : 0;
    return ((over * over + variance) * chance_over(units) + (over + variance / mean) * tail_step(*this, units)) / 2;
}

GammaCurve::GammaCurve(const StockTerms& stock, GammaDemand daily)
    : quantity_(stock.order_quantity),
      review_{stock.review_days * daily.mean, stock.review_days * daily.variance},
      lead_(demand_in_lead_time(stock, daily)),
      both_{review_.mean + lead_.mean, review_.variance + lead_.variance},
      ordering_(mean_up_to(review_, quantity_)),
      // Hardly any review's demand lies beyond this: the last term is for the long tail of a lumpy one.
      panel_(std::min(quantity_, review_.mean + 6 * std::sqrt(review_.variance) + 10 * daily.variance / daily.mean) /
             panel_count) {
    double beyond = review_.mean;
    for (int panel = 1; panel <= panel_count; ++panel) {
        const double next = review_.loss(panel * panel_);
        review_over_.push_back(beyond - next);
        beyond = next;
    }
}

double GammaCurve::service_level(double reorder_point) const {
    // A delivery finds customers waiting if the position at the review before its order does not cover that review
    // period and the lead time. Reviews that do not order are taken out, and the sum puts back what that overdoes.
    const double top = reorder_point + quantity_;
    double late = both_.loss(reorder_point) - both_.loss(top) - lead_.loss(reorder_point) + lead_.loss(top);
    for (int panel = 0; panel < panel_count; ++panel)
        late += review_over_[panel] * lead_.chance_over(top - (panel + 0.5) * panel_);
    return std::clamp(1 - late / ordering_, 0.0, 1.0);
}

double GammaCurve::backlog(const GammaDemand& demand, double reorder_point) const {
    return (demand.second_loss(reorder_point) - demand.second_loss(reorder_point + quantity_)) / quantity_;
}

double GammaCurve::fill_rate(double reorder_point) const {
    return std::clamp(1 - (backlog(both_, reorder_point) - backlog(lead_, reorder_point)) / review_.mean, 0.0, 1.0);
}

double GammaCurve::average_stock(double reorder_point) const {
    const GammaDemand halfway{(lead_.mean + both_.mean) / 2, (lead_.variance + both_.variance) / 2};
    // Simpson's rule, over the time from one possible delivery to the next.
    const double waiting =
        (backlog(lead_, reorder_point) + 4 * backlog(halfway, reorder_point) + backlog(both_, reorder_point)) / 6;
    return std::max(0.0, reorder_point + quantity_ / 2 - halfway.mean + waiting);
}

double GammaCurve::units_per_order() const {
    return quantity_ * review_.mean / ordering_;
}

}  // namespace entrepot::model::policy
