#pragma once

#include "model/network/horizon.hpp"
#include "solver/milp/linear_program.hpp"

// The whole problem as one mathematical program, for other solvers. It is made from the network's own records, and
// shares no reasoning with the search: no lane is dropped for being dear, and no bound is tightened.
namespace entrepot::etl::formulation {

/// What a square root is if one stock serves all of its product's demand. At 1, a solver's tolerance on the square
/// would be a visible share of the root.
inline constexpr double full_root = 100;

/// The sum of coefficient * column^2, and of the linear terms, is at most left * right. With no linear terms it is a
/// second-order cone, which is rotated if left and right differ. With them it is not convex.
struct QuadraticRow {
    std::string name;
    std::vector<solver::Term> squares;
    std::vector<solver::Term> linear;
    int left = 0;
    int right = 0;
    std::optional<int> positive_if;  ///< a binary that need be 1 only where the sum is above 0
};

struct SiteColumn {
    int column = 0;
    int year = 0;
    model::SiteId site;
    int size = 0;
};

/// A column of 1 stands for the decision's units.
template <class Decision>
struct ShareColumn {
    int column = 0;
    int period = 0;
    Decision decision;
};

/// The objective is total_cost. Every column is at least 0, every integer is a binary, and no row has a range.
struct Formulation {
    solver::LinearProgram program;  ///< column 0 is fixed at 1, and carries the objective's constant
    std::vector<QuadraticRow> quadratic_rows;
    std::vector<std::string> column_names;
    std::vector<std::string> row_names;
    std::vector<std::pair<std::string, std::string>> renamed;  ///< as spelt in names, and the code that it stands for

    std::vector<SiteColumn> sites;
    std::vector<ShareColumn<model::Flow>> flows;
    std::vector<ShareColumn<model::Unserved>> unserved;

    [[nodiscard]] bool is_convex() const;
};

/// At this size a model takes about 2 GB to make.
inline constexpr std::size_t most_model_columns = 3'000'000;

/// Throws UsageError if the model would have more columns than that.
[[nodiscard]] Formulation formulate(const model::Horizon& horizon, std::size_t most_columns = most_model_columns);

/// The sites, sizes and flows of a solution, with the best order quantities for them.
[[nodiscard]] model::HorizonPlan plan_at(const model::Horizon& horizon, const Formulation& formulation,
                                         std::span<const double> point);

}  // namespace entrepot::etl::formulation
