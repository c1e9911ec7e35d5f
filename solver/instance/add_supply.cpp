#include <algorithm>
#include <map>

#include "solver/instance/parts.hpp"

namespace entrepot::solver::parts {
namespace {

bool contracted(const Route& route) {
    return route.lane_gate != none || route.lane_tonnes != none;
}

/// Drops each route that a lane with no strings, from the same source, beats on both cost and time.
void drop_beaten(std::vector<Route>& routes) {
    std::stable_sort(routes.begin(), routes.end(), [](const Route& a, const Route& b) {
        return std::tuple(a.source, a.lead_days, a.unit_cost, contracted(a)) <
               std::tuple(b.source, b.lead_days, b.unit_cost, contracted(b));
    });
    std::vector<Route> kept;
    int source = none;
    double cheapest = model::unlimited;
    for (const Route& route : routes) {
        if (route.source != source) cheapest = model::unlimited;
        source = route.source;
        if (route.unit_cost >= cheapest) continue;
        if (!contracted(route)) cheapest = route.unit_cost;
        kept.push_back(route);
    }
    std::stable_sort(kept.begin(), kept.end(),
                     [](const Route& a, const Route& b) { return a.lead_days < b.lead_days; });
    routes = std::move(kept);
}

class SupplyBuilder {
public:
    SupplyBuilder(Instance& instance, const Places& places)
        : instance_(instance), network_(*instance.network), places_(places), most_units_(network_.items().size()) {
        for (const Product& product : instance.products) {
            most_units_[product.item] = product.units;
            for (const model::Ingredient& line : network_.bom(product.item))
                most_units_[line.material] += line.quantity * product.units;
        }
    }

    void build() {
        instance_.provisions.resize(network_.items().size());
        for (const model::Source& source : network_.sources()) add_source(source);
        add_provisions();
        add_needs();
        add_stocks();
    }

private:
    using RoutesByItem = std::map<model::ItemId, std::vector<Route>>;

    void add_source(const model::Source& given) {
        const model::Site& site = network_.site(given.site);
        const model::Item& item = network_.item(given.item);
        const double most_units = most_units_[given.item];
        const int site_gate = places_.gates[given.site];
        if (site_gate == none || most_units == 0 || given.capacity_per_year == 0) return;
        if (site.capacity_per_year == 0 && item.capacity_use > 0) return;

        Source source{given.site, given.item, site_gate};
        if (given.fixed_cost_per_year > 0) source.gate = add_gate(instance_, given.fixed_cost_per_year, site_gate);
        if (places_.limits[given.site] != none && item.capacity_use > 0)
            source.uses.push_back({places_.limits[given.site], item.capacity_use});
        // For a material, this limit is also what ties the flow to the gate.
        if (given.capacity_per_year < most_units || item.kind == model::ItemKind::material) {
            source.uses.push_back(
                {add_limit(instance_, std::min(given.capacity_per_year, most_units), source.gate), 1});
        }
        if (site.kind == model::SiteKind::plant) {
            for (const model::Ingredient& line : network_.bom(given.item)) {
                const auto [need, added] = need_ids_.try_emplace({given.site, line.material}, instance_.needs.size());
                if (added) instance_.needs.push_back({given.site, line.material});
                source.inputs.push_back({need->second, line.quantity});
            }
        }
        Provision& provision = instance_.provisions[given.item];
        provision.gates.push_back(source.gate);
        provision.capacities.push_back(
            std::min(given.capacity_per_year,
                     item.capacity_use > 0 ? site.capacity_per_year / item.capacity_use : model::unlimited));
        sources_at_[given.site].emplace_back(instance_.sources.size(), &given);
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
            instance_.provisions[product.item].units = product.units;
            // The suppliers may pass their capacities by the tolerance, which is large in a small difference.
            const double made =
                std::max(0.0, product.units - can_be_bought[product.item] * (1 + 2 * model::proof_tolerance));
            for (const model::Ingredient& line : network_.bom(product.item))
                instance_.provisions[line.material].units += line.quantity * made;
        }
    }

    /// The routes over one lane, for the items of one kind.
    void add_routes(const model::Lane& lane, model::ItemKind kind, RoutesByItem& routes) {
        std::vector<std::pair<int, const model::Source*>> carried;
        double most_units = 0;
        double most_tonnes = 0;
        for (const auto& [id, source] : sources_at_[lane.origin]) {
            const model::Item& item = network_.item(source->item);
            if (item.kind != kind || (lane.capacity_tonnes_per_year == 0 && item.tonnes() > 0)) continue;
            carried.emplace_back(id, source);
            most_units += std::min(most_units_[source->item], source->capacity_per_year);
            most_tonnes += std::min(most_units_[source->item], source->capacity_per_year) * item.tonnes();
        }
        if (carried.empty()) return;

        Route route{.mode = lane.mode};
        const int site_gate = places_.gates[lane.destination];
        if (lane.fixed_cost_per_year > 0) {
            route.lane_gate = add_gate(instance_, lane.fixed_cost_per_year, site_gate);
            route.lane_units = add_limit(instance_, most_units, route.lane_gate);
        }
        const bool can_fill = lane.capacity_tonnes_per_year < most_tonnes;
        const int tonnes_limit = can_fill ? add_limit(instance_, lane.capacity_tonnes_per_year,
                                                      route.lane_gate != none ? route.lane_gate : site_gate)
                                          : none;
        for (const auto& [id, source] : carried) {
            route.source = id;
            route.tonnes_per_unit = network_.item(source->item).tonnes();
            route.lane_tonnes = route.tonnes_per_unit > 0 ? tonnes_limit : none;
            route.lead_days = source->lead_days + lane.transit_days;
            route.unit_cost = source->unit_cost + network_.site(lane.origin).handling_cost_per_unit +
                              network_.freight_per_unit(lane, source->item) +
                              network_.in_transit_cost_per_unit_day(source->item) * lane.transit_days;
            route.most_units = most_units_[source->item];
            instance_.for_each_use(route, [&](int limit, double amount) {
                route.most_units = std::min(route.most_units, instance_.limits[limit].capacity / amount);
            });
            routes[source->item].push_back(route);
        }
    }

    RoutesByItem routes_into(model::SiteId site, model::ItemKind kind) {
        RoutesByItem routes;
        for (const model::Lane& lane : network_.lanes_into(site)) add_routes(lane, kind, routes);
        return routes;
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
            if (key.first != plant) routes = routes_into(key.first, model::ItemKind::material);
            plant = key.first;
            for (Route& route : routes[key.second]) route.lead_days = 0;  // plants hold no safety stock
            drop_beaten(routes[key.second]);
            instance_.needs[id].routes = append(routes[key.second]);
        }
    }

    void add_stocks() {
        std::vector<RoutesByItem> routes;
        routes.reserve(instance_.warehouses.size());
        for (const Warehouse& warehouse : instance_.warehouses)
            routes.push_back(routes_into(warehouse.site, model::ItemKind::product));
        for (const int id : indexes(instance_.products)) {
            Product& product = instance_.products[id];
            bool varies = false;
            for (const int demand : product.demands) varies = varies || instance_.demands[demand].variance > 0;
            product.stocks.first = static_cast<int>(instance_.stocks.size());
            for (const int warehouse : indexes(instance_.warehouses)) {
                add_stock(
                    warehouse, id, varies,
                    network_.distribution_only() ? std::vector<Route>(1) : std::move(routes[warehouse][product.item]));
            }
            product.stocks.last = static_cast<int>(instance_.stocks.size());
        }
    }

    void add_stock(int warehouse_id, int product_id, bool varies, std::vector<Route> routes) {
        Warehouse& warehouse = instance_.warehouses[warehouse_id];
        const Product& product = instance_.products[product_id];
        const model::Stocking policy = network_.stocking(warehouse.site, product.item);
        Stock stock{
            warehouse_id, product_id, {}, {policy, std::isfinite(warehouse.storage_m3) ? product.volume_m3 : 0}};
        const bool no_room_to_order = warehouse.storage_m3 == 0 && stock.cost.orders_take_space();
        if (!policy.allowed || routes.empty() || no_room_to_order) return;

        for (Route& route : routes) route.lead_days = stock.cost.lead_days(route.lead_days, varies);
        drop_beaten(routes);
        stock.routes = append(routes);
        for (const int route : stock.routes) {
            const bool last_of_its_lead = route + 1 == stock.routes.last ||
                                          instance_.routes[route + 1].lead_days > instance_.routes[route].lead_days;
            instance_.levels[route] = instance_.single_inbound || last_of_its_lead ? 1 : 0;
        }
        warehouse.stocks.push_back(static_cast<int>(instance_.stocks.size()));
        instance_.stocks.push_back(stock);
    }

    Instance& instance_;
    const model::Network& network_;
    const Places& places_;
    std::vector<double> most_units_;  // by item
    std::map<model::SiteId, std::vector<std::pair<int, const model::Source*>>> sources_at_;
    std::map<std::pair<model::SiteId, model::ItemId>, int> need_ids_;
};

}  // namespace

void add_supply(Instance& instance, const Places& places) {
    SupplyBuilder(instance, places).build();
}

}  // namespace entrepot::solver::parts
