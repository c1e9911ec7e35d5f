#include "solver/milp/clp.hpp"

#include <CoinPackedMatrix.hpp>
#include <OsiClpSolverInterface.hpp>
#include <algorithm>
#include <cmath>

namespace entrepot::solver {
namespace {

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

void load(const LinearProgram& program, OsiClpSolverInterface& solver) {
    solver.messageHandler()->setLogLevel(0);
    solver.getModelPtr()->setLogLevel(0);
    ClpSolve settings;
    settings.setSpecialOption(2, 1);  // no SIGINT handler
    settings.setSolveType(ClpSolve::useDual);
    solver.setSolveOptions(settings);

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
    solver.loadProblem(matrix, lower.data(), upper.data(), costs.data(), rows.lower.data(), rows.upper.data());
}

Relaxation::Relaxation(const LinearProgram& program)
    : solver_(std::make_unique<OsiClpSolverInterface>()), constant_(program.constant), safe_(safe_to_load(program)) {
    if (safe_) load(program, *solver_);
}

Relaxation::~Relaxation() = default;

LpStatus Relaxation::solve() {
    if (!safe_) return LpStatus::failed;
    if (solved_before_) {
        solver_->resolve();
    } else {
        solver_->initialSolve();
    }
    solved_before_ = true;
    if (solver_->isProvenOptimal()) return LpStatus::optimal;
    return solver_->isProvenPrimalInfeasible() ? LpStatus::infeasible : LpStatus::failed;
}

void Relaxation::add_rows(std::span<const Row> rows) {
    safe_ = safe_ && std::all_of(rows.begin(), rows.end(), safe_row);
    if (!safe_ || rows.empty()) return;
    const PackedRows packed(rows);
    solver_->addRows(static_cast<int>(rows.size()), packed.starts.data(), packed.columns.data(),
                     packed.coefficients.data(), packed.lower.data(), packed.upper.data());
}

void Relaxation::set_bounds(int column, double lower, double upper) {
    if (safe_) solver_->setColBounds(column, coin_bound(lower), coin_bound(upper));
}

void Relaxation::set_cost(int column, double cost) {
    safe_ = safe_ && moderate(cost);
    if (safe_) solver_->setObjCoeff(column, cost);
}

double Relaxation::objective() const {
    return solver_->getObjValue() + constant_;
}

std::span<const double> Relaxation::point() const {
    return {solver_->getColSolution(), static_cast<std::size_t>(solver_->getNumCols())};
}

std::span<const double> Relaxation::row_prices() const {
    return {solver_->getRowPrice(), static_cast<std::size_t>(solver_->getNumRows())};
}

std::span<const double> Relaxation::reduced_costs() const {
    return {solver_->getReducedCost(), static_cast<std::size_t>(solver_->getNumCols())};
}

}  // namespace entrepot::solver
