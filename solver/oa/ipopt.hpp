#pragma once

#include <functional>
#include <optional>

#include "solver/milp/linear_program.hpp"

namespace entrepot::solver::oa {

/// A smooth function of all columns. It returns its value and fills in its gradient, which arrives as zeros.
using Function = std::function<double(std::span<const double> point, std::span<double> gradient)>;

/// Minimise the objective within the columns' bounds, with every constraint at most 0. Derivatives are dense,
/// which suits the small problems that are left once the integers are fixed.
struct SmoothProgram {
    std::vector<Column> columns;  ///< their costs are not used
    Function objective;
    std::vector<Function> constraints;
};

struct SmoothSolution {
    std::vector<double> point;
    double objective = 0;
    std::vector<double> multipliers;  ///< by constraint
};

/// Solves the program with Ipopt, as if no column were integer. Nothing if it is infeasible or Ipopt fails.
[[nodiscard]] std::optional<SmoothSolution> solve_smooth(const SmoothProgram& program, std::span<const double> start);

}  // namespace entrepot::solver::oa
