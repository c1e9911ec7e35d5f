#include "solver/oa/convex_problem.hpp"

#include <algorithm>
#include <cmath>

namespace entrepot::solver::oa {
namespace {

constexpr double feasibility_tolerance = 1e-7;

// Keeps the master bounded before it has a tangent of the objective.
constexpr double lowest_objective = -1e12;

double value_at(const Function& function, std::span<const double> point) {
    std::vector<double> gradient(point.size());
    return function(point, gradient);
}

double worst_violation(const SmoothProgram& program, std::span<const double> point) {
    double worst = 0;
    for (const Function& constraint : program.constraints) worst = std::max(worst, value_at(constraint, point));
    return worst;
}

/// The tangent at a point is at most 0.
Row tangent(const Function& function, std::span<const double> point, const std::vector<Column>& columns) {
    std::vector<double> gradient(point.size());
    Row row{.upper = -function(point, gradient)};
    for (int column = 0; column < std::ssize(point); ++column) {
        // A slope that is only rounding upsets Cbc's scaling, so the row gets the slack that it could ever use up.
        const double reach = std::abs(gradient[column]) * (columns[column].upper - columns[column].lower);
        if (reach < 1e-7) {
            row.upper += reach;
            continue;
        }
        row.terms.push_back({column, gradient[column]});
        row.upper += gradient[column] * point[column];
    }
    return row;
}

/// The feasibility problem: the point whose worst violation, an extra column, is least.
std::vector<double> least_infeasible(const SmoothProgram& program, std::vector<double> start) {
    const std::size_t size = start.size();
    SmoothProgram elastic{program.columns};
    elastic.columns.push_back({0, infinity});
    elastic.objective = [size](std::span<const double> point, std::span<double> gradient) {
        gradient[size] = 1;
        return point[size];
    };
    for (const Function& constraint : program.constraints) {
        elastic.constraints.emplace_back(
            [&constraint, size](std::span<const double> point, std::span<double> gradient) {
                gradient[size] = -1;
                return constraint(point.first(size), gradient.first(size)) - point[size];
            });
    }
    start.push_back(worst_violation(program, start) + 1);
    if (const auto solution = solve_smooth(elastic, start)) start = solution->point;
    start.pop_back();
    return start;
}

}  // namespace

ConvexProblem::ConvexProblem(SmoothProgram program) : program_(std::move(program)) {
    for (const Column& column : program_.columns) master_.add_column(column.lower, column.upper, 0, column.integer);
    master_.add_column(lowest_objective, infinity, 1);
}

std::vector<Row> ConvexProblem::tangents(std::span<const double> point) const {
    std::vector<Row> cuts{tangent(program_.objective, point, program_.columns)};
    cuts.front().terms.push_back({static_cast<int>(point.size()), -1});
    for (const Function& constraint : program_.constraints)
        cuts.push_back(tangent(constraint, point, program_.columns));
    return cuts;
}

Subproblem ConvexProblem::solve_fixed(std::span<const double> point) {
    SmoothProgram fixed = program_;
    std::vector<double> start(point.begin(), point.begin() + std::ssize(fixed.columns));
    for (std::size_t index = 0; index < start.size(); ++index) {
        Column& column = fixed.columns[index];
        if (column.integer) column.lower = column.upper = start[index] = std::round(start[index]);
    }
    const auto solution = solve_smooth(fixed, start);
    // Ipopt calls a point with every column fixed a success, whatever the constraints say.
    const bool solved = solution && worst_violation(program_, solution->point) <= feasibility_tolerance;

    Subproblem subproblem{.point = solved ? solution->point : least_infeasible(fixed, start)};
    if (worst_violation(program_, subproblem.point) <= feasibility_tolerance)
        subproblem.cost = value_at(program_.objective, subproblem.point);
    subproblem.cuts = tangents(subproblem.point);
    return subproblem;
}

}  // namespace entrepot::solver::oa
