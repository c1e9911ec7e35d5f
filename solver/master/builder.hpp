#pragma once

#include <map>

#include "solver/master/formulation.hpp"

namespace entrepot::solver {

/// Writes a Formulation. Sites, assignments and rules are in formulation.cpp, and stocks in formulate_stocks.cpp.
class FormulationBuilder {
public:
    FormulationBuilder(const Instance& instance, const Scope& scope, double typical_cost);

    Formulation build() &&;

private:
    enum Priority { assignment_priority, level_priority, contract_priority, size_priority, site_priority };

    /// The column that is fixed at 1.
    static constexpr int one = 0;

    /// The demands that a stock may pool at one of its levels.
    struct Level {
        int route = 0;
        PooledRoots pool;
        Load most;
    };

    /// How much of a demand, or of several that go together, a stock pools at its levels that are no transfers.
    struct Share {
        Expression amount;
        Load load;
    };

    struct StockColumns {
        Load base;  // the demands that have no other way to be served
        std::vector<Share> shares;
        std::vector<int> demands;         // of the shares that it delivers itself, which come first
        std::vector<Share> passed_on;     // as a hub
        std::vector<int> passed_demands;  // none where a share stands for several
        std::vector<Level> sourced;
        std::vector<Level> transferred;
    };

    int add_share(double cost = 0);
    int add_choice(double cost, Priority priority);
    void add_cost(const Expression& amount, double cost_each);
    void add_at_most(Expression shares, int column);
    void add_equal(Expression shares, int column);
    [[nodiscard]] int column_of(int gate) const { return gate == none ? one : result_.gates[gate]; }
    /// A visitor that counts what a column takes of each rule, times so many units.
    auto count_use(int column, double units) {
        return [this, column, units](int rule, double amount) {
            rule_usage_[rule].push_back({column, units * amount});
        };
    }

    void add_gates();
    void add_echelon(const Echelon& echelon);
    void add_assignments();
    std::vector<int> add_pairings();
    void add_deliveries(int stock, std::span<const Arc> arcs, int column);
    void add_flow(int route, const Expression& units, Expression level_permit = {{one, 1}});
    void add_needs();
    [[nodiscard]] Expression room_of(const SideRule& rule);
    void add_rule_row(const SideRule& rule, Expression usage, const Expression& room);
    void add_rules();

    void add_stocks();
    void add_levels(int stock);
    void add_transfers(int stock);
    void merge_passed_on(int stock);
    void share_among_sourced(StockColumns& columns);
    void add_supply(int stock);
    void add_single_flows(const std::vector<Level>& levels);
    void add_split_flows(const std::vector<Level>& levels, double most_units);
    void add_chain_flows(std::span<const Level> levels, double most_units,
                         std::vector<std::pair<int, int>>& route_columns);
    void link_to_gates(const std::vector<std::pair<int, int>>& route_columns);
    Term add_roots(const Level& level, const PoolCost& amount);
    void add_stock_costs(int stock, const std::vector<Level>& levels);
    void add_spaces();

    const Instance& instance_;
    const Scope& scope_;
    std::vector<std::uint8_t> usable_;
    Formulation result_;
    std::vector<StockColumns> stocks_;
    std::vector<Expression> rule_usage_;
    std::vector<Expression> need_units_;
    std::vector<double> most_needed_;    // by need
    std::map<int, SharedSpace> spaces_;  // by warehouse
};

}  // namespace entrepot::solver
