#include "model/analysis/cost_to_serve.hpp"

#include "model/analysis/upstream_costs.hpp"

namespace entrepot::model {
namespace {

/// A flow's share of a load by some measure, or by units where that measure is 0 for all of it.
double share_by(double Load::*measure, const Load& part, const Load& whole) {
    return whole.*measure > 0 ? part.*measure / whole.*measure : part.units / whole.units;
}

/// What an open site costs a year, whatever it ships.
Costs standing_costs(const EvaluatedPlan& evaluated, SiteId site) {
    const Settings& settings = evaluated.network.settings();
    const SiteSize terms = evaluated.terms(site);
    Costs costs;
    costs[Component::site_fixed] = terms.fixed_cost_per_year;
    costs[Component::one_off] = settings.yearly(terms.opening_cost);
    costs[Component::carbon] = evaluated.network.site(site).co2_kg_per_year / 1000 * settings.co2_cost_per_tonne;
    return costs;
}

/// What a flow costs by the unit, and its share of the fixed costs of its lane, its source and the site that ships it.
Costs own_costs(const EvaluatedPlan& evaluated, const Flow& flow) {
    const Site& origin = evaluated.network.site(flow.origin);
    const LaneLoad& lane = evaluated.lane(flow);
    const Load load = load_of(evaluated.network, flow);
    Costs costs = flow_costs(evaluated.network, flow, lane.lane, evaluated.ledger.sizes[flow.origin]);
    costs[Component::lane_fixed] += lane.lane.fixed_cost_per_year * share_by(&Load::tonnes, load, lane.load);
    costs += share_of(standing_costs(evaluated, flow.origin),
                      share_by(&Load::capacity_units, load, evaluated.ledger.shipped[flow.origin]));
    if (const Source* source = evaluated.network.find_source(flow.origin, flow.item)) {
        costs[origin.kind == SiteKind::plant ? Component::production : Component::purchasing] +=
            source->fixed_cost_per_year * load.units / evaluated.ledger.units_sent(flow.origin, flow.item);
    }
    return costs;
}

/// A delivery's share of the stock that it comes from, and of that stock's hub. Safety stock goes by variance, which is
/// what causes it; the other costs of a stock go by units.
Costs share_of_stocks(const EvaluatedPlan& evaluated, const Flow& flow) {
    const Demand& demand = *evaluated.network.find_demand(flow.destination, flow.item);
    const double share = flow.units_per_year / evaluated.network.units_per_year(demand);
    Costs costs;
    for (const Stock* stock = evaluated.stock(flow.origin, flow.item); stock != nullptr;
         stock = stock->hub ? evaluated.stock(*stock->hub, flow.item) : nullptr) {
        Costs part = share_of(stock->costs, share * demand.mean_per_day / stock->mean_per_day);
        if (stock->variance_per_day > 0) {
            part[Component::safety_stock] = stock->costs[Component::safety_stock] * share * demand.std_per_day *
                                            demand.std_per_day / stock->variance_per_day;
        }
        costs += part;
    }
    return costs;
}

/// A site that ships nothing, whether it stays open or is paid to close, is a cost of the whole network.
void share_idle_sites(const EvaluatedPlan& evaluated, std::vector<ServedDemand>& served) {
    const Network& network = evaluated.network;
    std::vector<bool> open(network.sites().size());
    for (const SiteId site : evaluated.plan.open_sites) open[site] = true;
    Costs idle;
    for (SiteId id{0}; id < std::ssize(open); ++id) {
        if (network.site(id).kind == SiteKind::customer || evaluated.ledger.shipped[id].units > 0) continue;
        if (open[id]) {
            idle += standing_costs(evaluated, id);
        } else {
            idle[Component::one_off] += network.settings().yearly(network.site(id).one_off_cost(false, 0));
        }
    }
    double units = 0;
    for (const ServedDemand& demand : served) units += demand.flow.units_per_year;
    for (ServedDemand& demand : served) demand.costs += share_of(idle, demand.flow.units_per_year / units);
}

}  // namespace

std::vector<ServedDemand> cost_to_serve(const EvaluatedPlan& evaluated) {
    const Network& network = evaluated.network;
    const UpstreamCosts upstream(evaluated, [&](const Flow& flow) { return own_costs(evaluated, flow); });
    std::vector<ServedDemand> served;
    served.reserve(network.demands().size());
    for (const Flow& flow : evaluated.plan.flows) {
        if (network.site(flow.destination).kind != SiteKind::customer) continue;
        const LaneLoad& used = evaluated.lane(flow);
        Costs costs = own_costs(evaluated, flow);
        costs += upstream.before(flow);
        costs += share_of_stocks(evaluated, flow);
        served.push_back({flow, used.leg, used.lane.transit_days, network.delivery_days(used.lane, flow.item), costs});
    }
    for (const auto& [customer, product, units] : evaluated.plan.unserved) {
        ServedDemand left{.flow = {.destination = customer, .item = product, .units_per_year = units}};
        left.costs[Component::unserved] = units * network.find_demand(customer, product)->unserved_cost_per_unit;
        served.push_back(left);
    }
    share_idle_sites(evaluated, served);
    return served;
}

}  // namespace entrepot::model
