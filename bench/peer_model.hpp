#pragma once

#include "etl/formulation/formulation.hpp"

namespace entrepot::bench {

/// sqrt(sum of coefficient * column^2 + smoothing^2) + linear terms <= smoothing. It is convex, and smooth everywhere.
/// No column is in both lists.
struct Cone {
    std::vector<solver::Term> squares;
    std::vector<solver::Term> linear;
};

inline constexpr double smoothing = 1e-5 * etl::formulation::full_root;

/// The model that `entrepot export --format lp` writes, in the form that suits Cbc and Bonmin. Its first columns are
/// that model's.
struct PeerModel {
    solver::LinearProgram program;
    std::vector<Cone> cones;  ///< none if the network is linear
    double money = 1;         ///< what 1 in the objective stands for
};

/// The formulation must be convex.
[[nodiscard]] PeerModel peer_model(const etl::formulation::Formulation& formulation);

/// The point with its discrete choices kept and its flows worked out again, so that a peer's tolerances count neither
/// for nor against it. Empty if there is none.
[[nodiscard]] std::vector<double> polished(const PeerModel& model, std::span<const double> point);

}  // namespace entrepot::bench
