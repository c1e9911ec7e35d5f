#include "solver/context/cost_scales.hpp"

#include <algorithm>

namespace entrepot::solver {
namespace {

constexpr double material_weight = 4;
constexpr double space_weight = 0.7;
constexpr double group_weight = 0.3;
constexpr double network_rule_weight = 3;
constexpr double handling_weight = 0.3;

/// Calls visit(stock) for a product's stocks that hold inventory, or for all of them if none does. Returns how many.
template <class Visit>
int for_typical_stocks(const Instance& instance, const Product& product, Visit visit) {
    int count = 0;
    for (const int stock : product.stocks) {
        if (count > 0 && instance.role_of(instance.stocks[stock]) != Warehouse::Role::stocks) break;
        visit(stock);
        ++count;
    }
    return std::max(count, 1);
}

/// By product: ordering, cycle and safety stock cost, with all its demand at a typical warehouse.
std::vector<double> pooled_stock_costs(const Instance& instance) {
    std::vector<double> costs;
    for (const Product& product : instance.products) {
        double sum = 0;
        const int count = for_typical_stocks(instance, product, [&](int id) {
            const Stock& stock = instance.stocks[id];
            sum += instance.pool_cost(stock, stock.routes.first)(product.load) + stock.cost.fixed();
        });
        costs.push_back(sum / count);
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

double typical_site_cost(const Instance& instance) {
    std::vector<double> costs;
    for (const int gate : instance.warehouse_echelon.gates) {
        const Slice sizes = instance.gates[gate].sizes;
        double cost = std::abs(instance.gates[gate].cost);
        for (const int size : sizes) cost += instance.gates[size].cost / sizes.size();
        costs.push_back(cost);
    }
    return median_of(costs);
}

std::vector<double> unit_scales(const Instance& instance, const std::vector<double>& stock_costs) {
    double all_units = 0;
    for (const Product& product : instance.products) all_units += product.load.units;
    const double fixed_per_unit = typical_site_cost(instance) / all_units;

    std::vector<double> scales(instance.network->items().size());
    double total = 0;
    for (const int id : indexes(instance.products)) {
        const Product& product = instance.products[id];
        std::vector<double> costs;
        for_typical_stocks(instance, product, [&](int stock) {
            const std::vector<Arc>& arcs = *instance.arcs[stock];
            for (std::size_t at = 0; at < arcs.size(); at += 1 + arcs.size() / 50)
                costs.push_back(arcs[at].cost / instance.demands[arcs[at].demand].units);
        });
        scales[product.item] = median_of(costs) + stock_costs[id] / product.load.units + fixed_per_unit;
        total += scales[product.item] * product.load.units;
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

/// A demand that is small but lumpy is weighed by its safety stock.
std::vector<double> demand_scales(const Instance& instance, const std::vector<double>& per_unit) {
    std::vector<double> scales;
    for (const Product& product : instance.products) {
        double per_variance = 0;
        const int count = for_typical_stocks(instance, product, [&](int id) {
            const Stock& stock = instance.stocks[id];
            per_variance += 4 * instance.pool_cost(stock, stock.routes.first).tangent(product.load).variance;
        });
        for (const int id : product.demands) {
            const Demand& demand = instance.demands[id];
            scales.push_back(std::max(demand.units * per_unit[product.item], demand.variance * per_variance / count));
        }
    }
    return scales;
}

/// A rule's own size, valued at the mean cost per unit of what may use it.
std::vector<double> flow_rule_scales(const Instance& instance, const std::vector<double>& per_unit) {
    std::vector<double> money(instance.rules.size());
    std::vector<double> usage(instance.rules.size());
    const auto count = [&](double units, model::ItemId item) {
        return [&, units, item](int rule, double amount) {
            money[rule] += units * per_unit[item];
            usage[rule] += units * std::abs(amount);
        };
    };
    for (const Need& need : instance.needs) {
        for (const int route : need.routes)
            instance.for_each_use(instance.routes[route], count(instance.routes[route].most_units, need.material));
    }
    for (const Stock& stock : instance.stocks) {
        const Product& product = instance.products[stock.product];
        for (const int route : stock.routes)
            instance.for_each_use(instance.routes[route], count(instance.routes[route].most_units, product.item));
        for (const Warehouse::Size& size : instance.warehouses[stock.warehouse].sizes)
            size.rules.for_each_use(product.capacity_use, count(product.load.units, product.item));
    }
    for (const DeliveryLane& lane : instance.lanes) {
        if (lane.limit == none) continue;
        for (const int id : instance.customers[instance.pairings[lane.pairing].customer].demands) {
            const Product& product = instance.products[instance.demands[id].product];
            count(instance.demands[id].units, product.item)(lane.limit, product.tonnes_per_unit);
        }
    }
    for (const int rule : indexes(money))
        money[rule] = usage[rule] > 0 ? instance.rules[rule].scale * money[rule] / usage[rule] : 0;
    return money;
}

}  // namespace

CostScales::CostScales(const Instance& instance) {
    const std::vector<double> stock_costs = pooled_stock_costs(instance);
    per_unit = unit_scales(instance, stock_costs);
    by_demand = demand_scales(instance, per_unit);
    by_rule = flow_rule_scales(instance, per_unit);

    double total = 0;
    for (const double scale : by_demand) total += scale;
    for (const int id : indexes(instance.rules)) {
        const SideRule& rule = instance.rules[id];
        if (rule.gate == instance.always) by_rule[id] = group_weight * (typical_site_cost(instance) + 0.01 * total);

        if (rule.by_size &&
            std::ranges::any_of(rule.terms, [](const SideRule::Term& term) { return term.room_cost > 0; }))
            by_rule[id] *= handling_weight;
    }
    for (const CoverageRule& row : instance.coverage) by_rule[row.rule] = network_rule_weight * total;
    if (instance.co2 != none) by_rule[instance.co2] = network_rule_weight * total;
    for (const Warehouse& warehouse : instance.warehouses) {
        for (const int id : warehouse.stocks) {
            const Stock& stock = instance.stocks[id];
            for (const Warehouse::Size& size : warehouse.sizes) {
                if (size.space != none && stock.cost.volume_m3() > 0)
                    by_rule[size.space] += space_weight * stock_costs[stock.product];
            }
        }
    }
}

double cost_of_everything(const Instance& instance) {
    constexpr double least_free_share = 1e-17;  // of storage: any less is lost in rounding
    double cost = 0;
    for (const Gate& gate : instance.gates) cost += std::max(0.0, gate.cost);
    for (const SideRule& rule : instance.rules) {
        for (const SideRule::Term& term : rule.terms) cost += (term.room + term.spare) * term.room_cost;
    }
    for (const Route& route : instance.routes) cost += route.unit_cost == 0 ? 0 : route.unit_cost * route.most_units;
    for (const int id : indexes(instance.stocks)) {
        const Stock& stock = instance.stocks[id];
        const Load load = instance.products[stock.product].load;
        for (const Arc& arc : *instance.arcs[id]) cost += arc.cost;
        double dearest = 0;
        for (const int level : stock.routes) dearest = std::max(dearest, instance.pool_cost(stock, level)(load));
        cost += stock.cost.fixed() + dearest;
        const Warehouse& warehouse = instance.warehouses[stock.warehouse];
        if (!stock.cost.orders_take_space() || warehouse.space == none) continue;
        const double least_order = least_free_share * instance.rules[warehouse.space].scale /
                                   static_cast<double>(warehouse.stocks.size()) / stock.cost.volume_m3();
        cost += stock.cost.order_terms(load.units).order_cost * load.units / least_order;
    }
    return cost;
}

}  // namespace entrepot::solver
