#pragma once

#include "model/network/plan.hpp"
#include "solver/instance/scope.hpp"

namespace entrepot::solver {

/// A plan in the terms of an instance. Its order quantities follow from it.
struct Design {
    struct Delivery {
        int demand = 0;
        int lane = 0;
        double share = 1;
    };

    std::vector<bool> open;            ///< by gate
    std::vector<Delivery> deliveries;  ///< by demand
    std::vector<double> route_units;   ///< by route
};

/// By demand: the lane that carries most of it.
[[nodiscard]] std::vector<int> main_lanes(const Instance& instance, const Design& design);

/// By stock, with what a hub passes on.
[[nodiscard]] std::vector<Load> stock_loads(const Instance& instance, const Design& design);

/// Makes what a linear solver balanced to its tolerance balance exactly, drops the dust, and closes each gate that
/// costs money and that neither a flow nor a count of sites needs. False if goods are needed where none flow at all.
[[nodiscard]] bool tidy(const Instance& instance, Design& design);

/// The route that is the level of a stock in a design; none if the stock is not used.
[[nodiscard]] int level_of(const Instance& instance, const Design& design, const Stock& stock);

/// What the instance says that a design costs, were space free and every site at its cheapest handling.
[[nodiscard]] double least_cost(const Instance& instance, const Design& design);

/// Whether the design is one of the scope's plans.
[[nodiscard]] bool holds(const Instance& instance, const Scope& scope, const Design& design);

/// With the best order quantities.
[[nodiscard]] model::Plan to_plan(const Instance& instance, const Design& design);

/// By demand: the warehouses that serve it in a plan, the main one first. Empty if the plan or the instance lacks it.
[[nodiscard]] std::vector<std::vector<int>> warehouses_in(const Instance& instance, const model::Plan& plan);

/// Leaves each demand that has warehouses in the list with no others.
void keep_warehouses(const Instance& instance, const std::vector<std::vector<int>>& warehouses, Scope& scope);

}  // namespace entrepot::solver
