#include "bench/peer_model.hpp"

#include <algorithm>
#include <cmath>

#include "solver/milp/clp.hpp"

namespace entrepot::bench {
namespace {

Cone smooth_cone(const etl::formulation::QuadraticRow& row, solver::LinearProgram& program) {
    Cone cone{row.squares, {{row.left, -1}}};
    if (row.left != row.right) {
        // x^2 <= left * right says that the length of (2x, left - right) is at most left + right.
        const int difference = program.add_column(-solver::infinity, solver::infinity, 0);
        program.add_row({{row.left, 1}, {row.right, -1}, {difference, -1}}, 0, 0);
        for (solver::Term& term : cone.squares) term.coefficient *= 4;
        cone.squares.push_back({difference, 1});
        cone.linear.push_back({row.right, -1});
    }
    // The smoothing is given back only while the root may be 0, so that an empty stock costs exactly nothing.
    if (row.positive_if) cone.linear.push_back({*row.positive_if, smoothing});
    return cone;
}

void scale_costs(PeerModel& model) {
    double largest = 0;
    for (const solver::Column& column : model.program.columns) largest = std::max(largest, std::abs(column.cost));
    if (largest == 0 || (largest >= 1e2 && largest <= 1e7)) return;
    model.money = std::pow(10, std::round(std::log10(largest)) - 5);
    for (solver::Column& column : model.program.columns) column.cost /= model.money;
}

}  // namespace

PeerModel peer_model(const etl::formulation::Formulation& formulation) {
    PeerModel model{formulation.program};
    for (const auto& row : formulation.quadratic_rows) model.cones.push_back(smooth_cone(row, model.program));
    scale_costs(model);
    return model;
}

std::vector<double> polished(const PeerModel& model, std::span<const double> point) {
    solver::LinearProgram fixed = model.program;
    for (std::size_t c = 0; c < point.size(); ++c) {
        if (fixed.columns[c].integer) fixed.columns[c].lower = fixed.columns[c].upper = std::round(point[c]);
    }
    solver::Relaxation relaxation(fixed);
    if (relaxation.solve() != solver::LpStatus::optimal) return {};
    return {relaxation.point().begin(), relaxation.point().end()};
}

}  // namespace entrepot::bench
