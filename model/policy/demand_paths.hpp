#pragma once

#include <span>

#include "model/policy/terms.hpp"

namespace entrepot::model::policy {

/// The units demanded by the end of each day, from 0 at the start. A day's demand comes evenly through it.
class DemandPath {
public:
    explicit DemandPath(std::span<const double> units_by_day);

    [[nodiscard]] int days() const { return static_cast<int>(totals_.size()) - 1; }
    [[nodiscard]] double by_day(int day) const { return totals_[day]; }
    /// The time is in days, and before the last day's end.
    [[nodiscard]] double by_time(double time) const {
        const int day = static_cast<int>(time);
        return totals_[day] + (time - day) * (totals_[day + 1] - totals_[day]);
    }

private:
    std::vector<double> totals_;
};

/// At least so many days of demand to come for the own customers of some stocks of one product. Order lines are played
/// round and round, each time at another of the levels that their level_variance allows. Other demand is drawn.
[[nodiscard]] std::vector<DemandPath> demand_paths(std::span<const StockTerms* const> stocks, int least_days);

}  // namespace entrepot::model::policy
