#pragma once

#include "solver/milp/linear_program.hpp"

// Proofs from row multipliers y, which hold however roughly the multipliers were found (Neumaier and Shcherbina).
// Every solution x has y·Ax ≥ y·b, with b the side of each row that the sign of y picks, tolerance included. So
//     c·x ≥ y·b + (c − yA)·x ≥ y·b + Σ min((c − yA)·lower, (c − yA)·upper),
// less an allowance for rounding in these very sums.
namespace entrepot::solver {

/// No solution costs less. The reduced costs c − yA that go with it are left in the last argument.
[[nodiscard]] double dual_bound(const LinearProgram& program, std::span<const double> multipliers,
                                std::vector<double>& reduced_costs);

/// With no costs, a bound above 0 shows that there is no solution. The multipliers may have either sign.
[[nodiscard]] bool proves_infeasibility(const LinearProgram& program, std::span<const double> ray);

}  // namespace entrepot::solver
