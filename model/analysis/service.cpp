#include "model/analysis/service.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "model/analysis/demand_totals.hpp"

namespace entrepot::model {
namespace {

void add_units_by_days(const Period& period, const Plan& plan, DeliveryShares& units) {
    const Network& network = period.network;
    for (const Flow& flow : plan.flows) {
        if (network.site(flow.destination).kind != SiteKind::customer) continue;
        const auto lane = network.lane(flow.origin, flow.destination, flow.mode);
        if (!lane) continue;
        // Rounding must not push a delivery of exactly two days into the third.
        const double days = std::ceil(std::max(network.delivery_days(*lane, flow.item) - 1e-9, 0.0));
        units[days] += period.weight * flow.units_per_year;
    }
}

}  // namespace

DeliveryShares delivery_shares(const Horizon& horizon, const HorizonPlan& plans) {
    DeliveryShares shares;
    for (std::size_t index = 0; index < plans.size(); ++index) {
        if (horizon.periods()[index].weight > 0) add_units_by_days(horizon.periods()[index], plans[index], shares);
    }
    const double demanded = weighted(horizon, demand_per_year);
    double so_far = 0;
    for (auto& [days, share] : shares) {
        so_far += share;
        share = std::min(so_far / demanded, 1.0);
    }
    return shares;
}

std::vector<ServiceStep> side_by_side(const DeliveryShares& before, const DeliveryShares& after) {
    std::set<double> days;
    for (const auto& [day, share] : before) days.insert(day);
    for (const auto& [day, share] : after) days.insert(day);
    const auto within = [](const DeliveryShares& shares, double day) {
        const auto later = shares.upper_bound(day);
        return later == shares.begin() ? 0 : std::prev(later)->second;
    };
    std::vector<ServiceStep> steps;
    steps.reserve(days.size());
    for (const double day : days) steps.push_back({day, within(before, day), within(after, day)});
    return steps;
}

std::optional<ServiceStep> telling_step(const std::vector<ServiceStep>& steps) {
    constexpr double unseen = 5e-4;  // shares are shown to a tenth of a percent
    if (steps.empty()) return std::nullopt;
    const auto rise = [](const ServiceStep& step) { return step.share_after - step.share_before; };
    if (const ServiceStep worst = std::ranges::min(steps, {}, rise); rise(worst) < -unseen) return worst;
    if (const ServiceStep best = std::ranges::max(steps, {}, rise); rise(best) > unseen) return best;
    const ServiceStep& last = steps.back();
    return last.within_days == 0 && last.share_after > 1 - unseen ? std::nullopt : std::optional(last);
}

}  // namespace entrepot::model
