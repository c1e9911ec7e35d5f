#pragma once

#include "model/network/plan.hpp"
#include "solver/instance/scope.hpp"

namespace entrepot::solver {

/// A plan's flows in the terms of an instance. Its open sites and order quantities follow from them.
struct Design {
    std::vector<int> lanes;           ///< by demand
    std::vector<double> route_units;  ///< by route
};

/// All of a product's demands.
[[nodiscard]] Load load_of(const Instance& instance, const Product& product);

/// By stock.
[[nodiscard]] std::vector<Load> stock_loads(const Instance& instance, const std::vector<int>& lanes);

/// Makes flows that a linear solver balanced to its tolerance balance exactly, and drops the dust.
/// False if a stock or a plant needs goods and has no flow at all.
[[nodiscard]] bool balance_flows(const Instance& instance, Design& design);

/// By gate: whether the design uses it, or it must be open, or it is the cheapest way to reach a least count of sites.
[[nodiscard]] std::vector<bool> open_gates(const Instance& instance, const Design& design);

/// The route that is the level of a stock in a design; none if the stock is not used.
[[nodiscard]] int level_of(const Instance& instance, const Design& design, const Stock& stock);

/// Whether the design is one of the scope's plans.
[[nodiscard]] bool holds(const Instance& instance, const Scope& scope, const Design& design);

/// With the best order quantities.
[[nodiscard]] model::Plan to_plan(const Instance& instance, const Design& design);

/// By demand: the warehouse that serves it in a plan; none if the plan or the instance lacks it.
[[nodiscard]] std::vector<int> warehouses_in(const Instance& instance, const model::Plan& plan);

}  // namespace entrepot::solver
