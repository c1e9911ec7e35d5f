#pragma once

#include <map>

#include "model/network/horizon.hpp"

namespace entrepot::model {

/// By whole days: the share of all demanded units that is delivered within them. What is unserved is in no share.
using DeliveryShares = std::map<double, double>;

/// Units count by the weight of their period.
[[nodiscard]] DeliveryShares delivery_shares(const Horizon& horizon, const HorizonPlan& plans);

/// The shares that two plans deliver within so many days.
struct ServiceStep {
    double within_days = 0;
    double share_before = 0;
    double share_after = 0;
};

/// A step for each day on which either share grows, in order.
[[nodiscard]] std::vector<ServiceStep> side_by_side(const DeliveryShares& before, const DeliveryShares& after);

/// The step with the largest fall; if none falls, that with the largest rise; else the last. Nothing if both plans
/// deliver everything at once, as in a network that gives no times.
[[nodiscard]] std::optional<ServiceStep> telling_step(const std::vector<ServiceStep>& steps);

}  // namespace entrepot::model
