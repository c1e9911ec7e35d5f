#pragma once

#include <iosfwd>

#include "etl/formulation/formulation.hpp"

namespace entrepot::etl::formulation {

/// CPLEX's LP format, in the part of it that SCIP and Gurobi read alike. The notes go first in the opening comment.
void write_lp(const Formulation& formulation, const std::vector<std::string>& notes, std::ostream& out);

/// Free MPS, with a QCMATRIX section for each quadratic row.
void write_mps(const Formulation& formulation, const std::vector<std::string>& notes, std::ostream& out);

/// What kind of program it is, and which solvers take it.
[[nodiscard]] std::string_view describe_kind(const Formulation& formulation);

}  // namespace entrepot::etl::formulation
