#pragma once

#include <optional>

#include "solver/milp/linear_program.hpp"

namespace entrepot::solver::oa {

/// What came of fixing the integers.
struct Subproblem {
    std::optional<double> cost;  ///< of a true solution; nothing if there is none with these integers
    std::vector<double> point;
    std::vector<Row> cuts;  ///< exact at the point; if there is no solution, they rule the integers out
    /// What the master gains for good, where no cut in the old columns can be exact at the point.
    std::vector<Column> new_columns;
    std::vector<Row> new_rows;
};

/// A mixed-integer nonlinear program, as outer approximation sees it. Points are in the master's columns.
class Problem {
public:
    virtual ~Problem() = default;

    /// The linear part, with a column that stands for each nonlinear cost.
    [[nodiscard]] virtual const LinearProgram& master() const = 0;

    /// Valid cuts that a point breaks, whether or not it is integer. A problem need not offer any.
    [[nodiscard]] virtual std::vector<Row> separate(std::span<const double> point) = 0;

    /// NLP(y), for the integers of this point.
    [[nodiscard]] virtual Subproblem solve_fixed(std::span<const double> point) = 0;
};

}  // namespace entrepot::solver::oa
