#include "model/policy/family_play.hpp"

#include <algorithm>
#include <cmath>

#include "model/network/unlimited.hpp"
#include "model/policy/draws.hpp"
#include "model/policy/history.hpp"

namespace entrepot::model::policy {
namespace {

// With these, chance moves a stock's service by about half a point at a target of 95%.
constexpr double lead_times_to_play = 1000;
constexpr double deliveries_to_play = 2000;
constexpr double fewest_days = 20'000;
constexpr double most_days = 50'000;
constexpr int looks_at_stock = 4096;
constexpr std::size_t lead_time_draws = 8191;  // a prime, so that no cycle of orders keeps meeting the same ones
// A round costs a lone stock only its orders, but a hub all of its days.
constexpr double most_rounds_alone = 256;
constexpr double most_rounds_with_hub = 8;

// Where demand comes in fixed lots, such as a hub's, the position keeps its first distance from a multiple of them for
// ever. Starting just over the reorder point is the worst case, so the policy holds whatever the stock is today.
constexpr double least_opening = 1e-3;

/// Rare shortages take a longer play to count.
double effort(const Family& family) {
    double level = 0;
    for (const StockTerms* stock : family) level = std::max(level, stock->target.level);
    return std::clamp(0.01 / (1 - level), 1.0, 10.0);
}

int days_to_play(const Family& family) {
    double longest = 0;
    for (const StockTerms* stock : family) longest = std::max(longest, stock->lead_days + stock->review_days);
    return static_cast<int>(effort(family) * std::clamp(lead_times_to_play * longest, fewest_days, most_days));
}

int rounds_to_play(const Family& family, std::span<const DemandPath> paths) {
    double all_units = 0;
    for (const DemandPath& path : paths) all_units += path.by_day(path.days());
    double fewest_orders = unlimited;
    for (std::size_t member = 0; member < family.size(); ++member) {
        const double units = member == 0 ? all_units : paths[member].by_day(paths[member].days());
        fewest_orders = std::min(fewest_orders, units / family[member]->order_quantity);
    }
    return static_cast<int>(std::clamp(std::ceil(effort(family) * deliveries_to_play / fewest_orders), 1.0,
                                       family.size() == 1 ? most_rounds_alone : most_rounds_with_hub));
}

/// The position over the reorder point at which a round starts.
double opening_of(const StockTerms& stock, std::size_t member, int round, int rounds) {
    const DailyDemand& demand = stock.demand;
    const double share = static_cast<double>((round + member) % rounds) / rounds;
    if (demand.variance > 0 || demand.common_variation * demand.mean > 0 || demand.level_variance > 0)
        return least_opening + share * stock.order_quantity;
    return least_opening;
}

/// Gives the orders their arrivals, from the times at which they are shipped. None overtakes another.
template <class Shipped>
void deliver(std::vector<Order>& orders, std::span<const double> lead_days, std::size_t first_draw, Shipped shipped) {
    double latest = 0;
    for (std::size_t index = 0; index < orders.size(); ++index) {
        latest = std::max(latest, shipped(index) + lead_days[(first_draw + index) % lead_time_draws]);
        orders[index].arrival = latest;
    }
}

}  // namespace

FamilyPlay::FamilyPlay(const Family& family) : family_(family), paths_(demand_paths(family, days_to_play(family))) {
    for (const StockTerms* stock : family) {
        lead_days_.push_back(
            Draws(stock->name + "\nlead").gammas(lead_time_draws, stock->lead_days, stock->lead_days_variance));
    }
    round_count_ = rounds_to_play(family, paths_);
    for (int round = 0; round < round_count_; ++round) play_round(round);
}

void FamilyPlay::play_round(int round) {
    std::vector<Ordering>& members = rounds_.emplace_back(family_.size());
    for (std::size_t member = 0; member < family_.size(); ++member) {
        members[member].opening = opening_of(*family_[member], member, round, round_count_);
        if (member > 0)
            members[member].orders = place_orders(*family_[member], paths_[member], members[member].opening);
    }
    std::optional<DemandPath> with_orders;
    if (family_.size() > 1) {
        std::vector<double> units(paths_[0].days());
        for (int day = 0; day < paths_[0].days(); ++day) units[day] = paths_[0].by_day(day + 1) - paths_[0].by_day(day);
        for (const Ordering& member : members) {
            for (const Order& order : member.orders) units[order.day - 1] += order.units;
        }
        with_orders.emplace(units);
    }
    const DemandPath& path = with_orders ? *with_orders : paths_[0];
    for (Ordering& member : members) {
        for (const Order& order : member.orders) member.hub_demand.push_back(path.by_day(order.day));
    }

    Ordering& head = members[0];
    head.orders = place_orders(*family_[0], path, head.opening);
    deliver(head.orders, lead_days_[0], head_curve_.deliveries(),
            [&](std::size_t index) { return head.orders[index].day; });
    head_curve_.add(path, family_[0]->order_quantity, head.opening, head.orders, looks_at_stock / round_count_);
}

PlayedCurve FamilyPlay::fed_curve(std::size_t member, double hub_reorder_point) const {
    PlayedCurve curve;
    for (const std::vector<Ordering>& members : rounds_) {
        const Ordering& own = members[member];
        std::vector<Order> orders = own.orders;
        auto supply = members[0].orders.begin();
        double received = hub_reorder_point + members[0].opening;
        double since = 0;
        // An order leaves once the hub has had enough for it, and for all that was asked of it by that day.
        deliver(orders, lead_days_[member], curve.deliveries(), [&](std::size_t index) {
            for (; received < own.hub_demand[index]; ++supply) {
                if (supply == members[0].orders.end()) return unlimited;
                received += supply->units;
                since = supply->arrival;
            }
            return std::max<double>(since, orders[index].day);
        });
        curve.add(paths_[member], family_[member]->order_quantity, own.opening, orders, looks_at_stock / round_count_);
    }
    return curve;
}

}  // namespace entrepot::model::policy
