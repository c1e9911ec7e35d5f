#pragma once

#include <limits>
#include <span>
#include <vector>

namespace entrepot::solver {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

struct Term {
    int column = 0;
    double coefficient = 0;
};

/// lower <= sum of terms <= upper. A column may appear more than once.
struct Row {
    std::vector<Term> terms;
    double lower = -infinity;
    double upper = infinity;
    /// How far a solution may pass `upper`. Solutions keep to `upper` where they can; proofs hold for all of them.
    double tolerance = 0;
};

struct Column {
    double lower = 0;
    double upper = infinity;
    double cost = 0;
    bool integer = false;
};

/// A minimisation with linear rows, some of whose columns may be integer.
struct LinearProgram {
    std::vector<Column> columns;
    std::vector<Row> rows;
    double constant = 0;  ///< added to the objective

    int add_column(double lower, double upper, double cost, bool integer = false) {
        columns.push_back({lower, upper, cost, integer});
        return static_cast<int>(columns.size()) - 1;
    }
    [[nodiscard]] double objective(std::span<const double> point) const {
        double sum = constant;
        for (std::size_t column = 0; column < columns.size(); ++column) sum += columns[column].cost * point[column];
        return sum;
    }
    int add_binary(double cost) { return add_column(0, 1, cost, true); }
    int add_row(std::vector<Term> terms, double lower, double upper) {
        rows.push_back({std::move(terms), lower, upper});
        return static_cast<int>(rows.size()) - 1;
    }
};

[[nodiscard]] inline double activity(std::span<const Term> terms, std::span<const double> point) {
    double sum = 0;
    for (const Term& term : terms) sum += term.coefficient * point[term.column];
    return sum;
}

}  // namespace entrepot::solver
