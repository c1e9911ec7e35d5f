#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "solver/instance/parts.hpp"

namespace entrepot::solver::parts {
namespace {

bool contracted(const Route& route) {
    return route.lane_gate != none || route.lane_tonnes != none;
}

/// Whether any plan that uses the second route does as well on the first. Every cost and every rule that differs
/// between two lanes from one origin must be compared here, or the bound is false.
bool dominates(const Route& route, const Route& other) {
    return route.source == other.source && route.hub == other.hub && !contracted(route) &&
           route.unit_cost <= other.unit_cost && route.lead.within(other.lead) && route.co2_kg <= other.co2_kg;
}

/// Leaves the routes in order of lead time.
void drop_dominated(std::vector<Route>& routes) {
    std::ranges::stable_sort(routes, {}, [](const Route& route) {
        return std::tuple(route.source, route.hub, route.lead.days, route.lead.variance, route.unit_cost, route.co2_kg,
                          contracted(route));
    });
    std::vector<Route> kept;
    std::ptrdiff_t same_origin = 0;
    for (const Route& route : routes) {
        if (!kept.empty() && (kept.back().source != route.source || kept.back().hub != route.hub))
            same_origin = std::ssize(kept);
        if (std::none_of(kept.begin() + same_origin, kept.end(),
                         [&](const Route& better) { return dominates(better, route); }))
            kept.push_back(route);
    }
    std::ranges::stable_sort(kept, {},
                             [](const Route& route) { return std::pair(route.hub != none, route.lead.days); });
    routes = std::move(kept);
}

class SupplyBuilder {
public:
    SupplyBuilder(Instance& instance, const Places& places)
        : instance_(instance), network_(*instance.network), places_(places) {}

    void build() {
        instance_.provisions.resize(network_.items().size());
        for (const model::Source& source : network_.sources()) add_source(source);
        add_provisions();
        add_needs();
        add_stocks();
    }

private:
    using RoutesByItem = std::map<model::ItemId, std::vector<Route>>;

    /// What can set out from a site: one of its sources, or a product that it can pass on as a hub.
    struct Goods {
        model::ItemId item;
        Route route;
        double most_units = 0;
    };

    void add_source(const model::Source& given) {
        const model::Item& item = network_.item(given.item);
        const double most_units = places_.most_units[given.item];
        const Place& place = places_.sites[given.site];
        if (place.gate == none || most_units == 0 || given.capacity_per_year == 0) return;
        if (network_.site(given.site).lost || (place.capacity == 0 && item.capacity_use > 0)) return;

        Source source{given.site, given.item, place.gate};
        if (given.fixed_cost_per_year > 0) source.gate = add_gate(instance_, given.fixed_cost_per_year, place.gate);
        place.rules.for_each_use(item.capacity_use, [&](int rule, double amount) {
            source.uses.push_back({rule, amount});
        });
        const double own_most = std::min(given.capacity_per_year, most_units);
        // For a material, this limit is also what ties the flow to the gate.
        if (own_most < most_units || item.kind == model::ItemKind::material)
            source.uses.push_back({add_rule(instance_, SideRule::at_most(own_most, source.gate)), 1});
        if (instance_.co2 != none && given.co2_kg_per_unit > 0)
            source.uses.push_back({instance_.co2, given.co2_kg_per_unit});
        if (network_.site(given.site).kind == model::SiteKind::plant) {
            for (const model::Ingredient& line : network_.bom(given.item)) {
                const auto [need, added] = need_ids_.try_emplace({given.site, line.material}, instance_.needs.size());
                if (added) instance_.needs.push_back({given.site, line.material});
                source.inputs.push_back({need->second, line.quantity});
            }
        }
        const double shippable = std::min(
            given.capacity_per_year, item.capacity_use > 0 ? place.capacity / item.capacity_use : model::unlimited);
        Provision& provision = instance_.provisions[given.item];
        provision.gates.push_back(source.gate);
        provision.capacities.push_back(shippable);
        const Route route{
            .source = static_cast<int>(instance_.sources.size()),
            .alone = network_.settings().single_inbound,
            .unit_cost = given.unit_cost + given.co2_kg_per_unit / 1000 * network_.settings().co2_cost_per_tonne,
            .lead = {given.lead_days, given.lead_days_std * given.lead_days_std},
            .most_units = std::min(shippable, most_units)};
        goods_at_[given.site].push_back({given.item, route, own_most});
        instance_.sources.push_back(std::move(source));
    }

    void add_provisions() {
        if (network_.distribution_only()) return;
        std::vector<double> can_be_bought(network_.items().size());
        for (const model::Source& source : network_.sources()) {
            if (network_.site(source.site).kind == model::SiteKind::supplier)
                can_be_bought[source.item] += source.capacity_per_year;
        }
        for (const Product& product : instance_.products) {
            instance_.provisions[product.item].units = product.must_serve_units;
            // The suppliers may pass their capacities by the tolerance, which is large in a small difference.
            const double made = std::max(
                0.0, product.must_serve_units - can_be_bought[product.item] * (1 + 2 * model::proof_tolerance));
            for (const model::Ingredient& line : network_.bom(product.item))
                instance_.provisions[line.material].units += line.quantity * made;
        }
    }

    /// The routes over one lane, for the items of one kind.
    void add_routes(const model::Lane& lane, model::ItemKind kind, RoutesByItem& routes) {
        std::vector<const Goods*> carried;
        double most_units = 0;
        double most_tonnes = 0;
        for (const Goods& goods : goods_at_[lane.origin]) {
            const model::Item& item = network_.item(goods.item);
            if (item.kind != kind || (lane.capacity_tonnes_per_year == 0 && item.tonnes() > 0)) continue;
            carried.push_back(&goods);
            most_units += goods.most_units;
            most_tonnes += goods.most_units * item.tonnes();
        }
        if (carried.empty()) return;

        const int site_gate = places_.sites[lane.destination].gate;
        const int gate = lane.fixed_cost_per_year > 0 ? add_gate(instance_, lane.fixed_cost_per_year, site_gate) : none;
        if (gate != none) instance_.gates[gate].origin = places_.sites[lane.origin].gate;
        const int units_limit = gate == none ? none : add_rule(instance_, SideRule::at_most(most_units, gate));
        const int tonnes_limit =
            lane.capacity_tonnes_per_year < most_tonnes && lane.capacity_tonnes_per_year > 0
                ? add_rule(instance_, SideRule::at_most(lane.capacity_tonnes_per_year, gate != none ? gate : site_gate))
                : none;
        for (const Goods* goods : carried) {
            Route& route = routes[goods->item].emplace_back(goods->route);
            route.mode = lane.mode;
            route.unit_cost += lane_cost(network_, places_, lane, goods->item);
            route.lead.days += lane.transit_days;
            route.lead.variance += lane.transit_days_std * lane.transit_days_std;
            route.lane_gate = gate;
            route.lane_units = units_limit;
            route.tonnes_per_unit = network_.item(goods->item).tonnes();
            if (instance_.co2 != none) route.co2_kg = lane.co2_kg_per_tonne * route.tonnes_per_unit;
            if (tonnes_limit == none || route.tonnes_per_unit == 0) continue;
            route.lane_tonnes = tonnes_limit;
            route.most_units = std::min(route.most_units, lane.capacity_tonnes_per_year / route.tonnes_per_unit);
        }
    }

    Slice append(const std::vector<Route>& routes) {
        const int first = static_cast<int>(instance_.routes.size());
        instance_.routes.insert(instance_.routes.end(), routes.begin(), routes.end());
        instance_.levels.resize(instance_.routes.size());
        return {first, static_cast<int>(instance_.routes.size())};
    }

    void add_needs() {
        model::SiteId plant{none};
        RoutesByItem routes;
        for (const auto& [key, id] : need_ids_) {
            if (key.first != plant) {
                routes.clear();
                for (const model::Lane& lane : network_.lanes_into(key.first))
                    add_routes(lane, model::ItemKind::material, routes);
            }
            plant = key.first;
            for (Route& route : routes[key.second]) route.lead = {};  // plants hold no safety stock
            drop_dominated(routes[key.second]);
            instance_.needs[id].routes = append(routes[key.second]);
        }
    }

    [[nodiscard]] StockCost stock_cost(const Warehouse& warehouse, const Product& product) const {
        const bool limited = std::isfinite(network_.site(warehouse.site).least(&model::SiteSize::storage_m3));
        return {network_.stocking(warehouse.site, product.item), limited ? product.volume_m3 : 0,
                network_.item(product.item).common_variation, network_.settings().days_per_year};
    }

    [[nodiscard]] bool can_stock(const Warehouse& warehouse, const Product& product) const {
        const StockCost cost = stock_cost(warehouse, product);
        return !network_.site(warehouse.site).lost && network_.stocking(warehouse.site, product.item).allowed &&
               !(warehouse.storage_m3 == 0 && cost.orders_take_space()) &&
               model::may_keep_to(cost.least_order_m3(), warehouse.storage_m3);
    }

    /// By warehouse. A transfer's hub is for now its warehouse, as the stocks have no numbers yet.
    std::vector<RoutesByItem> routes_into_warehouses() {
        std::vector<RoutesByItem> routes(instance_.warehouses.size());
        std::vector<std::pair<int, model::Lane>> transfers;
        for (const int id : indexes(instance_.warehouse_echelon.gates)) {
            for (const model::Lane& lane : network_.lanes_into(instance_.warehouses[id].site)) {
                if (network_.site(lane.origin).kind == model::SiteKind::warehouse) {
                    transfers.emplace_back(id, lane);
                } else {
                    add_routes(lane, model::ItemKind::product, routes[id]);
                }
            }
        }
        if (transfers.empty()) return routes;
        for (const int id : indexes(instance_.warehouse_echelon.gates)) {
            const Warehouse& hub = instance_.warehouses[id];
            for (const Product& product : instance_.products) {
                const double fitting = product.capacity_use > 0
                                           ? places_.sites[hub.site].capacity / product.capacity_use
                                           : model::unlimited;
                const double most_units = std::min(fitting, product.load.units);
                if (most_units > 0 && !routes[id][product.item].empty() && can_stock(hub, product))
                    goods_at_[hub.site].push_back(
                        {product.item, {.hub = id, .alone = true, .most_units = most_units}, most_units});
            }
        }
        for (const auto& [id, lane] : transfers) add_routes(lane, model::ItemKind::product, routes[id]);
        return routes;
    }

    void add_stocks() {
        std::vector<RoutesByItem> routes = routes_into_warehouses();
        for (const int id : indexes(instance_.products)) {
            Product& product = instance_.products[id];
            product.stocks.first = static_cast<int>(instance_.stocks.size());
            for (const int warehouse : indexes(instance_.warehouses)) {
                if (instance_.warehouses[warehouse].role != Warehouse::Role::stocks) {
                    add_without_inventory(warehouse, id);
                } else if (can_stock(instance_.warehouses[warehouse], product)) {
                    add_with_inventory(warehouse, id,
                                       network_.distribution_only() ? std::vector{Route{.alone = true}}
                                                                    : std::move(routes[warehouse][product.item]));
                }
            }
            product.stocks.last = static_cast<int>(instance_.stocks.size());
            for (const int stock : product.stocks) {
                for (const int route : instance_.stocks[stock].transfers()) {
                    int& hub = instance_.routes[route].hub;
                    hub = instance_.find_stock(hub, id);
                    instance_.stocks[hub].is_hub = true;
                }
            }
        }
        for (const int stock : indexes(instance_.stocks)) {
            if (instance_.stocks[stock].is_hub) instance_.hubs.push_back(stock);
        }
    }

    void add_with_inventory(int warehouse, int product_id, std::vector<Route> routes) {
        if (routes.empty()) return;
        const Product& product = instance_.products[product_id];
        const StockCost cost = stock_cost(instance_.warehouses[warehouse], product);
        for (Route& route : routes) route.lead = cost.lead(route.lead, product.load.variance > 0);
        drop_dominated(routes);
        add_stock({.warehouse = warehouse, .product = product_id, .cost = cost}, routes);
    }

    void add_without_inventory(int id, int product_id) {
        const Warehouse& warehouse = instance_.warehouses[id];
        Stock stock{.warehouse = id, .product = product_id};
        if (warehouse.role == Warehouse::Role::unserved) return add_stock(stock, {{.alone = true}});
        for (const Goods& goods : goods_at_[warehouse.site]) {
            if (goods.item != instance_.products[product_id].item) continue;
            Route route = goods.route;
            stock.dispatch_days = std::exchange(route.lead, {}).days;
            route.alone = true;
            add_stock(stock, {route});
        }
    }

    /// The routes are in order of lead time. A level is the last of its lead time, and comes no earlier than the first
    /// route that has the chain's own variance: an earlier one would be a level of a steadier chain.
    void add_chain(const std::vector<Route>& routes, double variance) {
        const int chain = static_cast<int>(instance_.routes.size());
        bool has_own_variance = false;
        for (Route route : routes) {
            if (route.lead.variance > variance) continue;
            if (std::ssize(instance_.routes) > chain && instance_.routes.back().lead.days == route.lead.days)
                instance_.levels.back() = 0;
            has_own_variance = has_own_variance || route.lead.variance == variance;
            route.own_variance = std::exchange(route.lead.variance, variance);
            route.chain = chain;
            instance_.routes.push_back(route);
            instance_.levels.push_back(has_own_variance ? 1 : 0);
        }
    }

    void add_stock(Stock stock, const std::vector<Route>& routes) {
        stock.routes.first = static_cast<int>(instance_.routes.size());
        stock.least_leads.fill({model::unlimited, model::unlimited});
        std::vector<Route> together;
        std::set<double> variances;
        for (const Route& route : routes) {
            Lead& least = stock.least_leads.at(route.hub == none ? 0 : 1);
            least = {std::min(least.days, route.lead.days), std::min(least.variance, route.lead.variance)};
            stock.is_concave = stock.is_concave && stock.cost.safety_stock(route.lead).common == 0;
            if (route.alone) continue;
            together.push_back(route);
            variances.insert(route.lead.variance);
        }
        for (const double variance : variances) add_chain(together, variance);
        for (const Route& route : routes) {
            if (route.alone) add_chain({route}, route.lead.variance);
        }
        stock.routes.last = static_cast<int>(instance_.routes.size());
        stock.first_transfer =
            stock.routes.last - static_cast<int>(std::ssize(routes) - std::ranges::count(routes, none, &Route::hub));
        instance_.warehouses[stock.warehouse].stocks.push_back(static_cast<int>(instance_.stocks.size()));
        instance_.stocks.push_back(stock);
    }

    Instance& instance_;
    const model::Network& network_;
    const Places& places_;
    std::map<model::SiteId, std::vector<Goods>> goods_at_;
    std::map<std::pair<model::SiteId, model::ItemId>, int> need_ids_;
};

}  // namespace

void add_supply(Instance& instance, const Places& places) {
    SupplyBuilder(instance, places).build();
}

}  // namespace entrepot::solver::parts
