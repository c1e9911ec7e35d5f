#pragma once

#include "etl/scenario/scenario.hpp"
#include "model/policy/estimate_inputs.hpp"

// A period's estimates are recorded as steps of a scenario. Those that scale std_per_day come last. Unlike a user's,
// they describe the same order lines as before, so they must not take the lines from the policies.
namespace entrepot::etl {

/// The steps that turn a period's input into its estimated one.
[[nodiscard]] std::vector<Change> estimate_steps(const model::Input& given, model::Input estimated,
                                                 const model::policy::EstimatedInputs& estimates);

/// The steps of a period's scenario, less those with which its estimates scale std_per_day.
[[nodiscard]] std::vector<Change> steps_before_deviations(const model::Input& input, const std::string& scenario,
                                                          std::string_view period);

}  // namespace entrepot::etl
