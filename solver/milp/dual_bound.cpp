#include "solver/milp/dual_bound.hpp"

#include <algorithm>
#include <cmath>

namespace entrepot::solver {
namespace {

// The error of a sum, as a share of the sum of its terms' sizes: some twenty roundings that all go the same way.
constexpr double rounding = 2e-15;

class DualBound {
public:
    DualBound(const LinearProgram& program, std::vector<double> multipliers, double cost_weight,
              std::vector<double>& reduced_costs)
        : program_(program),
          multipliers_(std::move(multipliers)),
          cost_weight_(cost_weight),
          reduced_costs_(reduced_costs) {}

    double run() {
        for (int attempt = 0; attempt < 3; ++attempt) {
            price_rows();
            if (price_columns()) return std::isnan(sum_) ? -infinity : sum_ - rounding * size_;
            scale_down_rows();
        }
        return -infinity;
    }

private:
    void price_rows() {
        reduced_costs_.clear();
        sizes_.clear();
        for (const Column& column : program_.columns) {
            reduced_costs_.push_back(cost_weight_ * column.cost);
            sizes_.push_back(std::abs(reduced_costs_.back()));
        }
        sum_ = cost_weight_ * program_.constant;
        size_ = std::abs(sum_);
        for (std::size_t index = 0; index < program_.rows.size(); ++index) {
            const Row& row = program_.rows[index];
            const double multiplier = multipliers_[index];
            const double side = multiplier > 0 ? row.lower : row.upper + row.tolerance;
            if (multiplier == 0 || !std::isfinite(side)) continue;
            sum_ += multiplier * side;
            size_ += std::abs(multiplier * side);
            for (const Term& term : row.terms) {
                reduced_costs_[term.column] -= multiplier * term.coefficient;
                sizes_[term.column] += std::abs(multiplier * term.coefficient);
            }
        }
    }

    /// False if some column could run off to infinity at a gain. A gain that is lost in rounding counts as none.
    bool price_columns() {
        unbounded_.clear();
        for (std::size_t index = 0; index < reduced_costs_.size(); ++index) {
            const Column& column = program_.columns[index];
            const double cost = reduced_costs_[index];
            const double side = cost > 0 ? column.lower : column.upper;
            const double other = cost > 0 ? column.upper : column.lower;
            const bool sign_in_doubt = std::abs(cost) <= 50 * rounding * sizes_[index];
            if (std::isfinite(side)) {
                sum_ += cost * side;
                size_ += sizes_[index] *
                         std::max(std::abs(side), sign_in_doubt && std::isfinite(other) ? std::abs(other) : 0);
            } else if (!sign_in_doubt) {
                unbounded_.push_back(static_cast<int>(index));
            }
        }
        return unbounded_.empty();
    }

    /// Scales the multipliers of the rows that hold such a column, so that they come to just its cost.
    void scale_down_rows() {
        std::vector<double> factors(program_.columns.size(), 1);
        for (const int column : unbounded_) {
            const double cost = cost_weight_ * program_.columns[column].cost;
            const double factor = cost / (cost - reduced_costs_[column]);
            factors[column] = std::isfinite(factor) && factor > 0 ? factor : 0;
        }
        for (std::size_t index = 0; index < program_.rows.size(); ++index) {
            const std::vector<Term>& terms = program_.rows[index].terms;
            const auto scaled =
                std::ranges::find_if(terms, [&](const Term& term) { return factors[term.column] != 1; });
            if (scaled != terms.end()) multipliers_[index] *= factors[scaled->column];
        }
    }

    const LinearProgram& program_;
    std::vector<double> multipliers_;
    double cost_weight_;
    std::vector<double>& reduced_costs_;
    std::vector<double> sizes_;  // by column: the sum of the sizes of its reduced cost's terms
    std::vector<int> unbounded_;
    double sum_ = 0;
    double size_ = 0;
};

}  // namespace

double dual_bound(const LinearProgram& program, std::span<const double> multipliers,
                  std::vector<double>& reduced_costs) {
    return DualBound(program, {multipliers.begin(), multipliers.end()}, 1, reduced_costs).run();
}

bool proves_infeasibility(const LinearProgram& program, std::span<const double> ray) {
    std::vector<double> reduced_costs;
    for (const double sign : {-1.0, 1.0}) {
        std::vector<double> multipliers(ray.begin(), ray.end());
        for (double& multiplier : multipliers) multiplier *= sign;
        if (DualBound(program, std::move(multipliers), 0, reduced_costs).run() > 0) return true;
    }
    return false;
}

}  // namespace entrepot::solver
