#include "etl/planning/turned_away.hpp"

#include <algorithm>
#include <cmath>
#include <span>

namespace entrepot::etl::planning {
namespace {

/// Prices moving demands to another warehouse, with each stock keeping its mix of inbound lanes.
class MovePricer {
public:
    explicit MovePricer(const FlowTotals& totals) : totals_(totals) {
        for (const model::Flow& flow : totals.plan.flows) {
            const LaneLoad& lane = totals.lane(flow);
            if (lane.leg == model::Leg::outbound) continue;
            arrival_cost_[{flow.destination, flow.item}] += model::flow_costs(totals.network, flow, lane.lane).total();
        }
        charge_materials();
    }

    /// What moving these demands of one customer to a lane would add to the yearly cost; infinite if they may not go.
    [[nodiscard]] double extra_cost(std::span<const model::Flow> flows, const model::Lane& lane) const {
        double extra =
            totals_.lanes.contains({lane.origin, lane.destination, lane.mode}) ? 0 : lane.fixed_cost_per_year;
        for (const model::Flow& flow : flows) {
            model::Flow moved = flow;
            moved.origin = lane.origin;
            moved.mode = lane.mode;
            extra += cost_of_serving(moved, lane, 1) - cost_of_serving(flow, totals_.lane(flow).lane, -1);
        }
        return extra;
    }

private:
    void charge_materials() {
        std::map<SiteAndItem, double> received;
        for (const model::Flow& flow : totals_.plan.flows) {
            if (totals_.lane(flow).leg == model::Leg::supply)
                received[{flow.destination, flow.item}] += flow.units_per_year;
        }
        for (const model::Flow& flow : totals_.plan.flows) {
            if (totals_.lane(flow).leg != model::Leg::inbound) continue;
            for (const model::Ingredient& part : totals_.network.bom(flow.item)) {
                const auto units = received.find({flow.origin, part.material});
                if (units == received.end()) continue;
                arrival_cost_[{flow.destination, flow.item}] +=
                    arrival_cost_[units->first] * flow.units_per_year * part.quantity / units->second;
            }
        }
    }

    /// The cost that a demand brings to a stock that it joins (direction 1), or takes from one that it leaves (-1).
    [[nodiscard]] double cost_of_serving(const model::Flow& flow, const model::Lane& lane, double direction) const {
        const model::Stock* stock = totals_.stock(flow.origin, flow.item);
        const model::Demand* demand = totals_.network.find_demand(flow.destination, flow.item);
        if (stock == nullptr || demand == nullptr) return model::unlimited;
        const auto root_change = [&](double part, double whole) {
            return whole > 0 ? direction * (std::sqrt(std::max(0.0, 1 + direction * part / whole)) - 1) : 0;
        };
        const auto arrived = arrival_cost_.find({flow.origin, flow.item});
        const double inbound = arrived == arrival_cost_.end() ? 0 : arrived->second;
        const double cycle = stock->costs[model::Component::ordering] + stock->costs[model::Component::cycle_stock];
        return model::flow_costs(totals_.network, flow, lane).total() +
               inbound * demand->mean_per_day / stock->mean_per_day +
               cycle * root_change(demand->mean_per_day, stock->mean_per_day) +
               stock->costs[model::Component::safety_stock] *
                   root_change(demand->std_per_day * demand->std_per_day, stock->variance_per_day);
    }

    const FlowTotals& totals_;
    std::map<SiteAndItem, double> arrival_cost_;  // of all that a site receives of an item in a year
};

std::map<model::SiteId, std::vector<model::Flow>> deliveries_by_customer(const FlowTotals& totals) {
    std::map<model::SiteId, std::vector<model::Flow>> deliveries;
    for (const model::Flow& flow : totals.plan.flows) {
        if (totals.network.site(flow.destination).kind == model::SiteKind::customer) {
            deliveries[flow.destination].push_back(flow);
        }
    }
    return deliveries;
}

bool is_turned_away(const FlowTotals& totals, const MovePricer& pricer, std::span<const model::Flow> flows,
                    const model::Lane& lane) {
    if (flows.front().origin == lane.origin) return false;
    Load load = totals.shipped[lane.origin];
    for (const model::Flow& flow : flows) load += load_of(totals.network, flow);
    return load.capacity_units > totals.network.site(lane.origin).capacity_per_year &&
           pricer.extra_cost(flows, lane) < -1e-9 * totals.evaluation.costs.total();
}

}  // namespace

std::vector<bool> turns_demand_away(const FlowTotals& totals) {
    const model::Network& network = totals.network;
    std::vector<bool> turns_away(network.sites().size());
    const MovePricer pricer(totals);
    for (const auto& [customer, flows] : deliveries_by_customer(totals)) {
        const std::size_t move_size = network.settings().one_warehouse ? flows.size() : 1;
        for (const model::Lane& lane : network.lanes_into(customer)) {
            if (totals.shipped[lane.origin].units == 0 || !network.delivers_in_time(lane)) continue;
            for (std::size_t first = 0; first < flows.size() && !turns_away[lane.origin]; first += move_size) {
                turns_away[lane.origin] =
                    is_turned_away(totals, pricer, std::span(flows).subspan(first, move_size), lane);
            }
        }
    }
    return turns_away;
}

}  // namespace entrepot::etl::planning
