#pragma once

#include "model/policy/played_curve.hpp"

namespace entrepot::model::policy {

/// The stocks whose policies depend on each other: one that sources feed, and after it any that it feeds as a hub.
using Family = std::vector<const StockTerms*>;

/// A family played through a long run of days, in several rounds that start at different points of the order cycle.
class FamilyPlay {
public:
    /// The family must outlive the play.
    explicit FamilyPlay(const Family& family);

    /// Of the first stock. Its demand includes the others' orders.
    [[nodiscard]] const PlayedCurve& head_curve() const { return head_curve_; }
    /// Of another, whose orders wait whenever the hub is short.
    [[nodiscard]] PlayedCurve fed_curve(std::size_t member, double hub_reorder_point) const;

private:
    /// One stock in one round.
    struct Ordering {
        double opening = 0;
        std::vector<Order> orders;
        std::vector<double> hub_demand;  // for each order of a fed stock: the hub's, up to the end of that day
    };

    void play_round(int round);

    const Family& family_;
    std::vector<DemandPath> paths_;
    std::vector<std::vector<double>> lead_days_;  // by member: draws that its orders take in turn
    int round_count_ = 1;
    std::vector<std::vector<Ordering>> rounds_;  // by round and member
    PlayedCurve head_curve_;
};

}  // namespace entrepot::model::policy
