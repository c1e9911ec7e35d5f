#pragma once

#include "model/network/network.hpp"
#include "model/network/plan.hpp"
#include "solver/milp/linear_program.hpp"

namespace entrepot::bench {

/// sqrt(sum of coefficient * column^2 + smoothing^2) + linear terms <= smoothing. It is convex, and smooth everywhere.
/// No column is in both lists.
struct Cone {
    std::vector<solver::Term> squares;
    std::vector<solver::Term> linear;
};

/// Small beside the roots, which are scaled to at most 1.
inline constexpr double smoothing = 1e-4;

/// The whole network as one convex MINLP, the way a modeller would hand it to a general solver.
struct Formulation {
    solver::LinearProgram program;
    std::vector<Cone> cones;  ///< none if the network is linear
    double money = 1;         ///< what 1 in the objective stands for

    std::vector<std::pair<int, model::SiteId>> openings;  ///< columns, and what they mean
    std::vector<std::pair<int, model::Flow>> flows;       ///< with the units that a 1 stands for
};

/// The first thing that the network uses and the formulation does not have, in words; else nothing.
[[nodiscard]] std::string_view not_formulated(const model::Network& network);

/// Throws std::invalid_argument for a network that uses anything which is not formulated.
[[nodiscard]] Formulation formulate(const model::Network& network);

/// The plan with a point's discrete choices. Flows and order quantities are worked out again, exactly, so that a
/// peer's tolerances count neither for nor against it.
[[nodiscard]] std::optional<model::Plan> plan_at(const model::Network& network, const Formulation& formulation,
                                                 std::span<const double> point);

}  // namespace entrepot::bench
