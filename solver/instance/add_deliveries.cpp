#include <algorithm>

#include "solver/instance/parts.hpp"

namespace entrepot::solver::parts {
namespace {

/// A lane to a customer, with what is needed to cost each demand on it.
struct Offer {
    model::Lane lane;
    int id = 0;
};

/// An arc, with all else in which it may differ from another between the same stock and demand.
struct Way {
    Arc arc;
    int late_for = 0;  // coverage rows
    double co2_kg = 0;
    bool contracted = false;
};

/// Whether any plan that uses the second way does as well on the first. Every cost and every rule that differs between
/// two lanes must be compared here, or the bound is false.
bool dominates(const Way& way, const Way& other) {
    return !way.contracted && way.arc.cost <= other.arc.cost && way.late_for <= other.late_for &&
           way.co2_kg <= other.co2_kg;
}

class DeliveryBuilder {
public:
    DeliveryBuilder(Instance& instance, const Places& places)
        : instance_(instance), network_(*instance.network), places_(places), arcs_(instance.stocks.size()) {}

    void build() {
        for (const int customer : indexes(instance_.customers)) {
            for (const int demand : instance_.customers[customer].demands) {
                if (instance_.one_warehouse && unserved_cost(demand) == model::unlimited)
                    instance_.customers[customer].sure_use += instance_.capacity_use(instance_.demands[demand]);
            }
            const int first_pairing = static_cast<int>(instance_.pairings.size());
            const std::vector<model::Lane> lanes = network_.lanes_into(instance_.customers[customer].site);
            for (auto first = lanes.begin(); first != lanes.end();) {
                const auto last = std::find_if(first, lanes.end(),
                                               [&](const model::Lane& lane) { return lane.origin != first->origin; });
                const int warehouse = places_.sites[first->origin].warehouse;
                if (warehouse != none) add_pairing({warehouse, customer}, {first, last});
                first = last;
            }
            if (places_.unserved != none) add_unserved(customer, first_pairing);
        }
        for (std::vector<Arc>& arcs : arcs_) {
            arcs.shrink_to_fit();
            instance_.arcs.push_back(std::make_shared<const std::vector<Arc>>(std::move(arcs)));
        }
    }

private:
    [[nodiscard]] double unserved_cost(int id) const {
        if (places_.unserved == none) return model::unlimited;
        const Demand& demand = instance_.demands[id];
        return demand.units *
               network_.find_demand(instance_.customers[demand.customer].site, instance_.products[demand.product].item)
                   ->unserved_cost_per_unit;
    }

    /// Whether a demand can go where there is so much room. Any room is enough for a share of it.
    [[nodiscard]] bool can_fit(double amount, double room) const {
        return model::may_keep_to(amount, room) || (instance_.split_demand && room > 0);
    }

    void add_pairing(Pairing pairing, std::span<const model::Lane> lanes) {
        const Warehouse& warehouse = instance_.warehouses[pairing.warehouse];
        const std::vector<int>& demands = instance_.customers[pairing.customer].demands;
        double tonnes = 0;
        for (const int demand : demands) tonnes += instance_.tonnes(instance_.demands[demand]);
        const double capacity = places_.sites[warehouse.site].capacity;
        if (!model::may_keep_to(instance_.customers[pairing.customer].sure_use, capacity)) return;

        // With one whole demand there is nothing to share: its arc pays the fixed cost, and fits or does not.
        const bool shared = demands.size() > 1 || instance_.split_demand;
        offers_.clear();
        for (const model::Lane& lane : lanes) {
            if (!network_.delivers_in_time(lane)) continue;
            DeliveryLane added{static_cast<int>(instance_.pairings.size()), pairing.warehouse, lane.mode};
            added.days = lane.transit_days;
            if (instance_.co2 != none) added.co2_kg_per_tonne = lane.co2_kg_per_tonne;
            if (shared && lane.fixed_cost_per_year > 0)
                added.gate = add_gate(instance_, lane.fixed_cost_per_year, warehouse.gate);
            if (shared && lane.capacity_tonnes_per_year > 0 &&
                !model::keeps_to(tonnes, lane.capacity_tonnes_per_year)) {
                added.limit = add_rule(instance_, SideRule::at_most(lane.capacity_tonnes_per_year,
                                                                    added.gate != none ? added.gate : warehouse.gate));
                instance_.rules.back().priced = instance_.split_demand;  // whole demands are packed by a knapsack
            }
            offers_.push_back({lane, static_cast<int>(instance_.lanes.size())});
            instance_.lanes.push_back(added);
        }
        if (offers_.empty()) return;
        instance_.pairings.push_back(pairing);
        for (const int id : demands) {
            const int stock = instance_.find_stock(pairing.warehouse, instance_.demands[id].product);
            if (stock != none && can_fit(instance_.capacity_use(instance_.demands[id]), capacity)) add_arcs(id, stock);
        }
    }

    void add_arcs(int id, int stock_id) {
        const Stock& stock = instance_.stocks[stock_id];
        const Demand& demand = instance_.demands[id];
        const double allowed_days = network_.site(instance_.customers[demand.customer].site).max_delivery_days;
        ways_.clear();
        for (const auto& [lane, lane_id] : offers_) {
            const double days = stock.dispatch_days + lane.transit_days;
            if (!model::within_days(days, allowed_days) ||
                !can_fit(instance_.tonnes(demand), lane.capacity_tonnes_per_year))
                continue;
            const DeliveryLane& added = instance_.lanes[lane_id];
            const double cost =
                demand.units * lane_cost(network_, places_, lane, instance_.products[demand.product].item);
            Way way{{cost + (added.gate == none ? lane.fixed_cost_per_year : 0), id, lane_id}};
            for (const CoverageRule& row : instance_.coverage)
                way.late_for += model::within_days(days, row.within_days) ? 0 : 1;
            way.co2_kg = added.co2_kg_per_tonne * instance_.tonnes(demand);
            way.contracted = added.gate != none || added.limit != none;
            way.arc.late_for = way.contracted || way.co2_kg > 0 ? Arc::see_lane : std::min(way.late_for, Arc::see_lane);
            if (std::ranges::any_of(ways_, [&](const Way& earlier) { return dominates(earlier, way); })) continue;
            std::erase_if(ways_, [&](const Way& earlier) { return dominates(way, earlier); });
            ways_.push_back(way);
        }
        for (const Way& way : ways_) arcs_[stock_id].push_back(way.arc);
    }

    /// What is left unserved does not count against one_warehouse, so then it may go with any of the pairings.
    void add_unserved(int customer, int first_pairing) {
        const std::vector<int>& demands = instance_.customers[customer].demands;
        const auto optional_count =
            std::ranges::count_if(demands, [&](int id) { return unserved_cost(id) < model::unlimited; });
        if (optional_count == 0) return;
        if (!instance_.one_warehouse) first_pairing = static_cast<int>(instance_.pairings.size());
        if (!instance_.one_warehouse || optional_count == std::ssize(demands))
            instance_.pairings.push_back({places_.unserved, customer});
        const int first_lane = static_cast<int>(instance_.lanes.size());
        for (const int pairing : Slice{first_pairing, static_cast<int>(instance_.pairings.size())})
            instance_.lanes.push_back({.pairing = pairing, .warehouse = places_.unserved, .days = model::unlimited});
        for (const int id : demands) {
            const double cost = unserved_cost(id);
            if (cost == model::unlimited) continue;
            std::vector<Arc>& arcs = arcs_[instance_.find_stock(places_.unserved, instance_.demands[id].product)];
            for (const int lane : Slice{first_lane, static_cast<int>(instance_.lanes.size())})
                arcs.push_back({cost, id, lane, Arc::see_lane});
        }
    }

    Instance& instance_;
    const model::Network& network_;
    const Places& places_;
    std::vector<std::vector<Arc>> arcs_;
    std::vector<Offer> offers_;
    std::vector<Way> ways_;
};

}  // namespace

void add_deliveries(Instance& instance, const Places& places) {
    DeliveryBuilder(instance, places).build();
}

}  // namespace entrepot::solver::parts
