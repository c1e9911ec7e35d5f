#pragma once

#include "model/input/problem.hpp"
#include "model/input/table.hpp"
#include "model/policy/history.hpp"

namespace entrepot::model::policy {

/// Whether estimate_inputs might change anything. It is quick, and the input need not be valid.
[[nodiscard]] bool may_estimate_inputs(const Input& input, const History& history);

/// Fills in two kinds of blank, so that the modelled stock costs about what the policies will: common_variation where
/// order lines give the demand, and service_level where there is a fill_rate. Returns warnings that say so.
/// The input must be valid.
[[nodiscard]] std::vector<Problem> estimate_inputs(Input& input, const History& history);

}  // namespace entrepot::model::policy
