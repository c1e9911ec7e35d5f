#include <algorithm>

#include "solver/instance/parts.hpp"

namespace entrepot::solver::parts {
namespace {

/// A lane to a customer, with what is needed to cost each demand on it.
struct Offer {
    model::Lane lane;
    int id = 0;
};

class DeliveryBuilder {
public:
    DeliveryBuilder(Instance& instance, const Places& places)
        : instance_(instance), network_(*instance.network), places_(places), arcs_(instance.stocks.size()) {}

    void build() {
        for (const int customer : indexes(instance_.customers)) {
            const std::vector<model::Lane> lanes = network_.lanes_into(instance_.customers[customer].site);
            for (auto first = lanes.begin(); first != lanes.end();) {
                const auto last = std::find_if(first, lanes.end(),
                                               [&](const model::Lane& lane) { return lane.origin != first->origin; });
                const int warehouse = places_.warehouses[first->origin];
                if (warehouse != none) add_pairing({warehouse, customer}, {first, last});
                first = last;
            }
        }
        for (std::vector<Arc>& arcs : arcs_) {
            arcs.shrink_to_fit();
            instance_.arcs.push_back(std::make_shared<const std::vector<Arc>>(std::move(arcs)));
        }
    }

private:
    void add_pairing(Pairing pairing, std::span<const model::Lane> lanes) {
        const Warehouse& warehouse = instance_.warehouses[pairing.warehouse];
        const std::vector<int>& demands = instance_.customers[pairing.customer].demands;
        double tonnes = 0;
        double load = 0;
        for (const int demand : demands) {
            tonnes += instance_.tonnes(instance_.demands[demand]);
            load += instance_.capacity_use(instance_.demands[demand]);
        }
        const double capacity = network_.site(warehouse.site).capacity_per_year;
        if (instance_.one_warehouse && !model::may_keep_to(load, capacity)) return;

        offers_.clear();
        for (const model::Lane& lane : lanes) {
            if (!network_.delivers_in_time(lane)) continue;
            DeliveryLane added{static_cast<int>(instance_.pairings.size()), lane.mode};
            // With one demand there is nothing to share: its arc pays the fixed cost, and fits or does not.
            if (demands.size() > 1 && lane.fixed_cost_per_year > 0)
                added.gate = add_gate(instance_, lane.fixed_cost_per_year, warehouse.gate);
            if (demands.size() > 1 && lane.capacity_tonnes_per_year > 0 &&
                !model::keeps_to(tonnes, lane.capacity_tonnes_per_year)) {
                added.limit = add_limit(instance_, lane.capacity_tonnes_per_year,
                                        added.gate != none ? added.gate : warehouse.gate);
            }
            offers_.push_back({lane, static_cast<int>(instance_.lanes.size())});
            instance_.lanes.push_back(added);
        }
        if (offers_.empty()) return;
        instance_.pairings.push_back(pairing);
        for (const int id : demands) {
            const int stock = instance_.find_stock(pairing.warehouse, instance_.demands[id].product);
            if (stock != none && model::may_keep_to(instance_.capacity_use(instance_.demands[id]), capacity))
                add_arcs(id, arcs_[stock]);
        }
    }

    [[nodiscard]] Arc arc_on(const Offer& offer, int id) const {
        const Demand& demand = instance_.demands[id];
        if (!model::may_keep_to(instance_.tonnes(demand), offer.lane.capacity_tonnes_per_year))
            return {model::unlimited};
        const model::ItemId item = instance_.products[demand.product].item;
        const double unit_cost = network_.site(offer.lane.origin).handling_cost_per_unit +
                                 network_.freight_per_unit(offer.lane, item) +
                                 network_.in_transit_cost_per_unit_day(item) * offer.lane.transit_days;
        const double fixed_cost = instance_.lanes[offer.id].gate == none ? offer.lane.fixed_cost_per_year : 0;
        return {demand.units * unit_cost + fixed_cost, id, offer.id};
    }

    /// The cheapest lane with no strings, and each lane with a gate or a limit that is cheaper still.
    void add_arcs(int demand, std::vector<Arc>& arcs) const {
        const auto has_strings = [&](const Offer& offer) {
            return instance_.lanes[offer.id].gate != none || instance_.lanes[offer.id].limit != none;
        };
        Arc plain{model::unlimited};
        for (const Offer& offer : offers_) {
            if (has_strings(offer)) continue;
            if (const Arc arc = arc_on(offer, demand); arc.cost < plain.cost) plain = arc;
        }
        if (std::isfinite(plain.cost)) arcs.push_back(plain);
        for (const Offer& offer : offers_) {
            if (!has_strings(offer)) continue;
            if (const Arc arc = arc_on(offer, demand); arc.cost < plain.cost) arcs.push_back(arc);
        }
    }

    Instance& instance_;
    const model::Network& network_;
    const Places& places_;
    std::vector<std::vector<Arc>> arcs_;
    std::vector<Offer> offers_;
};

}  // namespace

void add_deliveries(Instance& instance, const Places& places) {
    DeliveryBuilder(instance, places).build();
}

}  // namespace entrepot::solver::parts
