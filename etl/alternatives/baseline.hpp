#pragma once

#include "etl/alternatives/partial_plan.hpp"
#include "model/evaluator/evaluate.hpp"
#include "model/input/problem.hpp"
#include "model/input/table.hpp"
#include "model/network/horizon.hpp"

namespace entrepot::etl {

/// What the baseline table says about today.
struct Baseline {
    PartialPlan today;
    std::vector<model::Problem> faults;  ///< rows that make no sense, so that the baseline cannot be costed
    std::vector<model::Problem> doubts;  ///< one-off costs that it pays for what is there already
    /// Deliveries that have no price, for want of a lane or of supply. They are left out of today's.
    std::vector<model::Violation> impossible;
};

/// A row for a product goes before a row for all of a customer's products. Rows about demand that does not exist are
/// left out, since a scenario may take a demand away. There is one for each period, at that period's demand, and
/// without the deliveries and the feeds of a site that is lost then. All have the same faults and doubts.
[[nodiscard]] std::vector<Baseline> read_baseline(const model::Table& table, const model::Horizon& horizon);

}  // namespace entrepot::etl
