#pragma once

#include "solver/instance/instance.hpp"

namespace entrepot::solver {

/// Rough measures of the money that hangs on each part of an instance. They steer the search, and prove nothing.
struct CostScales {
    explicit CostScales(const Instance& instance);

    std::vector<double> per_unit;  ///< by item
    std::vector<double> by_demand;
    std::vector<double> by_rule;
};

/// The cost of using everything at once, and to the full. No best plan costs more.
[[nodiscard]] double cost_of_everything(const Instance& instance);

}  // namespace entrepot::solver
