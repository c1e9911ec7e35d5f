#pragma once

#include "solver/context/multiplier_layout.hpp"
#include "solver/instance/scope.hpp"

namespace entrepot::solver {

/// What goods, capacity and space cost at one set of multipliers, within a scope.
class ReducedCosts {
public:
    ReducedCosts(const Instance& instance, const MultiplierLayout& layout, const Scope& scope);

    /// The multipliers must outlive their use here.
    void set(const Multipliers& multipliers);

    [[nodiscard]] const double* multipliers() const { return multipliers_; }
    [[nodiscard]] bool usable(int route) const { return usable_[route] != 0; }
    /// Per unit of the rule's use.
    [[nodiscard]] double rule_price(int rule) const { return rule == none ? 0 : rule_prices_[rule]; }
    /// Per unit that passes through a stock, with its warehouse at this size.
    [[nodiscard]] double stock_price(const Stock& stock, const Warehouse::Size& size) const {
        double price = size.extra_handling;
        size.rules.for_each_use(instance_.products[stock.product].capacity_use,
                                [&](int rule, double amount) { price += rule_prices_[rule] * amount; });
        return price;
    }
    /// Per unit: its cost, the rules that it uses, and its materials by their cheapest routes. A transfer's goods are
    /// paid for by the multipliers of its hub.
    [[nodiscard]] double route_price(const Route& route) const {
        return route.unit_cost + (route.source == none ? 0 : source_prices_[route.source]) +
               rule_price(route.lane_tonnes) * route.tonnes_per_unit + rule_price(route.lane_units) +
               co2_price_ * route.co2_kg;
    }

    /// For the rules that a whole demand uses on its lane.
    [[nodiscard]] double delivery_price(const Stock& stock, int demand, int lane) const {
        double price = 0;
        instance_.for_each_use(stock, demand, lane,
                               [&](int rule, double amount) { price += rule_prices_[rule] * amount; });
        return price;
    }
    /// The same for each unit on an arc that is late for so many coverage rows, and uses no other rule.
    [[nodiscard]] double late_price(int late_for) const { return late_prices_[late_for]; }
    /// none if the plant cannot get the material.
    [[nodiscard]] int cheapest_route(int need) const { return cheapest_routes_[need]; }

    // The rest are estimates, for the heuristics and for opening multipliers.

    /// The size that has the most capacity, of those that are left. The next two are at this size.
    [[nodiscard]] const Warehouse::Size& largest_size(int warehouse) const { return *largest_sizes_[warehouse]; }
    [[nodiscard]] double stock_price(const Stock& stock) const {
        return stock_price(stock, *largest_sizes_[stock.warehouse]);
    }
    /// Per cubic metre.
    [[nodiscard]] double rent(int warehouse) const { return rule_price(largest_sizes_[warehouse]->space); }
    /// A route's price, with a guess at what a unit costs its hub to get and to hold.
    [[nodiscard]] double landed_price(const Route& route) const {
        return route_price(route) + (route.hub == none ? 0 : hub_prices_[route.hub]);
    }
    /// The goods and the inventory of a stock that gets all of its load by one route.
    [[nodiscard]] double cost_by_route(const Stock& stock, int id, Load load) const {
        return landed_price(instance_.routes[id]) * load.units +
               instance_.pool_cost(stock, id, rent(stock.warehouse))(load);
    }
    /// The least landed price of those that are usable.
    [[nodiscard]] double cheapest_price(Slice routes) const;

private:
    const Instance& instance_;
    const MultiplierLayout& layout_;
    std::vector<std::uint8_t> usable_;
    std::vector<const Warehouse::Size*> largest_sizes_;
    const double* multipliers_ = nullptr;
    std::vector<double> rule_prices_;
    double co2_price_ = 0;
    std::vector<double> late_prices_;
    std::vector<double> source_prices_;
    std::vector<double> hub_prices_;  // by stock
    std::vector<int> cheapest_routes_;
};

}  // namespace entrepot::solver
