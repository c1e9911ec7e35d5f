#pragma once

#include <memory>

#include "solver/milp/linear_program.hpp"

class ClpSimplex;

namespace entrepot::solver {

/// False if a number is NaN or so large that Clp would abort on it.
[[nodiscard]] bool safe_to_load(const LinearProgram& program);

/// Loads a program into a silent Clp.
void load(const LinearProgram& program, ClpSimplex& clp);

enum class LpStatus { optimal, infeasible, stopped, failed };

/// The linear relaxation of a program, which solves again quickly after a change.
class Relaxation {
public:
    using Basis = std::vector<unsigned char>;

    explicit Relaxation(const LinearProgram& program);
    ~Relaxation();
    Relaxation(const Relaxation&) = delete;
    Relaxation& operator=(const Relaxation&) = delete;

    /// Stops early once the objective passes the cutoff or the iterations run out. `infeasible` is proven, with the
    /// rows' tolerances. If there is a solution only within those, it widens the rows.
    [[nodiscard]] LpStatus solve(double cutoff = infinity, int most_iterations = std::numeric_limits<int>::max());

    /// Lets solutions use nearly all of the rows' tolerances, and on a second call all. False if there is no more.
    bool widen();
    /// Holds solutions to the rows' limits again.
    void narrow() { set_widening(0); }

    void add_rows(std::span<const Row> rows);
    /// Adds columns, and rows that are never dropped.
    void extend(std::span<const Column> columns, std::span<const Row> rows);
    /// Removes the added rows that were slack in the last several solves.
    void drop_idle_cuts();
    [[nodiscard]] std::span<const Row> cuts() const { return std::span(program_.rows).subspan(first_cut_); }

    void set_bounds(int column, double lower, double upper);
    [[nodiscard]] const Column& column(int index) const { return program_.columns[index]; }

    /// A basis fits only until rows are added or dropped.
    [[nodiscard]] Basis basis() const;
    void restore(const Basis& basis);

    /// These hold after a solve that was optimal or stopped, until the next change.
    [[nodiscard]] double objective() const;
    [[nodiscard]] std::span<const double> point() const;

    [[nodiscard]] std::span<const double> row_prices() const;

    /// A bound worked out afresh from the row prices. It holds however roughly Clp solved (Neumaier and Shcherbina).
    [[nodiscard]] double proven_bound();
    /// The reduced costs that go with the last proven_bound.
    [[nodiscard]] std::span<const double> reduced_costs() const { return reduced_costs_; }

    /// The effort so far, in a unit that is about a nanosecond but the same on every run.
    [[nodiscard]] double work() const { return work_; }

private:
    LpStatus run_dual();
    LpStatus solve_as_widened(double cutoff, int most_iterations);
    LpStatus solve_afresh();
    void set_widening(std::size_t step);
    bool ray_proves_infeasibility();
    bool least_violation_proves_infeasibility();

    LinearProgram program_;
    std::size_t first_cut_;
    std::vector<int> idle_solves_;  // by added row; negative for one that stays
    std::vector<double> reduced_costs_;
    std::unique_ptr<ClpSimplex> clp_;
    std::vector<int> tolerant_rows_;
    std::size_t widening_ = 0;
    bool safe_;
    bool warm_ = false;  // only bounds have changed since the last solve
    double work_ = 0;
};

}  // namespace entrepot::solver
