#pragma once

#include "solver/oa/ipopt.hpp"
#include "solver/oa/problem.hpp"

namespace entrepot::solver::oa {

/// Any smooth program with bounded columns, some of them integer. Its cuts are tangents, so they are valid only if the
/// objective and the constraints are convex. The master has one more column, last, which stands for the objective.
class ConvexProblem : public Problem {
public:
    explicit ConvexProblem(SmoothProgram program);

    [[nodiscard]] const LinearProgram& master() const override { return master_; }
    [[nodiscard]] std::vector<Row> separate(std::span<const double>) override { return {}; }
    [[nodiscard]] Subproblem solve_fixed(std::span<const double> point) override;

private:
    [[nodiscard]] std::vector<Row> tangents(std::span<const double> point) const;

    SmoothProgram program_;
    LinearProgram master_;
};

}  // namespace entrepot::solver::oa
