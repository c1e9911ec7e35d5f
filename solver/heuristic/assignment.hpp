#pragma once

#include "solver/bound/reduced_costs.hpp"
#include "solver/instance/design.hpp"

namespace entrepot::solver {

/// Demands assigned to warehouses, costed quickly: each stock buys on one route at its reduced cost, and the
/// limits that it alone decides may be passed at a penalty. A group is the demands that must move together.
class Assignment {
public:
    struct Delivery {
        int demand = 0;
        int stock = 0;
        int lane = 0;
    };
    /// One way to serve a group.
    struct Option {
        int warehouse = 0;
        Slice deliveries;
        double cost = 0;  ///< of its arcs
    };
    struct Group {
        Slice options;
        int chosen = none;
        double load = 0;
    };

    /// Every warehouse that the scope does not close counts as paid for. No group is placed yet.
    Assignment(const Instance& instance, const Scope& scope, const ReducedCosts& reduced);

    [[nodiscard]] const std::vector<Group>& groups() const { return groups_; }
    [[nodiscard]] const Option& option(int id) const { return options_[id]; }
    [[nodiscard]] std::span<const Delivery> deliveries(int option) const;

    /// What placing a group that is not placed would add, with penalties.
    [[nodiscard]] double cost_of(int group, int option) const;
    /// The same without pooling, lane gates or penalties: never more than cost_of.
    [[nodiscard]] double least_cost_of(int option) const;
    void place(int group, int option);
    /// Returns what that saves.
    double lift(int group);

    /// Chooses each stock's route and each warehouse's rent again, for the present loads.
    void reprice();
    /// The money for passing a limit by all of its size.
    void set_penalty(double penalty) { penalty_ = penalty; }
    [[nodiscard]] bool overloaded(int warehouse) const;
    [[nodiscard]] bool keeps_limits() const;
    /// By demand.
    [[nodiscard]] std::vector<int> lanes() const;

private:
    struct Costs {
        double unit_price = 0;
        PoolCost pooled;
        PoolCost safety_m3;
    };
    struct StockState {
        Costs costs;
        Load load;
        int demands = 0;
        std::vector<Use> uses;  // of its route, if inbound is single and it has only one
    };
    struct WarehouseState {
        double load = 0;
        double safety_m3 = 0;
        double rent = 0;
        std::vector<int> limits;  // that its stocks use
    };
    struct LaneState {
        double tonnes = 0;
        int demands = 0;
    };
    struct Offer {
        Delivery delivery;
        double cost = 0;
    };

    [[nodiscard]] std::vector<std::vector<Offer>> offers_by_demand() const;
    void add_demand_group(std::vector<Offer> offers, std::size_t most_options);
    void add_customer_group(const Customer& customer, const std::vector<std::vector<Offer>>& offers);
    void add_option(std::span<const Offer> offers);
    [[nodiscard]] Costs cheapest_costs(int stock, Load load) const;
    void update_rent(int warehouse);
    [[nodiscard]] double overload(int warehouse, double load, double safety_m3) const;
    [[nodiscard]] double lane_overload(int lane, double tonnes) const;
    [[nodiscard]] double route_overload_rise(int option) const;
    void shift(int group, int option, int sign);

    const Instance& instance_;
    const Scope& scope_;
    const ReducedCosts& reduced_;
    std::vector<Group> groups_;
    std::vector<Option> options_;
    std::vector<Delivery> deliveries_;
    std::vector<StockState> stocks_;
    std::vector<WarehouseState> warehouses_;
    std::vector<LaneState> lanes_;
    std::vector<double> route_usage_;  // by limit
    mutable std::vector<Use> added_;
    int open_count_ = 0;
    double penalty_ = 0;
};

}  // namespace entrepot::solver
