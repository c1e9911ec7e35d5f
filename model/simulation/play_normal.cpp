#include <algorithm>
#include <array>
#include <cmath>

#include "model/simulation/play.hpp"

namespace entrepot::model::simulation {
namespace {

/// Demand that is normal over every span of time is a Brownian motion. Small time steps would pass the reorder point
/// and so bias the result. Instead this draws the exact moment at which the next order falls due, which has an inverse
/// Gaussian distribution, and then the demand on the way there: the units still to sell follow the length of a
/// three-dimensional Brownian bridge that ends at zero.
class NormalDemand {
public:
    NormalDemand(DailyDemand demand, RandomStream& random) : demand_(demand), random_(random) {}

    [[nodiscard]] double order_day() const { return order_day_; }

    /// The next order is due when so many more units have been sold.
    void next_order_after(double units) {
        units_left_ = units;
        bridge_ = {units, 0, 0};
        order_day_ = day_ + days_to_sell(units);
    }

    /// Moves on to a day no later than the order's, and returns the units sold meanwhile.
    double advance_to(double day) {
        const double share_left = day < order_day_ ? (order_day_ - day) / (order_day_ - day_) : 0;
        const double spread = std::sqrt(demand_.variance * (day - day_) * share_left);
        for (double& axis : bridge_) axis = axis * share_left + spread * random_.normal();
        day_ = day;
        const double before = units_left_;
        units_left_ = std::hypot(bridge_[0], bridge_[1], bridge_[2]);
        return before - units_left_;
    }

private:
    /// By the method of Michael, Schucany and Haas, with the larger root first, as the smaller one cancels.
    double days_to_sell(double units) {
        const double mean_days = units / demand_.mean;
        const double draw = random_.normal();
        const double noise = draw * draw * demand_.variance / (2 * units * demand_.mean);
        const double ratio = 1 + noise + std::sqrt(noise * (noise + 2));
        return random_.uniform() * (1 + ratio) < 1 ? mean_days * ratio : mean_days / ratio;
    }

    DailyDemand demand_;
    RandomStream& random_;
    double day_ = 0;
    double order_day_ = 0;
    double units_left_ = 0;
    std::array<double, 3> bridge_{};
};

/// When each sale is replaced at once, the stock at any moment is the reorder point less the last lead time's sales.
Observations play_sale_by_sale(const Policy& policy, DailyDemand demand, int lead_times, RandomStream& random) {
    Observations observed;
    for (int played = 0; played < lead_times; ++played) {
        const double sold =
            demand.mean * policy.lead_days + std::sqrt(demand.variance * policy.lead_days) * random.normal();
        const bool is_short = sold > policy.reorder_point * (1 + 1e-9);
        observed.stock_before_deliveries.push_back(is_short ? policy.reorder_point - sold
                                                            : std::max(policy.reorder_point - sold, 0.0));
        observed.delivery_units.push_back(1);
        observed.units_delivered += 1;
        observed.units_owed += is_short ? 1 : 0;
        observed.stock_counted += std::max(policy.reorder_point - sold, 0.0);
        observed.stock_counts += 1;
    }
    return observed;
}

}  // namespace

Observations play_normal(const Policy& policy, DailyDemand demand, int cycles, RandomStream& random) {
    const double lot = policy.order_quantity;
    const double orders_on_the_way = lot > 0 ? std::ceil(demand.mean * policy.lead_days / lot) : 0;
    // Past this, orders are as good as continuous, and there are too many to play.
    if (lot == 0 || orders_on_the_way > 1000) return play_sale_by_sale(policy, demand, cycles, random);

    // Cycles that share a lead time are much alike, so more of them are needed.
    const auto deliveries = static_cast<std::size_t>(cycles * std::clamp(orders_on_the_way, 1.0, 200.0));
    const double days_between_counts = lot / demand.mean / 2;
    StockPoint stock_point(policy, policy.reorder_point + lot,
                           [&](double day, double) { return day + policy.lead_days; });
    NormalDemand sales(demand, random);
    sales.next_order_after(lot);
    double count_day = days_between_counts * random.uniform();
    while (stock_point.observed().stock_before_deliveries.size() < deliveries) {
        const double day = std::min({sales.order_day(), stock_point.next_delivery_day(), count_day});
        stock_point.sell(sales.advance_to(day));
        if (day == sales.order_day()) {
            stock_point.order(day, lot);
            sales.next_order_after(lot);
        } else if (day == count_day) {
            if (!stock_point.observed().stock_before_deliveries.empty()) stock_point.count();
            // Uneven gaps cannot fall into step with the order cycle.
            count_day += 2 * days_between_counts * random.uniform();
        } else {
            stock_point.receive_next_delivery();
        }
    }
    return std::move(stock_point.observed());
}

}  // namespace entrepot::model::simulation
