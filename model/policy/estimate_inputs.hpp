#pragma once

#include <functional>
#include <map>

#include "model/input/problem.hpp"
#include "model/input/table.hpp"
#include "model/network/network.hpp"
#include "model/network/plan.hpp"
#include "model/policy/history.hpp"

namespace entrepot::model::policy {

/// Whether estimate_inputs might change anything. It is quick, and the input need not be valid.
[[nodiscard]] bool may_estimate_inputs(const Input& input, const History& history);

struct EstimatedInputs {
    std::vector<Problem> warnings;                                 ///< that say what was estimated
    std::map<std::string, double, std::less<>> deviation_factors;  ///< of the products whose std_per_day was scaled
};

/// Gives a plan that is near the best, and always the same one for a network. Nothing if that would take too long.
using RoughPlanner = std::function<std::optional<Plan>(const Network&)>;

/// Changes the input so that the modelled stock costs about what the policies will. A blank service_level is filled in
/// where there is a fill_rate. Where order lines give the demand, a blank common_variation is, and with it the
/// std_per_day of the rows that came from the lines may be scaled. The input must be valid.
[[nodiscard]] EstimatedInputs estimate_inputs(Input& input, const History& history, const RoughPlanner& plan_roughly);

}  // namespace entrepot::model::policy
