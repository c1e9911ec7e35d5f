#include "solver/milp/clp.hpp"

#include <ClpSimplex.hpp>
#include <CoinPackedMatrix.hpp>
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

LpStatus Relaxation::solve(double cutoff, int most_iterations) {
    if (!safe_) return LpStatus::failed;
    clp_->setDualObjectiveLimit(coin_bound(cutoff - program_.constant + 1e-9 * std::abs(cutoff)));
    clp_->setMaximumIterations(most_iterations);
    LpStatus status = run_dual();
    const bool doubtful = status == LpStatus::failed ||
                          (status == LpStatus::infeasible && !infeasibility_is_proven()) ||
                          (status == LpStatus::stopped && !clp_->isIterationLimitReached() && proven_bound() < cutoff);
    if (doubtful)
        status = status == LpStatus::infeasible && proven_bound() >= cutoff ? LpStatus::stopped : solve_afresh();
    if (status != LpStatus::optimal) return status;
    for (std::size_t cut = 0; cut < idle_solves_.size(); ++cut) {
        const bool slack = clp_->getRowStatus(static_cast<int>(first_cut_ + cut)) == ClpSimplex::basic;
        idle_solves_[cut] = slack ? idle_solves_[cut] + 1 : 0;
    }
    return status;
}

LpStatus Relaxation::solve_afresh() {
    clp_->setDualObjectiveLimit(COIN_DBL_MAX);
    clp_->setMaximumIterations(std::numeric_limits<int>::max());
    warm_ = false;
    const LpStatus status = run_dual();
    if (status == LpStatus::optimal || (status == LpStatus::infeasible && infeasibility_is_proven())) return status;

    // With no ray to check, infeasibility stands only if the primal simplex, from scratch, finds it too.
    warm_ = false;
    constexpr int automatic_scaling = 3;
    clp_->allSlackBasis(true);
    clp_->scaling(status == LpStatus::failed ? automatic_scaling : 0);
    clp_->primal();
    clp_->scaling(0);
    work_ += 5.0 * clp_->numberIterations() * static_cast<double>(program_.rows.size() + program_.columns.size());
    if (clp_->isProvenOptimal()) return LpStatus::optimal;
    return status == LpStatus::infeasible && clp_->isProvenPrimalInfeasible() ? LpStatus::infeasible : LpStatus::failed;
}

/// The least of cost_weight times the objective, less the priced rows, over the columns' bounds alone.
double Relaxation::price_out(const double* prices, double cost_weight) {
    reduced_costs_.clear();
    for (const Column& each : program_.columns) reduced_costs_.push_back(cost_weight * each.cost);
    double sum = cost_weight * program_.constant;
    for (std::size_t index = 0; index < program_.rows.size(); ++index) {
        const Row& row = program_.rows[index];
        const double side = prices[index] > 0 ? row.lower : row.upper;
        if (prices[index] == 0 || !std::isfinite(side)) continue;
        sum += prices[index] * side;
        for (const Term& term : row.terms) reduced_costs_[term.column] -= prices[index] * term.coefficient;
    }
    for (std::size_t index = 0; index < reduced_costs_.size(); ++index) {
        const double cost = reduced_costs_[index];
        const double side = cost > 0 ? program_.columns[index].lower : program_.columns[index].upper;
        // On a column with no bound, a reduced cost that is only rounding counts as none.
        if (std::isfinite(side) || std::abs(cost) > 1e-11) sum += cost * side;
    }
    return std::isnan(sum) ? -infinity : sum;
}

double Relaxation::proven_bound() {
    if (!safe_) {
        reduced_costs_.assign(program_.columns.size(), 0);
        return -infinity;
    }
    return price_out(clp_->dualRowSolution(), 1);
}

bool Relaxation::infeasibility_is_proven() {
    const double* ray = clp_->internalRay();
    if (ray == nullptr) return false;
    std::vector<double> prices(ray, ray + program_.rows.size());
    double largest = 0;
    for (const double price : prices) largest = std::max(largest, std::abs(price));
    // Clp's sign for a ray depends on how it was found.
    for (const double divisor : {-largest, -1.0}) {
        for (double& price : prices) price /= divisor;
        if (price_out(prices.data(), 0) > 1e-12) return true;
    }
    return false;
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

std::span<const double> Relaxation::point() const {
    return {clp_->primalColumnSolution(), program_.columns.size()};
}

}  // namespace entrepot::solver
