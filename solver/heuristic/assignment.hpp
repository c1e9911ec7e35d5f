#pragma once

#include "solver/bound/reduced_costs.hpp"
#include "solver/context/search_context.hpp"
#include "solver/instance/design.hpp"

namespace entrepot::solver {

/// Demands assigned to warehouses, costed quickly: each stock buys on one route at its reduced cost, and the
/// side rules that it alone decides may be passed at a penalty. A group is the demands that must move together.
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
    Assignment(const SearchContext& context, const Scope& scope, const ReducedCosts& reduced);

    [[nodiscard]] const std::vector<Group>& groups() const { return groups_; }
    [[nodiscard]] const Option& option(int id) const { return options_[id]; }
    [[nodiscard]] std::span<const Delivery> deliveries(int option) const;

    /// What an option of a group that is not placed would add, with penalties.
    [[nodiscard]] double cost_of(int option) const;
    /// The same without pooling, lane gates or penalties. It is never more than cost_of, unless lacks_load.
    [[nodiscard]] double least_cost_of(int option) const;
    void place(int group, int option);
    /// Puts each group at its preferred warehouse, which is by demand, or else where it costs least.
    void place_all(const std::vector<int>& preferred);
    /// Returns what that saves.
    double lift(int group);

    /// Chooses each stock's route and each warehouse's rent again, for the present loads.
    void reprice();
    /// The money for passing a limit by all of its size.
    void set_penalty(double penalty) { penalty_ = penalty; }
    [[nodiscard]] bool overloaded(int warehouse) const;
    /// Whether the warehouse, or a hub that feeds it, ships less than its minimum.
    [[nodiscard]] bool lacks_load(int warehouse) const;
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
        std::vector<Use> uses;  // that each unit is sure to make
    };
    struct WarehouseState {
        double safety_m3 = 0;  // with the minimum orders
        double storage_m3 = model::unlimited;
        double rent = 0;
        std::vector<int> limits;  // the rules that its stocks use
        std::vector<int> minimums;
    };
    struct Offer {
        Delivery delivery;
        double cost = 0;
    };

    [[nodiscard]] std::vector<std::vector<Offer>> offers_by_demand() const;
    void add_demand_group(std::vector<Offer> offers, std::size_t most_options);
    void add_customer_group(const Customer& customer, const std::vector<std::vector<Offer>>& offers);
    void add_option(int warehouse, std::span<const Offer> offers);
    void note_uses(int stock, const std::vector<bool>& load_is_known);
    [[nodiscard]] Costs cheapest_costs(int stock, Load load) const;
    void update_rent(int warehouse);
    [[nodiscard]] double space_overload(int warehouse, double safety_m3) const;
    [[nodiscard]] double overload(int rule, double added = 0) const;
    [[nodiscard]] double overload_rise(int option) const;
    template <class Visit>
    void for_each_use(const Delivery& delivery, Visit visit) const;
    void shift(int option, int sign);

    const Instance& instance_;
    const Scope& scope_;
    const ReducedCosts& reduced_;
    std::vector<Group> groups_;
    std::vector<Option> options_;
    std::vector<Delivery> deliveries_;
    std::vector<StockState> stocks_;
    std::vector<WarehouseState> warehouses_;
    std::vector<int> lane_demands_;  // by lane, of those with a gate
    std::vector<double> usage_;      // by rule
    std::vector<double> room_;
    std::vector<int> counted_rules_;
    bool lanes_matter_ = false;  // some lane has a gate or uses a rule
    mutable std::vector<Use> added_;
    int open_count_ = 0;
    double penalty_ = 0;
};

}  // namespace entrepot::solver
