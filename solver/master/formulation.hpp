#pragma once

#include <array>

#include "solver/instance/design.hpp"
#include "solver/instance/scope.hpp"
#include "solver/milp/linear_program.hpp"

namespace entrepot::solver {

using Expression = std::vector<Term>;

/// The two sums of a pool.
inline constexpr std::array pool_sums{&Load::units, &Load::variance};

/// A column that stands for a PoolCost of the demands that a stock pools at one level.
struct PooledRoots {
    struct Member {
        int column = 0;
        Load load;
        int anywhere = 0;  ///< the column that says whether the stock serves it, at any level
    };

    /// A stretch of one of the pool's two sums, and the column that says how much of it is filled.
    struct Piece {
        int column = 0;
        double from = 0;
        double to = 0;
    };

    int column = 0;
    PoolCost value;
    int in_use = 0;  ///< the column that says whether the stock is at this level
    Load base;       ///< the demands that have no other way to be served
    std::vector<Member> members;
    double most_units = model::unlimited;  ///< that the capacities allow it
    /// Of the units and of the variance, in order. Each is filled only once those before it are full. They are there
    /// only where demands have been found split.
    std::array<std::vector<Piece>, 2> pieces;
};

/// The ordering and cycle stock cost of a warehouse whose space may bind.
struct SharedSpace {
    struct Stored {
        int stock = 0;
        Expression root_units;  ///< the root of its yearly units
        Expression in_use;
    };

    int warehouse = 0;
    int column = 0;
    Expression storage_m3;  ///< over the columns of the warehouse and its sizes
    std::vector<Stored> stocks;
    Expression safety_m3;  ///< with the minimum orders that cost nothing to place
};

/// The linear part of the network model within a scope. Columns are shares and rows are shares of their limits, and
/// money is in a unit that makes the objective about a million, so that neither currency nor units matter.
struct Formulation {
    struct Delivery {
        int demand = 0;
        int lane = 0;
        int column = 0;
        int lane_gate = 0;  ///< these two are columns too
        int site_gate = 0;
    };

    struct Flow {
        int route = 0;
        Expression units;
        /// Sums of integer columns, none of which is 0 if the route may be used. A flow without them is only rounding.
        std::vector<Expression> permits;
    };

    LinearProgram program;
    double money = 1;             ///< what one unit of the objective is worth
    std::vector<int> priorities;  ///< by column
    std::vector<PooledRoots> roots;
    std::vector<SharedSpace> spaces;
    std::vector<int> gates;      ///< by gate: its column, or none if it is closed
    std::vector<int> knapsacks;  ///< the rows that are capacities
    std::vector<Delivery> deliveries;
    std::vector<Flow> flows;
};

/// The scope must be tightened. The typical cost need only be of the right order.
[[nodiscard]] Formulation formulate(const Instance& instance, const Scope& scope, double typical_cost);

/// Adds the columns and rows that break one of a pool's sums at a point's value. The chord cut is then exact there.
/// It does nothing where the sum is at a break already.
void break_sum(LinearProgram& program, PooledRoots& roots, std::size_t sum, std::span<const double> point);

/// About how many columns formulate would make.
[[nodiscard]] double formulation_size(const Instance& instance, const Scope& scope);

/// The design at a point whose integer columns are whole.
[[nodiscard]] Design read_design(const Instance& instance, const Formulation& formulation,
                                 std::span<const double> point);

}  // namespace entrepot::solver
