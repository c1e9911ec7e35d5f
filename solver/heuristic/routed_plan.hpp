#pragma once

#include "solver/heuristic/assignment.hpp"

namespace entrepot::solver {

/// A plan in which each stock has one route from a source, kept so that a change is quick to cost and to take back.
/// Materials and space are charged at their multipliers. The other side rules are counted, and may be passed at a
/// penalty.
class RoutedPlan {
public:
    /// To give a group of demands another option, or a stock another route.
    struct Move {
        int group = none;
        int stock = none;
        int to = 0;  ///< an option of the assignment, or a route
    };

    /// The penalty on a rule whose use is g over its room is that of an augmented Lagrangian, and a wall:
    ///     (max(0, price + stiffness·g)² − price²) / (2·stiffness)  +  wall·max(0, g).
    struct Penalty {
        double price = 0;
        double stiffness = 0;
        double wall = 0;

        [[nodiscard]] double operator()(double over) const {
            const double counted = std::max(over, -price / stiffness);
            return counted * (price + 0.5 * stiffness * counted) + wall * std::max(0.0, over);
        }
    };

    /// The assignment's groups must all be placed. Each stock that is in play needs a first route.
    RoutedPlan(const Instance& instance, const Scope& scope, const ReducedCosts& reduced, const Assignment& assignment,
               const std::vector<int>& routes);

    [[nodiscard]] bool is_made(Move move) const {
        return (move.group != none ? options_[move.group] : stocks_[move.stock].route) == move.to;
    }
    [[nodiscard]] bool in_use(int stock) const { return stocks_[stock].demands > 0; }
    [[nodiscard]] int warehouse_of(int group) const { return assignment_.option(options_[group]).warehouse; }
    /// Makes a move, for now.
    void make(Move move);
    /// What the moves that were made for now add to the cost and the penalties.
    [[nodiscard]] double rise() const;
    /// The same with each rule at its price alone, and with gates for free. To mend a broken rule earns its wall too.
    [[nodiscard]] double priced_rise() const;
    void keep();
    void take_back();

    [[nodiscard]] double cost() const { return cost_; }
    [[nodiscard]] bool keeps_limits() const { return broken_ == 0; }
    [[nodiscard]] const std::vector<int>& counted_rules() const { return counted_; }
    [[nodiscard]] double over(int rule) const { return rules_[rule].over; }
    [[nodiscard]] Penalty& penalty(int rule) { return rules_[rule].penalty; }
    /// What one more unit in a stock costs, with each rule at its price and without inventory. With walls, also what
    /// one unit less earns by mending broken rules.
    [[nodiscard]] double unit_price(int stock, bool with_walls) const;
    [[nodiscard]] double cost_of_arcs(int option) const { return option_costs_[option]; }
    /// By group.
    [[nodiscard]] const std::vector<int>& options() const { return options_; }
    /// By stock.
    [[nodiscard]] std::vector<int> routes() const;

private:
    struct Way {  // a route, as its stock would use it
        double unit_cost = 0;
        double fixed = 0;
        PoolCost pooled;
        Slice uses;
        std::array<int, 2> gates{none, none};
    };
    struct StockState {
        Load load;
        double cost = 0;
        int demands = 0;
        int route = none;
    };
    struct RuleState {
        double over = 0;
        double pending = 0;
        Penalty penalty;
        double slack = 0;
        bool is_counted = false;
        bool is_touched = false;
    };

    void add_way(const Stock& stock, int route);
    bool counts(int rule);
    [[nodiscard]] double option_cost(int option);
    void shift(int option, int sign);
    void set_stock(int stock, StockState next);
    void add_uses(const Way& way, double units);
    void use(int rule, double amount);
    void use_gate(int gate, int sign);

    const Instance& instance_;
    const Scope& scope_;
    const ReducedCosts& reduced_;
    const Assignment& assignment_;
    bool lanes_matter_ = false;
    std::vector<Way> ways_;  // by route
    std::vector<Use> uses_;
    std::vector<double> option_costs_;
    std::vector<int> counted_;

    std::vector<int> options_;
    std::vector<StockState> stocks_;
    std::vector<RuleState> rules_;
    std::vector<int> users_;  // by gate
    double cost_ = 0;
    int broken_ = 0;

    // What the moves that were made for now have changed.
    double added_cost_ = 0;
    double added_gate_cost_ = 0;
    std::vector<int> touched_;
    std::vector<std::pair<int, StockState>> old_stocks_;
    std::vector<std::pair<int, int>> old_options_;
    std::vector<std::pair<int, int>> gate_changes_;
};

}  // namespace entrepot::solver
