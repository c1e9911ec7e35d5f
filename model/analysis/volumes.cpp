#include "model/analysis/volumes.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace entrepot::model {
namespace {

double normal_tail(double z) {
    return std::erfc(z / std::numbers::sqrt2) / 2;
}

/// How far a standard normal variable passes z, on average.
double normal_loss(double z) {
    return std::exp(-z * z / 2) * std::numbers::inv_sqrtpi / std::numbers::sqrt2 - z * normal_tail(z);
}

}  // namespace

double expected_fill_rate(double order_quantity, double safety_stock, double lead_time_deviation) {
    if (lead_time_deviation <= 0) return 1;
    const double z = safety_stock / lead_time_deviation;
    const double q = order_quantity / lead_time_deviation;
    // Below this the difference is lost in rounding, and the limit is as good.
    if (q < 1e-6) return 1 - normal_tail(z);
    return 1 - (normal_loss(z) - normal_loss(z + q)) / q;
}

std::vector<SourceVolume> source_volumes(const EvaluatedPlan& evaluated) {
    std::vector<SourceVolume> volumes;
    for (const auto& [key, balance] : evaluated.ledger.balances) {
        const double units = balance.sent;
        if (units == 0) continue;
        if (const Source* source = evaluated.network.find_source(key.first, key.second)) {
            volumes.push_back({*source, units, source->unit_cost * units + source->fixed_cost_per_year});
        }
    }
    return volumes;
}

std::vector<ModeVolume> mode_volumes(const EvaluatedPlan& evaluated) {
    std::map<std::pair<Leg, ModeId>, ModeVolume> by_mode;
    for (const auto& [key, used] : evaluated.ledger.lanes) {
        ModeVolume& volume = by_mode[{used.leg, used.lane.mode}];
        volume.leg = used.leg;
        volume.mode = used.lane.mode;
        volume.lanes += 1;
        volume.load += used.load;
        volume.cost_per_year += used.lane.fixed_cost_per_year;
    }
    for (const Flow& flow : evaluated.plan.flows) {
        const LaneLoad& used = evaluated.lane(flow);
        by_mode[{used.leg, flow.mode}].cost_per_year +=
            flow.units_per_year * evaluated.network.freight_per_unit(used.lane, flow.item);
    }
    std::vector<ModeVolume> volumes;
    volumes.reserve(by_mode.size());
    for (const auto& [key, volume] : by_mode) volumes.push_back(volume);
    return volumes;
}

std::vector<StockProfile> stock_profiles(const EvaluatedPlan& evaluated) {
    std::vector<StockProfile> profiles;
    for (const Stock& stock : evaluated.evaluation.stocks) {
        StockProfile profile{stock};
        if (stock.order_quantity > 0) {
            profile.orders_per_year =
                stock.mean_per_day * evaluated.network.settings().days_per_year / stock.order_quantity;
        }
        profile.average_stock = stock.order_quantity / 2 + stock.safety_stock;
        const double mean = stock.mean_per_day;
        const double common = evaluated.network.item(stock.product).common_variation * mean;
        const double variance = (stock.lead_days + stock.review_days) * (stock.variance_per_day + common * common) +
                                stock.lead_days_variance * mean * mean;
        profile.expected_fill_rate = expected_fill_rate(
            stock.order_quantity, stock.safety_stock - mean * stock.review_days / 2, std::sqrt(variance));
        profiles.push_back(profile);
    }
    return profiles;
}

std::vector<StockFeed> stock_feeds(const EvaluatedPlan& evaluated) {
    std::vector<StockFeed> feeds;
    std::map<SiteItem, double> longest_days;
    for (const Flow& flow : evaluated.plan.flows) {
        const LaneLoad& used = evaluated.lane(flow);
        if (used.leg != Leg::inbound && used.leg != Leg::transfer) continue;
        const SiteItem stock(flow.destination, flow.item);
        const double shipped = evaluated.ledger.units_sent(flow.destination, flow.item);
        if (shipped == 0) continue;
        feeds.push_back({flow, flow.units_per_year / shipped, evaluated.network.delivery_days(used.lane, flow.item)});
        longest_days[stock] = std::max(longest_days[stock], feeds.back().lead_days);
    }
    for (StockFeed& feed : feeds) {
        feed.sets_lead_time = feed.lead_days == longest_days[{feed.flow.destination, feed.flow.item}];
    }
    return feeds;
}

}  // namespace entrepot::model
