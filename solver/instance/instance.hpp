#pragma once

#include <cmath>
#include <cstdint>
#include <memory>

#include "model/network/limits.hpp"
#include "model/network/network.hpp"
#include "solver/instance/stock_cost.hpp"

namespace entrepot::solver {

inline constexpr int none = -1;

/// Consecutive indexes into one of an instance's lists.
struct Slice {
    int first = 0;
    int last = 0;  ///< one past the end

    struct Iterator {
        int index;
        int operator*() const { return index; }
        void operator++() { ++index; }
        bool operator!=(Iterator other) const { return index != other.index; }
    };
    [[nodiscard]] Iterator begin() const { return {first}; }
    [[nodiscard]] Iterator end() const { return {last}; }
    [[nodiscard]] int size() const { return last - first; }
};

template <class List>
[[nodiscard]] Slice indexes(const List& list) {
    return {0, static_cast<int>(list.size())};
}

/// A yes-or-no choice with a yearly cost: to open a site, or to use a source or a lane that has a fixed cost.
struct Gate {
    double cost = 0;
    int parent = none;         ///< the gate of the site that a source or lane belongs to
    model::SiteId site{none};  ///< if this is a site's own gate
    bool forced_open = false;
};

/// A capacity, which is there only while its gate is open.
struct Limit {
    double capacity = 0;
    int gate = none;
};

/// The plants or the warehouses: how many may open, and the volume that they must be able to ship between them.
struct Echelon {
    std::vector<int> gates;
    std::vector<double> capacities;  ///< none above the volume
    model::SiteCount count;
    double volume = 0;
};

/// The sources of an item, which must be able to ship this many units between them.
struct Provision {
    std::vector<int> gates;
    std::vector<double> capacities;
    double units = 0;
};

struct Warehouse {
    model::SiteId site;
    int gate = none;
    int limit = none;
    double storage_m3 = model::unlimited;
    std::vector<int> stocks;
};

struct Product {
    model::ItemId item;
    Slice demands;
    Slice stocks;
    double units = 0;  ///< a year, over all demands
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
};

/// A warehouse and a customer that some lane joins.
struct Pairing {
    int warehouse = 0;
    int customer = 0;
};

struct DeliveryLane {
    int pairing = 0;
    model::ModeId mode;
    int gate = none;
    int limit = none;  ///< in tonnes
};

/// One way to serve a demand from a stock.
struct Arc {
    double cost = 0;  ///< a year: handling, freight and stock in transit
    int demand = 0;
    int lane = 0;
};

/// How much of a limit one unit takes.
struct Use {
    int limit = 0;
    double amount = 0;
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

/// A source and a lane from it, into a stock or into a plant.
struct Route {
    int source = none;  ///< none where goods appear for free
    model::ModeId mode;
    double unit_cost = 0;  ///< source, handling, freight and stock in transit; not materials
    double lead_days = 0;  ///< of the stock, if this is the slowest route that it uses
    double most_units = model::unlimited;
    int lane_gate = none;
    int lane_tonnes = none;  ///< a limit
    int lane_units = none;   ///< a limit that only ties the flow to the lane's gate
    double tonnes_per_unit = 0;
};

/// A material at a plant.
struct Need {
    model::SiteId plant;
    model::ItemId material;
    Slice routes;
};

/// A product at a warehouse. Its routes are in order of lead time. A stock that is in use has one of them as its
/// level: the only route that it uses if inbound is single, else the last that it may use.
struct Stock {
    int warehouse = 0;
    int product = 0;
    Slice routes;
    StockCost cost;
};

using ArcList = std::shared_ptr<const std::vector<Arc>>;

/// A network in the shape that the search needs: flat lists, without what no best plan needs. Demands and stocks are
/// in order of product, and a stock's arcs in order of demand.
struct Instance {
    const model::Network* network = nullptr;
    bool one_warehouse = false;
    bool single_inbound = false;

    std::vector<Gate> gates;  ///< sites come first
    std::vector<Limit> limits;
    Echelon plant_echelon;
    Echelon warehouse_echelon;
    std::vector<Warehouse> warehouses;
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
    std::vector<ArcList> arcs;         ///< by stock
    std::vector<std::uint8_t> levels;  ///< by route: whether it can be a stock's level

    [[nodiscard]] int warehouse_of(int lane) const { return pairings[lanes[lane].pairing].warehouse; }
    [[nodiscard]] int gate_of(const Stock& stock) const { return warehouses[stock.warehouse].gate; }
    [[nodiscard]] int source_gate(const Route& route) const {
        return route.source == none ? none : sources[route.source].gate;
    }
    [[nodiscard]] PoolCost pool_cost(const Stock& stock, int level, double rent = 0) const {
        return stock.cost.pooled(routes[level].lead_days, rent);
    }
    [[nodiscard]] double capacity_use(const Demand& demand) const {
        return demand.units * products[demand.product].capacity_use;
    }
    [[nodiscard]] double tonnes(const Demand& demand) const {
        return demand.units * products[demand.product].tonnes_per_unit;
    }

    /// What the capacities would allow a stock at a level, if it had them all to itself.
    [[nodiscard]] double most_units(const Stock& stock, int level) const {
        const int limit = warehouses[stock.warehouse].limit;
        const double shipped =
            limit == none ? model::unlimited : limits[limit].capacity / products[stock.product].capacity_use;
        return single_inbound ? std::min(shipped, routes[level].most_units) : shipped;
    }

    /// none if the warehouse cannot stock the product.
    [[nodiscard]] int find_stock(int warehouse, int product) const;

    /// Calls visit(limit, amount) for all that one unit on a route takes.
    template <class Visit>
    void for_each_use(const Route& route, Visit visit) const {
        if (route.source == none) return;
        for (const Use& use : sources[route.source].uses) visit(use.limit, use.amount);
        if (route.lane_tonnes != none) visit(route.lane_tonnes, route.tonnes_per_unit);
        if (route.lane_units != none) visit(route.lane_units, 1.0);
    }

    [[nodiscard]] std::span<const Source::Input> inputs_of(const Route& route) const {
        return route.source == none ? std::span<const Source::Input>() : sources[route.source].inputs;
    }
};

/// The network must outlive the instance.
[[nodiscard]] Instance make_instance(const model::Network& network);

}  // namespace entrepot::solver
