#pragma once

#include "solver/context/multiplier_layout.hpp"
#include "solver/instance/design.hpp"
#include "solver/instance/scope.hpp"

namespace entrepot::solver {

/// What goods, capacity and space cost at one set of multipliers, within a scope.
class ReducedCosts {
public:
    ReducedCosts(const Instance& instance, const MultiplierLayout& layout, const Scope& scope)
        : instance_(instance), layout_(layout), usable_(usable_routes(instance, scope)) {}

    /// The multipliers must outlive their use here.
    void set(const Multipliers& multipliers);

    [[nodiscard]] const double* multipliers() const { return multipliers_; }
    [[nodiscard]] bool usable(int route) const { return usable_[route] != 0; }
    /// Per unit of the limit's usage.
    [[nodiscard]] double limit_price(int limit) const { return limit == none ? 0 : limit_prices_[limit]; }
    /// Per cubic metre.
    [[nodiscard]] double rent(int warehouse) const;
    /// Per unit: its cost, the capacity that it takes, and its materials by their cheapest routes.
    [[nodiscard]] double route_price(const Route& route) const {
        if (route.source == none) return route.unit_cost;
        return route.unit_cost + source_prices_[route.source] + limit_price(route.lane_tonnes) * route.tonnes_per_unit +
               limit_price(route.lane_units);
    }
    /// The goods and the inventory of a stock that gets all of its load by one route.
    [[nodiscard]] double cost_by_route(const Stock& stock, int id, Load load) const {
        return route_price(instance_.routes[id]) * load.units +
               instance_.pool_cost(stock, id, rent(stock.warehouse))(load);
    }
    /// The least price of a stock's usable routes.
    [[nodiscard]] double cheapest_price(const Stock& stock) const;
    /// none if the plant cannot get the material.
    [[nodiscard]] int cheapest_route(int need) const { return cheapest_routes_[need]; }

private:
    const Instance& instance_;
    const MultiplierLayout& layout_;
    std::vector<std::uint8_t> usable_;
    const double* multipliers_ = nullptr;
    std::vector<double> limit_prices_;
    std::vector<double> source_prices_;
    std::vector<int> cheapest_routes_;
};

}  // namespace entrepot::solver
