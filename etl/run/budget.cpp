#include "etl/run/budget.hpp"

#include <algorithm>

namespace entrepot::etl {
namespace {

constexpr double first_plan_seconds = 0.5;
constexpr double publish_seconds = 0.05;
constexpr double publish_seconds_per_demand_row = 40e-6;  // measured on two cores with a local server, and rounded up

}  // namespace

// Creating the private database can use up a tiny limit before the run begins, and that should not cost it its plan.
TimeBudget::TimeBudget(const RunOptions& options, const RunControl& control)
    : clock_(control.clock),
      stop_(control.stop),
      limit_seconds_(std::max(options.time_limit_seconds - control.seconds_kept_back, clock_.elapsed_seconds())),
      allowance_seconds_(std::max(1.0, 0.05 * options.time_limit_seconds)) {}

bool TimeBudget::too_late_to_start() const {
    return clock_.elapsed_seconds() > limit_seconds_ + allowance_seconds_;
}

void TimeBudget::reserve_for_publishing(std::size_t demand_rows, double seconds_lately, double seconds_for_policies) {
    reserve_seconds_ = std::max(publish_seconds + publish_seconds_per_demand_row * static_cast<double>(demand_rows) +
                                    std::min(seconds_for_policies, limit_seconds_ / 2),
                                std::min(seconds_lately, limit_seconds_ / 2));
}

double TimeBudget::seconds_left() const {
    return std::max(0.0, limit_seconds_ - reserve_seconds_ - clock_.elapsed_seconds());
}

double TimeBudget::search_seconds(double kept_for_alternatives) const {
    const double at_most = limit_seconds_ + allowance_seconds_ - reserve_seconds_ - clock_.elapsed_seconds();
    const double share = seconds_left() - std::min(kept_for_alternatives, seconds_left() / 2);
    return std::max(
        {0.0, seconds_left() == model::unlimited ? model::unlimited : share, std::min(first_plan_seconds, at_most)});
}

}  // namespace entrepot::etl
