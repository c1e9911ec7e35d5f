#pragma once

#include <map>

#include "solver/master/formulation.hpp"

namespace entrepot::solver {

/// Writes a Formulation. Sites, assignments and limits are in formulation.cpp, and stocks in formulate_stocks.cpp.
class FormulationBuilder {
public:
    FormulationBuilder(const Instance& instance, const Scope& scope, double typical_cost);

    Formulation build() &&;

private:
    enum Priority { assignment_priority, level_priority, contract_priority, site_priority };

    /// The column that is fixed at 1.
    static constexpr int one = 0;

    /// The demands that a stock may pool at one of its levels.
    struct Level {
        int route = 0;
        PooledRoots pool;
        Load most;
    };

    int add_share(double cost = 0);
    int add_choice(double cost, Priority priority);
    void add_cost(const Expression& amount, double cost_each);
    void add_limit_row(Expression shares, int open);
    void add_at_most(Expression shares, int column);
    void add_equal(Expression shares, int column);
    [[nodiscard]] int column_of(int gate) const { return gate == none ? one : gate_columns_[gate]; }

    void add_gates();
    void add_echelon(const Echelon& echelon);
    void add_assignments();
    std::vector<int> add_pairings();
    void add_delivery(int stock, const Arc& arc, int column);
    void add_flow(int route, const Expression& units, Expression level_permit = {{one, 1}});
    void add_needs();
    void add_limits();

    void add_stock(int stock);
    std::vector<Level> add_levels(int stock, const PooledRoots& all);
    void add_single_flows(const std::vector<Level>& levels);
    void add_split_flows(const Stock& stock, const std::vector<Level>& levels, double most_units);
    void link_to_gates(const std::vector<std::pair<int, int>>& route_columns);
    Term add_roots(const Level& level, const PoolCost& amount);
    void add_stock_costs(int stock, const std::vector<Level>& levels);
    void add_spaces();

    const Instance& instance_;
    const Scope& scope_;
    std::vector<std::uint8_t> usable_;
    Formulation result_;
    std::vector<int> gate_columns_;
    std::vector<std::vector<PooledRoots::Member>> members_;  // by stock
    std::vector<Expression> limit_usage_;
    std::vector<Expression> need_units_;
    std::vector<double> most_needed_;    // by need
    std::map<int, SharedSpace> spaces_;  // by warehouse
};

}  // namespace entrepot::solver
