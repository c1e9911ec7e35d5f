#include "model/analysis/cost_to_serve.hpp"

#include "model/analysis/upstream_costs.hpp"

namespace entrepot::model {
namespace {

/// A flow's share of a load by some measure, or by units where that measure is 0 for all of it.
double share_by(double Load::*measure, const Load& part, const Load& whole) {
    return whole.*measure > 0 ? part.*measure / whole.*measure : part.units / whole.units;
}

/// What a flow costs by the unit, and its share of the fixed costs of its lane, its source and the site that ships it.
Costs own_costs(const EvaluatedPlan& evaluated, const Flow& flow) {
    const Site& origin = evaluated.network.site(flow.origin);
    const LaneLoad& lane = evaluated.lane(flow);
    const Load load = load_of(evaluated.network, flow);
    Costs costs = flow_costs(evaluated.network, flow, lane.lane);
    costs[Component::lane_fixed] += lane.lane.fixed_cost_per_year * share_by(&Load::tonnes, load, lane.load);
    costs[Component::site_fixed] +=
        origin.fixed_cost_per_year * share_by(&Load::capacity_units, load, evaluated.ledger.shipped[flow.origin]);
    if (const Source* source = evaluated.network.find_source(flow.origin, flow.item)) {
        costs[origin.kind == SiteKind::plant ? Component::production : Component::purchasing] +=
            source->fixed_cost_per_year * load.units / evaluated.ledger.units_sent(flow.origin, flow.item);
    }
    return costs;
}

/// Safety stock goes by variance, which is what causes it; the other costs of a stock go by units.
Costs share_of_stock(const EvaluatedPlan& evaluated, const Flow& flow) {
    const Stock* stock = evaluated.stock(flow.origin, flow.item);
    const Demand* demand = evaluated.network.find_demand(flow.destination, flow.item);
    if (stock == nullptr || demand == nullptr) return {};
    Costs costs = share_of(stock->costs, demand->mean_per_day / stock->mean_per_day);
    if (stock->variance_per_day > 0) {
        costs[Component::safety_stock] =
            stock->costs[Component::safety_stock] * demand->std_per_day * demand->std_per_day / stock->variance_per_day;
    }
    return costs;
}

/// A site that is open and ships nothing is a cost of the whole network.
void share_idle_sites(const EvaluatedPlan& evaluated, std::vector<ServedDemand>& served) {
    double idle_cost = 0;
    for (const SiteId site : evaluated.plan.open_sites) {
        if (evaluated.ledger.shipped[site].units == 0) idle_cost += evaluated.network.site(site).fixed_cost_per_year;
    }
    double units = 0;
    for (const ServedDemand& demand : served) units += demand.flow.units_per_year;
    for (ServedDemand& demand : served) {
        demand.costs[Component::site_fixed] += idle_cost * demand.flow.units_per_year / units;
    }
}

}  // namespace

std::vector<ServedDemand> cost_to_serve(const EvaluatedPlan& evaluated) {
    const UpstreamCosts upstream(evaluated, [&](const Flow& flow) { return own_costs(evaluated, flow); });
    std::vector<ServedDemand> served;
    served.reserve(evaluated.network.demands().size());
    for (const Flow& flow : evaluated.plan.flows) {
        const LaneLoad& lane = evaluated.lane(flow);
        if (lane.leg != Leg::outbound) continue;
        Costs costs = own_costs(evaluated, flow);
        costs += upstream.of(flow.origin, flow.item, flow.units_per_year);
        costs += share_of_stock(evaluated, flow);
        served.push_back({flow, lane.lane.transit_days, costs});
    }
    share_idle_sites(evaluated, served);
    return served;
}

}  // namespace entrepot::model
