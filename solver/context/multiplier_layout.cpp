#include "solver/context/multiplier_layout.hpp"

#include <algorithm>
#include <numeric>

#include "solver/context/vectors.hpp"
#include "solver/instance/design.hpp"

namespace entrepot::solver {
namespace {

// The weight of each kind of multiplier, relative to the cost that its rule bears on. They were tuned together, on many
// shapes.
constexpr double material_weight = 4;
constexpr double together_weight = 1.2;
constexpr double limit_weight = 0.7;
constexpr double space_weight = 0.5;
constexpr double link_weight = 0.75;
constexpr double single_route_weight = 0.1;

/// Past this many multipliers, split routes are tied to their lanes' gates by total flow alone: a weaker bound, but
/// quicker.
constexpr double most_route_links = 2e6;

/// By product: ordering, cycle and safety stock cost, with all its demand at a typical warehouse.
std::vector<double> pooled_stock_costs(const Instance& instance) {
    std::vector<double> costs;
    for (const Product& product : instance.products) {
        const double variance = load_of(instance, product).variance;
        double sum = 0;
        for (const int id : product.stocks) {
            const Stock& stock = instance.stocks[id];
            sum += instance.pool_cost(stock, stock.routes.first)({product.units, variance}) + stock.cost.fixed();
        }
        costs.push_back(sum / std::max(1, product.stocks.size()));
    }
    return costs;
}

/// The middle value, since a few lanes may be priced absurdly high to keep them out of use.
double median_of(std::vector<double> values) {
    if (values.empty()) return 0;
    const auto middle = values.begin() + (std::ssize(values) - 1) / 2;
    std::nth_element(values.begin(), middle, values.end());
    return *middle;
}

/// By item: the money per unit that depends on the choices made.
std::vector<double> unit_scales(const Instance& instance, const std::vector<double>& stock_costs) {
    std::vector<double> fixed_costs;
    for (const Warehouse& warehouse : instance.warehouses) fixed_costs.push_back(instance.gates[warehouse.gate].cost);
    double all_units = 0;
    for (const Product& product : instance.products) all_units += product.units;
    const double fixed_per_unit = median_of(fixed_costs) / all_units;

    std::vector<double> scales(instance.network->items().size());
    double total = 0;
    for (const int id : indexes(instance.products)) {
        const Product& product = instance.products[id];
        std::vector<double> costs;
        for (const int stock : product.stocks) {
            const std::vector<Arc>& arcs = *instance.arcs[stock];
            for (std::size_t at = 0; at < arcs.size(); at += 1 + arcs.size() / 50)
                costs.push_back(arcs[at].cost / instance.demands[arcs[at].demand].units);
        }
        scales[product.item] = median_of(costs) + stock_costs[id] / product.units + fixed_per_unit;
        total += scales[product.item] * product.units;
    }
    const double least = total > 0 ? 0.01 * total / all_units : 1;
    std::vector<std::vector<double>> supply_costs(scales.size());
    for (const Need& need : instance.needs) {
        for (const int route : need.routes) supply_costs[need.material].push_back(instance.routes[route].unit_cost);
    }
    for (const int item : indexes(scales)) {
        scales[item] += material_weight * median_of(supply_costs[item]);
        if (scales[item] == 0) scales[item] = least;
    }
    return scales;
}

/// By limit: its capacity, valued at the mean cost per unit of what may use it. A delivery lane's is kept, and needs no
/// price.
std::vector<double> limit_scales(const Instance& instance, const std::vector<double>& scales) {
    std::vector<double> money(instance.limits.size());
    std::vector<double> usage(instance.limits.size());
    const auto count = [&](int limit, double units, double amount, model::ItemId item) {
        if (limit == none) return;
        money[limit] += units * scales[item];
        usage[limit] += units * amount;
    };
    for (const Route& route : instance.routes) {
        instance.for_each_use(route, [&](int limit, double amount) {
            count(limit, route.most_units, amount, instance.sources[route.source].item);
        });
    }
    for (const Stock& stock : instance.stocks) {
        const Product& product = instance.products[stock.product];
        count(instance.warehouses[stock.warehouse].limit, product.units, product.capacity_use, product.item);
    }
    for (const int limit : indexes(money))
        money[limit] = usage[limit] > 0 ? instance.limits[limit].capacity * money[limit] / usage[limit] : 0;
    return money;
}

/// The cost of using everything at once, and to the full.
double cost_of_everything(const Instance& instance) {
    constexpr double least_free_share = 1e-17;  // of storage: any less is lost in rounding
    double cost = 0;
    for (const Gate& gate : instance.gates) cost += gate.cost;
    for (const Route& route : instance.routes) cost += route.source == none ? 0 : route.unit_cost * route.most_units;
    for (const int id : indexes(instance.stocks)) {
        const Stock& stock = instance.stocks[id];
        Load load;
        for (const Arc& arc : *instance.arcs[id]) {
            cost += arc.cost;
            load += {instance.demands[arc.demand].units, instance.demands[arc.demand].variance};
        }
        cost += stock.cost.fixed() + instance.pool_cost(stock, stock.routes.last - 1)(load);
        if (!stock.cost.orders_take_space()) continue;
        const Warehouse& warehouse = instance.warehouses[stock.warehouse];
        const double least_order = least_free_share * warehouse.storage_m3 /
                                   static_cast<double>(warehouse.stocks.size()) / stock.cost.volume_m3();
        cost += stock.cost.order_terms(load.units).order_cost * load.units / least_order;
    }
    return cost;
}

class LayoutBuilder {
public:
    LayoutBuilder(const Instance& instance, MultiplierLayout& layout)
        : instance_(instance),
          layout_(layout),
          stock_costs_(pooled_stock_costs(instance)),
          scales_(unit_scales(instance, stock_costs_)) {}

    void build() {
        add_demands();
        layout_.cost_scale = std::accumulate(layout_.weights.begin(), layout_.weights.end(), 0.0);
        if (instance_.one_warehouse) {
            for (const Pairing& pairing : instance_.pairings)
                layout_.together.push_back(
                    add_per_demand(instance_.customers[pairing.customer].demands, together_weight).first);
        }
        layout_.signed_count = pad();
        layout_.limits = size();
        for (const double scale : limit_scales(instance_, scales_)) layout_.weights.push_back(limit_weight * scale);
        add_spaces();
        add_source_links();
        add_route_links();
        add_lane_links();
        pad();
    }

private:
    [[nodiscard]] int size() const { return static_cast<int>(layout_.weights.size()); }

    int pad() {
        while (size() % quad_width != 0) layout_.weights.push_back(0);
        return size();
    }

    template <class Demands>
    Slice add_per_demand(const Demands& demands, double factor) {
        const int first = size();
        for (const int demand : demands) layout_.weights.push_back(factor * layout_.weights[demand]);
        return {first, size()};
    }

    int add_one(double weight) {
        layout_.weights.push_back(weight);
        return size() - 1;
    }

    int add_link(int gate, Slice multipliers) {
        layout_.links.push_back({gate, multipliers});
        return multipliers.first;
    }

    /// A demand that is small but lumpy is weighed by its safety stock.
    void add_demands() {
        for (const Product& product : instance_.products) {
            const Load all = load_of(instance_, product);
            double per_variance = 0;
            for (const int id : product.stocks) {
                const Stock& stock = instance_.stocks[id];
                per_variance +=
                    4 * instance_.pool_cost(stock, stock.routes.first).tangent(all).variance / product.stocks.size();
            }
            for (const int id : product.demands) {
                const Demand& demand = instance_.demands[id];
                layout_.weights.push_back(
                    std::max(demand.units * scales_[product.item], demand.variance * per_variance));
            }
        }
    }

    void add_spaces() {
        layout_.spaces = size();
        for (const Warehouse& warehouse : instance_.warehouses) {
            double scale = 0;
            for (const int stock : warehouse.stocks) {
                if (instance_.stocks[stock].cost.volume_m3() > 0 && warehouse.storage_m3 > 0)
                    scale += stock_costs_[instance_.stocks[stock].product];
            }
            add_one(space_weight * scale);
        }
    }

    void add_source_links() {
        layout_.source_links.assign(instance_.sources.size(), none);
        for (const Product& product : instance_.products) {
            for (const int stock : product.stocks) {
                for (const int route : instance_.stocks[stock].routes) {
                    const int source = instance_.routes[route].source;
                    if (source == none || layout_.source_links[source] != none) continue;
                    const int gate = instance_.sources[source].gate;
                    if (!instance_.gates[gate].forced_open)
                        layout_.source_links[source] = add_link(gate, add_per_demand(product.demands, link_weight));
                }
            }
        }
    }

    void add_route_links() {
        layout_.route_links.assign(instance_.routes.size(), none);

        double split_links = 0;
        for (const Stock& stock : instance_.stocks) {
            for (const int route : stock.routes)
                split_links +=
                    instance_.routes[route].lane_gate == none ? 0 : instance_.products[stock.product].demands.size();
        }
        for (const Stock& stock : instance_.stocks) {
            const Product& product = instance_.products[stock.product];
            for (const int id : stock.routes) {
                const Route& route = instance_.routes[id];
                const double scale = scales_[product.item] *
                                     std::min(route.most_units, product.units / std::sqrt(product.stocks.size()));
                if (route.lane_gate == none) continue;
                if (instance_.single_inbound) {
                    const int price = add_one(single_route_weight * scale);
                    layout_.route_links[id] = add_link(route.lane_gate, {price, price + 1});
                } else if (split_links <= most_route_links) {
                    layout_.route_links[id] = add_link(route.lane_gate, add_per_demand(product.demands, link_weight));
                }
            }
        }
    }

    void add_lane_links() {
        layout_.prices_arcs = instance_.one_warehouse;
        layout_.lane_links.assign(instance_.lanes.size(), none);
        for (const int id : indexes(instance_.lanes)) {
            const DeliveryLane& lane = instance_.lanes[id];
            if (lane.gate == none && lane.limit == none) continue;
            const Slice multipliers =
                add_per_demand(instance_.customers[instance_.pairings[lane.pairing].customer].demands, link_weight);
            layout_.lane_links[id] =
                add_link(lane.limit == none ? lane.gate : instance_.limits[lane.limit].gate, multipliers);
            if (lane.limit != none) layout_.links.back().packed_lane = id;
            layout_.prices_arcs = true;
        }
    }

    const Instance& instance_;
    MultiplierLayout& layout_;
    std::vector<double> stock_costs_;
    std::vector<double> scales_;
};

}  // namespace

MultiplierLayout::MultiplierLayout(const Instance& instance) {
    LayoutBuilder(instance, *this).build();
    cost_ceiling = 2 * cost_of_everything(instance) + cost_scale;
}

}  // namespace entrepot::solver
