#include "etl/planning/cost_to_serve.hpp"

namespace entrepot::etl::planning {
namespace {

using model::Component;
using model::Costs;

void add_share(Costs& sum, const Costs& costs, double share) {
    for (std::size_t part = 0; part < model::component_count; ++part) {
        sum.per_year[part] += costs.per_year[part] * share;
    }
}

/// A flow's share of a load by some measure, or by units where that measure is 0 for all of it.
double share_by(double Load::*measure, const Load& part, const Load& whole) {
    return whole.*measure > 0 ? part.*measure / whole.*measure : part.units / whole.units;
}

/// What a flow costs by the unit, and its share of the fixed costs of its lane, its source and the site that ships it.
Costs own_costs(const FlowTotals& totals, const model::Flow& flow) {
    const model::Site& origin = totals.network.site(flow.origin);
    const LaneLoad& lane = totals.lane(flow);
    const Load load = load_of(totals.network, flow);
    Costs costs = model::flow_costs(totals.network, flow, lane.lane);
    costs[Component::lane_fixed] += lane.lane.fixed_cost_per_year * share_by(&Load::tonnes, load, lane.load);
    costs[Component::site_fixed] +=
        origin.fixed_cost_per_year * share_by(&Load::capacity_units, load, totals.shipped[flow.origin]);
    if (const model::Source* source = totals.network.find_source(flow.origin, flow.item)) {
        costs[origin.kind == model::SiteKind::plant ? Component::production : Component::purchasing] +=
            source->fixed_cost_per_year * load.units / totals.units_shipped.at({flow.origin, flow.item});
    }
    return costs;
}

/// What the goods that arrive at each site have cost by then.
class Arrivals {
public:
    void add(const model::Flow& flow, const Costs& costs) {
        Arrived& arrived = arrived_[{flow.destination, flow.item}];
        arrived.units += flow.units_per_year;
        add_share(arrived.costs, costs, 1);
    }

    /// Adds the cost of some units of an item at a site, at the average over the lanes that brought them.
    void charge(Costs& sum, model::SiteId site, model::ItemId item, double units) const {
        const auto found = arrived_.find({site, item});
        if (found != arrived_.end()) add_share(sum, found->second.costs, units / found->second.units);
    }

private:
    struct Arrived {
        double units = 0;
        Costs costs;
    };
    std::map<SiteAndItem, Arrived> arrived_;
};

Arrivals trace_to_warehouses(const FlowTotals& totals) {
    Arrivals arrivals;
    for (const model::Leg leg : {model::Leg::supply, model::Leg::inbound}) {
        for (const model::Flow& flow : totals.plan.flows) {
            if (totals.lane(flow).leg != leg) continue;
            Costs costs = own_costs(totals, flow);
            for (const model::Ingredient& ingredient : totals.network.bom(flow.item)) {
                arrivals.charge(costs, flow.origin, ingredient.material, flow.units_per_year * ingredient.quantity);
            }
            arrivals.add(flow, costs);
        }
    }
    return arrivals;
}

/// Safety stock goes by variance, which is what causes it; the other costs of a stock go by units.
Costs share_of_stock(const FlowTotals& totals, const model::Flow& flow) {
    const model::Stock* stock = totals.stock(flow.origin, flow.item);
    const model::Demand* demand = totals.network.find_demand(flow.destination, flow.item);
    Costs costs;
    if (stock == nullptr || demand == nullptr) return costs;
    add_share(costs, stock->costs, demand->mean_per_day / stock->mean_per_day);
    if (stock->variance_per_day > 0) {
        costs[Component::safety_stock] =
            stock->costs[Component::safety_stock] * demand->std_per_day * demand->std_per_day / stock->variance_per_day;
    }
    return costs;
}

/// A site that is open and ships nothing is a cost of the whole network.
void share_idle_sites(const FlowTotals& totals, std::vector<ServedDemand>& served) {
    double idle_cost = 0;
    for (const model::SiteId site : totals.plan.open_sites) {
        if (totals.shipped[site].units == 0) idle_cost += totals.network.site(site).fixed_cost_per_year;
    }
    double units = 0;
    for (const ServedDemand& demand : served) units += demand.flow.units_per_year;
    for (ServedDemand& demand : served) {
        demand.costs[Component::site_fixed] += idle_cost * demand.flow.units_per_year / units;
    }
}

}  // namespace

std::vector<ServedDemand> cost_to_serve(const FlowTotals& totals) {
    const Arrivals arrivals = trace_to_warehouses(totals);
    std::vector<ServedDemand> served;
    served.reserve(totals.network.demands().size());
    for (const model::Flow& flow : totals.plan.flows) {
        const LaneLoad& lane = totals.lane(flow);
        if (lane.leg != model::Leg::outbound) continue;
        Costs costs = own_costs(totals, flow);
        arrivals.charge(costs, flow.origin, flow.item, flow.units_per_year);
        add_share(costs, share_of_stock(totals, flow), 1);
        served.push_back({flow, lane.lane.transit_days, costs});
    }
    share_idle_sites(totals, served);
    return served;
}

}  // namespace entrepot::etl::planning
