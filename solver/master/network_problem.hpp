#pragma once

#include "solver/context/incumbent.hpp"
#include "solver/master/formulation.hpp"
#include "solver/oa/problem.hpp"

namespace entrepot::solver {

/// Who solves the master. Cbc works to looser tolerances than the tree does, so its points need more care.
enum class Engine { loop, tree };

/// The network model within a scope, for outer approximation. Each plan that it meets is offered to the incumbent.
class NetworkProblem : public oa::Problem {
public:
    NetworkProblem(const Instance& instance, const Scope& scope, double typical_cost, Engine engine,
                   Incumbent& incumbent);

    [[nodiscard]] const LinearProgram& master() const override { return formulation_.program; }
    [[nodiscard]] std::vector<Row> separate(std::span<const double> point) override;
    [[nodiscard]] oa::Subproblem solve_fixed(std::span<const double> point) override;

    /// What one unit of the master's objective is worth.
    [[nodiscard]] double money() const { return formulation_.money; }
    [[nodiscard]] int column_of(int gate) const { return formulation_.gates[gate]; }
    [[nodiscard]] const std::vector<int>& priorities() const { return formulation_.priorities; }

private:
    std::vector<Row> cost_cuts(std::span<const double> point, double least_gain);
    double rent_at(std::size_t space, std::span<const double> point);
    std::vector<double> settle_flows(std::span<const double> point, std::vector<Row>& cuts, bool use_tolerance);
    void break_sums(std::span<const double> point, oa::Subproblem& subproblem);
    [[nodiscard]] double largest_storage_m3(const SharedSpace& space) const;
    double offer_at_tolerance(std::span<const double> point);

    const Instance& instance_;
    Engine engine_;
    Incumbent& incumbent_;
    Formulation formulation_;
    std::vector<double> rent_caps_;  // by space
};

}  // namespace entrepot::solver
