#pragma once

#include "solver/bound/price_layout.hpp"
#include "solver/instance/design.hpp"
#include "solver/instance/scope.hpp"

namespace entrepot::solver {

/// What goods, capacity and space cost at one set of prices, within a scope.
class Market {
public:
    Market(const Instance& instance, const PriceLayout& layout, const Scope& scope)
        : instance_(instance), layout_(layout), usable_(usable_routes(instance, scope)) {}

    /// The prices must outlive their use here.
    void set(const Prices& prices);

    [[nodiscard]] const double* prices() const { return prices_; }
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
    /// The goods and the safety stock of a stock that gets all of its load by one route.
    [[nodiscard]] double cost_by_route(const Stock& stock, int id, Load load) const {
        const Route& route = instance_.routes[id];
        return route_price(route) * load.units +
               stock.safety_factor(route, rent(stock.warehouse)) * std::sqrt(load.variance);
    }
    /// The least price of a stock's usable routes.
    [[nodiscard]] double cheapest_price(const Stock& stock) const;
    /// none if the plant cannot get the material.
    [[nodiscard]] int cheapest_route(int need) const { return cheapest_routes_[need]; }

private:
    const Instance& instance_;
    const PriceLayout& layout_;
    std::vector<std::uint8_t> usable_;
    const double* prices_ = nullptr;
    std::vector<double> limit_prices_;
    std::vector<double> source_prices_;
    std::vector<int> cheapest_routes_;
};

}  // namespace entrepot::solver
