#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <memory>

#include "model/network/network.hpp"
#include "solver/instance/side_rule.hpp"
#include "solver/instance/stock_cost.hpp"

namespace entrepot::solver {

/// A yes-or-no choice with a yearly cost: to open a site, to give it a size, or to use a source or a lane that has a
/// fixed cost. A site's cost is negative where closing it would cost more than keeping it.
struct Gate {
    double cost = 0;
    int parent = none;         ///< the gate of the site that a size, source or lane belongs to
    model::SiteId site{none};  ///< if this is a site's own gate
    bool forced_open = false;
    Slice sizes;  ///< the gates of a site's sizes, of which an open site takes exactly one
    /// For a lane into its parent, the gate of the site that it comes from. No best plan pays for a lane from a closed
    /// site.
    int origin = none;
};

/// The plants or the warehouses: how many may open, and the volume that they must be able to ship between them.
struct Echelon {
    std::vector<int> gates;
    std::vector<double> capacities;  ///< at the largest size; none above the volume
    std::vector<int> limits;         ///< the rules that the capacities come from, or none
    model::SiteCount count;
    double volume = 0;
    std::vector<model::SiteCount> group_counts;  ///< of the groups that lie wholly within it
    std::vector<int> groups;  ///< by site: the smallest that it is in, or none; empty if there are none
    /// By group: the next larger one that holds it, which comes later, or none. Empty if no group lies within another.
    std::vector<int> outer_groups;
};

/// The sources of an item, which must be able to ship this many units between them.
struct Provision {
    std::vector<int> gates;
    std::vector<double> capacities;
    double units = 0;
};

/// The rules on all that a site ships. Each may be none.
struct SiteRules {
    int limit = none;
    int minimum = none;
    int handling = none;  ///< charges what the site's size adds to its cheapest handling

    /// Calls visit(rule, amount) for one unit of an item.
    template <class Visit>
    void for_each_use(double capacity_use, Visit visit) const {
        if (limit != none && capacity_use > 0) visit(limit, capacity_use);
        if (minimum != none && capacity_use > 0) visit(minimum, -capacity_use);
        if (handling != none) visit(handling, 1.0);
    }
};

/// Where a demand can be served from. A source that delivers direct counts as a warehouse whose stocks cost nothing,
/// and so does leaving a demand unserved.
struct Warehouse {
    enum class Role { stocks, direct, unserved };

    /// The bound solves a warehouse's stocks once for each size, with rules of that size's own. Rules over all sizes
    /// at once would let a sliver of a large size be filled with the nearest demands.
    struct Size {
        int gate = none;
        SiteRules rules;
        int space = none;
        double extra_handling = 0;  ///< per unit, over the cheapest size's
    };

    model::SiteId site;
    int gate = none;
    Role role = Role::stocks;
    SiteRules rules;
    double storage_m3 = model::unlimited;  ///< at the largest size
    int space = none;                      ///< the rule on its storage, if that is above 0
    std::vector<int> stocks;
    std::vector<Size> sizes;  ///< one, with its own gate and rules, if it has no sizes
};

struct Product {
    model::ItemId item;
    Slice demands;
    Slice stocks;
    Load load;                    ///< of all its demands
    double must_serve_units = 0;  ///< of those that may not be left unserved
    double tonnes_per_unit = 0;
    double volume_m3 = 0;
    double capacity_use = 0;
};

struct Demand {
    int product = 0;
    int customer = 0;
    int place = 0;        ///< among its customer's demands
    double units = 0;     ///< a year
    double variance = 0;  ///< of a day's demand

    [[nodiscard]] Load load() const { return {units, variance}; }
};

struct Customer {
    model::SiteId site;
    std::vector<int> demands;
    /// With one_warehouse, the capacity that it takes of any warehouse that serves it at all.
    double sure_use = 0;
};

/// A warehouse and a customer that some lane joins. With one_warehouse a customer has exactly one in use.
struct Pairing {
    int warehouse = 0;
    int customer = 0;
};

/// With one_warehouse, each pairing has a lane for what is left unserved beside it.
struct DeliveryLane {
    int pairing = 0;
    int warehouse = 0;
    model::ModeId mode;
    int gate = none;
    int limit = none;  ///< in tonnes
    double days = 0;
    double co2_kg_per_tonne = 0;
};

/// One way to serve a demand from a stock.
struct Arc {
    /// For an arc whose use of the rules takes more than a count to say.
    static constexpr int see_lane = 15;

    double cost = 0;  ///< a year: handling, freight, stock in transit and carbon
    int demand = 0;
    int lane : 27 = 0;
    /// The number of coverage rows that it is late for, if those are all the rules and gates that it has; else
    /// see_lane. Looking the lane up takes longer than all else that the bound does with an arc.
    unsigned late_for : 4 = 0;
};

struct Source {
    struct Input {
        int need = 0;
        double quantity = 0;
    };

    model::SiteId site;
    model::ItemId item;
    int gate = none;  ///< its own if it has a fixed cost, else its site's
    std::vector<Use> uses;
    std::vector<Input> inputs;  ///< the bom, at a plant
};

/// A source and a lane from it into a stock or a plant, or a transfer from a hub's stock into another.
struct Route {
    int source = none;  ///< none for a transfer, and where goods appear for free
    int hub = none;     ///< the stock that a transfer comes from
    model::ModeId mode;
    bool alone = false;       ///< a stock that uses it uses no other route
    double unit_cost = 0;     ///< source, handling, freight, stock in transit and carbon; not materials
    Lead lead;                ///< of the stock, if this is its level
    double own_variance = 0;  ///< what lead.variance would be if the stock used no other route
    int chain = 0;            ///< the first route that this one admits as a level
    double most_units = model::unlimited;
    int lane_gate = none;
    int lane_tonnes = none;  ///< a rule
    int lane_units = none;   ///< a rule that only ties the flow to the lane's gate
    double tonnes_per_unit = 0;
    double co2_kg = 0;  ///< of a unit on the lane; 0 unless CO2 has a cap
};

/// A material at a plant.
struct Need {
    model::SiteId plant;
    model::ItemId material;
    Slice routes;
};

/// A product at a warehouse. A stock that is in use has one of its routes as its level, and may use the routes from
/// that one's chain up to it. A chain is in order of lead time. The longest time and the largest variance may come from
/// different routes, so there is a chain for each variance, with a copy of every route that is no less steady.
/// A route that goes alone is a chain by itself.
struct Stock {
    int warehouse = 0;
    int product = 0;
    Slice routes;  ///< those from sources, and then the transfers
    int first_transfer = 0;
    std::array<Lead, 2> least_leads;  ///< of the routes from sources, and of the transfers
    bool is_concave = true;           ///< at every level

    StockCost cost;
    bool is_hub = false;       ///< some transfer comes from it
    double dispatch_days = 0;  ///< that a direct delivery waits for its source

    [[nodiscard]] Slice source_routes() const { return {routes.first, first_transfer}; }
    [[nodiscard]] Slice transfers() const { return {first_transfer, routes.last}; }
};

/// What takes longer than so many days, or is not served, uses up the rule.
struct CoverageRule {
    double within_days = 0;
    int rule = 0;
};

using ArcList = std::shared_ptr<const std::vector<Arc>>;

/// A network in the shape that the search needs: flat lists, without what no best plan needs. Demands and stocks are
/// in order of product, and a stock's arcs in order of demand.
struct Instance {
    const model::Network* network = nullptr;
    bool one_warehouse = false;
    bool split_demand = false;  ///< only where a best plan may need it

    std::vector<Gate> gates;  ///< each after its parent
    int always = none;        ///< a gate that is always open, and whose cost every plan pays
    /// The first so many gates are that one, the sites' and their sizes'. Every period of a horizon has the same ones.
    int site_gates = 0;
    bool shares_sites = false;  ///< with other periods, so that a site stays open even if it has nothing to do here
    std::vector<SideRule> rules;
    std::vector<CoverageRule> coverage;
    int co2 = none;  ///< the rule, in kilograms
    Echelon plant_echelon;
    Echelon warehouse_echelon;
    std::vector<Warehouse> warehouses;  ///< those of the echelon come first, in its order
    std::vector<Product> products;
    std::vector<Customer> customers;
    std::vector<Demand> demands;
    std::vector<Pairing> pairings;
    std::vector<DeliveryLane> lanes;
    std::vector<Source> sources;
    std::vector<Provision> provisions;  ///< by item
    std::vector<Route> routes;
    std::vector<Need> needs;
    std::vector<Stock> stocks;
    std::vector<int> hubs;             ///< stocks
    std::vector<ArcList> arcs;         ///< by stock
    std::vector<std::uint8_t> levels;  ///< by route: whether it can be a stock's level

    [[nodiscard]] int gate_of(const Stock& stock) const { return warehouses[stock.warehouse].gate; }
    [[nodiscard]] Warehouse::Role role_of(const Stock& stock) const { return warehouses[stock.warehouse].role; }
    [[nodiscard]] bool is_size(int gate) const {
        return gates[gate].parent != none && gates[gates[gate].parent].sizes.contains(gate);
    }
    /// The gate that must be open for a route's goods to set out: its source's or its hub's.
    [[nodiscard]] int origin_gate(const Route& route) const {
        return route.source != none ? sources[route.source].gate
               : route.hub != none  ? gate_of(stocks[route.hub])
                                    : none;
    }
    [[nodiscard]] PoolCost pool_cost(const Stock& stock, int level, double rent = 0) const {
        return stock.cost.pooled(routes[level].lead, rent);
    }
    [[nodiscard]] double capacity_use(const Demand& demand) const {
        return demand.units * products[demand.product].capacity_use;
    }
    [[nodiscard]] double tonnes(const Demand& demand) const {
        return demand.units * products[demand.product].tonnes_per_unit;
    }

    /// none if the warehouse cannot stock the product.
    [[nodiscard]] int find_stock(int warehouse, int product) const;
    /// The stock that serves a demand by a lane.
    [[nodiscard]] int stock_of(int demand, int lane) const {
        return find_stock(lanes[lane].warehouse, demands[demand].product);
    }

    /// Calls visit(rule, amount) for all that one unit on a route takes, up to its hub's or its own warehouse's door.
    template <class Visit>
    void for_each_use(const Route& route, Visit visit) const {
        if (route.source != none) {
            for (const Use& use : sources[route.source].uses) visit(use.rule, use.amount);
        }
        if (route.lane_tonnes != none) visit(route.lane_tonnes, route.tonnes_per_unit);
        if (route.lane_units != none) visit(route.lane_units, 1.0);
        if (route.co2_kg > 0) visit(co2, route.co2_kg);
    }

    /// The same for one unit that passes through a stock. Its space is not linear, so it is left out.
    template <class Visit>
    void for_each_use(const Stock& stock, Visit visit) const {
        warehouses[stock.warehouse].rules.for_each_use(products[stock.product].capacity_use, visit);
    }

    /// The same for all of a demand on its way from a stock.
    template <class Visit>
    void for_each_use(const Stock& stock, int demand, int lane_id, Visit visit) const {
        const DeliveryLane& lane = lanes[lane_id];
        const double units = demands[demand].units;
        const double weight = units * products[stock.product].tonnes_per_unit;
        if (lane.limit != none && weight > 0) visit(lane.limit, weight);
        if (lane.co2_kg_per_tonne > 0 && weight > 0) visit(co2, weight * lane.co2_kg_per_tonne);
        for (const CoverageRule& row : coverage) {
            if (!model::within_days(stock.dispatch_days + lane.days, row.within_days)) visit(row.rule, units);
        }
    }

    [[nodiscard]] std::span<const Source::Input> inputs_of(const Route& route) const {
        return route.source == none ? std::span<const Source::Input>() : sources[route.source].inputs;
    }
};

/// The network must outlive the instance.
[[nodiscard]] Instance make_instance(const model::Network& network);

}  // namespace entrepot::solver
