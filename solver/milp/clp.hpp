#pragma once

#include <memory>

#include "solver/milp/linear_program.hpp"

class OsiClpSolverInterface;

namespace entrepot::solver {

/// False if a number is NaN or so large that Clp would abort on it.
[[nodiscard]] bool safe_to_load(const LinearProgram& program);

/// Loads a program into a silent solver that leaves signals alone.
void load(const LinearProgram& program, OsiClpSolverInterface& solver);

enum class LpStatus { optimal, infeasible, failed };

/// The linear relaxation of a program, which solves again quickly after a change.
class Relaxation {
public:
    explicit Relaxation(const LinearProgram& program);
    ~Relaxation();
    Relaxation(const Relaxation&) = delete;
    Relaxation& operator=(const Relaxation&) = delete;

    [[nodiscard]] LpStatus solve();
    void add_rows(std::span<const Row> rows);
    void set_bounds(int column, double lower, double upper);
    void set_cost(int column, double cost);

    /// These hold after a solve that was optimal, until the next change.
    [[nodiscard]] double objective() const;
    [[nodiscard]] std::span<const double> point() const;
    [[nodiscard]] std::span<const double> row_prices() const;
    [[nodiscard]] std::span<const double> reduced_costs() const;

private:
    std::unique_ptr<OsiClpSolverInterface> solver_;
    double constant_;
    bool safe_;
    bool solved_before_ = false;
};

}  // namespace entrepot::solver
