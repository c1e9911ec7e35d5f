#include "solver/milp/clp.hpp"

#include <ClpEventHandler.hpp>
#include <ClpSimplex.hpp>
#include <CoinPackedMatrix.hpp>
#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "solver/milp/dual_bound.hpp"

namespace entrepot::solver {
namespace {

// The shares of the rows' tolerances that solutions may use. The middle one leaves room for Clp's own error.
constexpr std::array widenings{0.0, 0.98, 1.0};

bool moderate(double value) {
    return std::abs(value) < 1e20;
}

bool safe_bounds(double lower, double upper) {
    return (moderate(lower) || lower == -infinity) && (moderate(upper) || upper == infinity);
}

bool safe_row(const Row& row) {
    return safe_bounds(row.lower, row.upper) &&
           std::all_of(row.terms.begin(), row.terms.end(), [](const Term& term) { return moderate(term.coefficient); });
}

double coin_bound(double value) {
    return std::clamp(value, -COIN_DBL_MAX, COIN_DBL_MAX);
}

/// Stops a solve that goes round in circles, as Clp can where a row is broken by just its own tolerance.
class CycleGuard : public ClpEventHandler {
public:
    [[nodiscard]] ClpEventHandler* clone() const override { return new CycleGuard(*this); }

    int event(Event what) override {
        constexpr int go_on = -1;
        constexpr int stop = 5;
        if (what != endOfFactorization) return go_on;
        // A sound solve factorises once in a hundred pivots or so, and pivots about as often as it has rows.
        return ++factorisations_ > 200 + model_->numberRows() / 4 ? stop : go_on;
    }

private:
    int factorisations_ = 0;
};

void guard_against_cycles(ClpSimplex& clp) {
    const CycleGuard guard;
    clp.passInEventHandler(&guard);
}

/// Rows in the compressed form that Clp reads, with repeated columns added up.
struct PackedRows {
    explicit PackedRows(std::span<const Row> rows) {
        std::vector<Term> terms;
        for (const Row& row : rows) {
            terms = row.terms;
            std::sort(terms.begin(), terms.end(), [](const Term& a, const Term& b) { return a.column < b.column; });
            for (std::size_t next = 0; next < terms.size();) {
                Term sum = terms[next];
                while (++next < terms.size() && terms[next].column == sum.column)
                    sum.coefficient += terms[next].coefficient;
                if (sum.coefficient == 0) continue;
                columns.push_back(sum.column);
                coefficients.push_back(sum.coefficient);
            }
            starts.push_back(static_cast<int>(columns.size()));
            lower.push_back(coin_bound(row.lower));
            upper.push_back(coin_bound(row.upper));
        }
    }

    std::vector<int> starts{0};
    std::vector<int> columns;
    std::vector<double> coefficients;
    std::vector<double> lower;
    std::vector<double> upper;
};

}  // namespace

bool safe_to_load(const LinearProgram& program) {
    const auto safe_column = [](const Column& column) {
        return moderate(column.cost) && safe_bounds(column.lower, column.upper);
    };
    return std::all_of(program.columns.begin(), program.columns.end(), safe_column) &&
           std::all_of(program.rows.begin(), program.rows.end(), safe_row);
}

void load(const LinearProgram& program, ClpSimplex& clp) {
    clp.setLogLevel(0);
    std::vector<double> lower;
    std::vector<double> upper;
    std::vector<double> costs;
    for (const Column& column : program.columns) {
        lower.push_back(coin_bound(column.lower));
        upper.push_back(coin_bound(column.upper));
        costs.push_back(column.cost);
    }
    const PackedRows rows(program.rows);
    const CoinPackedMatrix matrix(false, static_cast<int>(costs.size()), static_cast<int>(rows.lower.size()),
                                  rows.starts.back(), rows.coefficients.data(), rows.columns.data(), rows.starts.data(),
                                  nullptr);
    clp.loadProblem(matrix, lower.data(), upper.data(), costs.data(), rows.lower.data(), rows.upper.data());
}

Relaxation::Relaxation(const LinearProgram& program)
    : program_(program),
      first_cut_(program.rows.size()),
      clp_(std::make_unique<ClpSimplex>()),
      safe_(safe_to_load(program)) {
    if (!safe_) return;
    load(program, *clp_);
    for (int row = 0; row < std::ssize(program.rows); ++row) {
        if (program.rows[row].tolerance > 0) tolerant_rows_.push_back(row);
    }
    clp_->setPrimalTolerance(1e-9);
    clp_->setPerturbation(50);
    clp_->scaling(0);
    // Always give a ray, and do not factorise again after a few pivots.
    clp_->setSpecialOptions(clp_->specialOptions() | 32U | 2048U | 2097152U);
}

Relaxation::~Relaxation() = default;

LpStatus Relaxation::run_dual() {
    constexpr int keep_work_areas = 1;
    constexpr int reuse_everything = 7;
    constexpr std::size_t worth_presolving = 2000;
    double presolved_iterations = 0;
    if (work_ == 0 && program_.rows.size() > worth_presolving) {
        ClpSolve settings;
        settings.setSolveType(ClpSolve::useDual);
        settings.setSpecialOption(2, 1);  // leave SIGINT alone
        clp_->initialSolve(settings);
        presolved_iterations = clp_->numberIterations();
    }
    guard_against_cycles(*clp_);
    clp_->dual(0, warm_ ? reuse_everything : keep_work_areas);
    const auto size = static_cast<double>(program_.rows.size() + program_.columns.size());
    work_ += 2e4 + size * (warm_ ? 100 : 300) +
             (presolved_iterations + clp_->numberIterations()) * (3e3 + 300 * std::sqrt(size) + size);
    warm_ = true;
    if (clp_->isProvenOptimal()) return LpStatus::optimal;
    if (clp_->isIterationLimitReached()) return LpStatus::stopped;
    if (clp_->status() != 1) return LpStatus::failed;
    return clp_->secondaryStatus() == 1 ? LpStatus::stopped : LpStatus::infeasible;
}

bool Relaxation::widen() {
    if (tolerant_rows_.empty() || widening_ + 1 == widenings.size()) return false;
    set_widening(widening_ + 1);
    return true;
}

void Relaxation::set_widening(std::size_t step) {
    if (std::exchange(widening_, step) == step) return;
    for (const int row : tolerant_rows_)
        clp_->setRowUpper(row, program_.rows[row].upper + widenings.at(step) * program_.rows[row].tolerance);
}

LpStatus Relaxation::solve(double cutoff, int most_iterations) {
    if (!safe_) return LpStatus::failed;
    LpStatus status = solve_as_widened(cutoff, most_iterations);
    while (status == LpStatus::failed && widen()) status = solve_as_widened(cutoff, most_iterations);
    return status;
}

LpStatus Relaxation::solve_as_widened(double cutoff, int most_iterations) {
    clp_->setDualObjectiveLimit(coin_bound(cutoff - program_.constant + 1e-9 * std::abs(cutoff)));
    clp_->setMaximumIterations(most_iterations);
    LpStatus status = run_dual();
    const bool doubtful = status == LpStatus::failed ||
                          (status == LpStatus::infeasible && !ray_proves_infeasibility()) ||
                          (status == LpStatus::stopped && !clp_->isIterationLimitReached() && proven_bound() < cutoff);
    if (doubtful)
        status = status == LpStatus::infeasible && proven_bound() >= cutoff ? LpStatus::stopped : solve_afresh();
    if (status != LpStatus::optimal) return status;
    for (std::size_t cut = 0; cut < idle_solves_.size(); ++cut) {
        const bool slack = clp_->getRowStatus(static_cast<int>(first_cut_ + cut)) == ClpSimplex::basic;
        if (idle_solves_[cut] >= 0) idle_solves_[cut] = slack ? idle_solves_[cut] + 1 : 0;
    }
    return status;
}

LpStatus Relaxation::solve_afresh() {
    clp_->setDualObjectiveLimit(COIN_DBL_MAX);
    clp_->setMaximumIterations(std::numeric_limits<int>::max());
    warm_ = false;
    const LpStatus status = run_dual();
    if (status == LpStatus::optimal || (status == LpStatus::infeasible && ray_proves_infeasibility())) return status;
    if (status == LpStatus::infeasible && least_violation_proves_infeasibility()) return status;

    warm_ = false;
    constexpr int automatic_scaling = 3;
    clp_->allSlackBasis(true);
    clp_->scaling(status == LpStatus::failed ? automatic_scaling : 0);
    guard_against_cycles(*clp_);
    clp_->primal();
    clp_->scaling(0);
    work_ += 5.0 * clp_->numberIterations() * static_cast<double>(program_.rows.size() + program_.columns.size());
    if (clp_->isProvenOptimal()) return LpStatus::optimal;
    return status != LpStatus::infeasible && least_violation_proves_infeasibility() ? LpStatus::infeasible
                                                                                    : LpStatus::failed;
}

double Relaxation::proven_bound() {
    if (!safe_) {
        reduced_costs_.assign(program_.columns.size(), 0);
        return -infinity;
    }
    return dual_bound(program_, {clp_->dualRowSolution(), program_.rows.size()}, reduced_costs_);
}

bool Relaxation::ray_proves_infeasibility() {
    const double* ray = clp_->internalRay();
    return ray != nullptr && proves_infeasibility(program_, {ray, program_.rows.size()});
}

/// The multipliers of the program that breaks the rows least are a ray, where Clp gave none that holds.
bool Relaxation::least_violation_proves_infeasibility() {
    LinearProgram elastic = program_;
    for (Column& column : elastic.columns) column.cost = 0;
    for (Row& row : elastic.rows) {
        row.upper += row.tolerance;
        if (std::isfinite(row.lower)) row.terms.push_back({elastic.add_column(0, infinity, 1), 1});
        if (std::isfinite(row.upper)) row.terms.push_back({elastic.add_column(0, infinity, 1), -1});
    }
    ClpSimplex clp;
    load(elastic, clp);
    clp.setPrimalTolerance(1e-10);
    clp.setDualTolerance(1e-10);
    guard_against_cycles(clp);
    clp.dual();
    work_ += 5.0 * (20 + clp.numberIterations()) * static_cast<double>(elastic.rows.size() + elastic.columns.size());
    return proves_infeasibility(program_, {clp.dualRowSolution(), program_.rows.size()});
}

void Relaxation::add_rows(std::span<const Row> rows) {
    safe_ = safe_ && std::all_of(rows.begin(), rows.end(), safe_row);
    if (!safe_ || rows.empty()) return;
    const PackedRows packed(rows);
    clp_->addRows(static_cast<int>(rows.size()), packed.lower.data(), packed.upper.data(), packed.starts.data(),
                  packed.columns.data(), packed.coefficients.data());
    program_.rows.insert(program_.rows.end(), rows.begin(), rows.end());
    idle_solves_.resize(program_.rows.size() - first_cut_);
    warm_ = false;
}

void Relaxation::extend(std::span<const Column> columns, std::span<const Row> rows) {
    for (const Column& column : columns) {
        clp_->addColumn(0, nullptr, nullptr, coin_bound(column.lower), coin_bound(column.upper), column.cost);
        program_.columns.push_back(column);
    }
    idle_solves_.resize(idle_solves_.size() + rows.size(), -1);
    add_rows(rows);
}

void Relaxation::drop_idle_cuts() {
    constexpr int idle_after_solves = 12;
    std::vector<int> dropped;
    std::size_t kept = 0;
    for (std::size_t cut = 0; cut < idle_solves_.size(); ++cut) {
        const int row = static_cast<int>(first_cut_ + cut);
        if (idle_solves_[cut] >= idle_after_solves && clp_->getRowStatus(row) == ClpSimplex::basic) {
            dropped.push_back(row);
            continue;
        }
        std::swap(program_.rows[first_cut_ + kept], program_.rows[row]);
        idle_solves_[kept++] = idle_solves_[cut];
    }
    if (dropped.empty()) return;
    program_.rows.resize(first_cut_ + kept);
    idle_solves_.resize(kept);
    clp_->deleteRows(static_cast<int>(dropped.size()), dropped.data());
    warm_ = false;
}

void Relaxation::set_bounds(int column, double lower, double upper) {
    Column& changed = program_.columns[column];
    if (!safe_ || (changed.lower == lower && changed.upper == upper)) return;
    changed.lower = lower;
    changed.upper = upper;
    clp_->setColumnBounds(column, coin_bound(lower), coin_bound(upper));
}

Relaxation::Basis Relaxation::basis() const {
    const unsigned char* status = clp_->statusArray();
    return {status, status + program_.columns.size() + program_.rows.size()};
}

void Relaxation::restore(const Basis& basis) {
    clp_->copyinStatus(basis.data());
    warm_ = false;
}

double Relaxation::objective() const {
    return clp_->objectiveValue() + program_.constant;
}

std::span<const double> Relaxation::row_prices() const {
    return {clp_->dualRowSolution(), program_.rows.size()};
}

std::span<const double> Relaxation::point() const {
    return {clp_->primalColumnSolution(), program_.columns.size()};
}

}  // namespace entrepot::solver
