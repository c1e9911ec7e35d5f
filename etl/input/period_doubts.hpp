#pragma once

#include "model/input/problem.hpp"
#include "model/input/table.hpp"

namespace entrepot::etl {

/// For an input in which model::validate finds no error: doubts about the periods' years, names and weights, about
/// periods that are alike, and about demand that some of them lack.
[[nodiscard]] std::vector<model::Problem> doubtful_periods(const model::Input& input);

}  // namespace entrepot::etl
