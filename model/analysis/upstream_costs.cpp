#include "model/analysis/upstream_costs.hpp"

namespace entrepot::model {

Costs share_of(Costs costs, double share) {
    for (double& part : costs.per_year) part *= share;
    return costs;
}

UpstreamCosts::UpstreamCosts(const EvaluatedPlan& evaluated, const std::function<Costs(const Flow&)>& cost_of_flow)
    : ledger_(evaluated.ledger) {
    // Materials come first, as their cost is a part of the products'.
    for (const Leg leg : {Leg::supply, Leg::inbound}) {
        for (const Flow& flow : evaluated.plan.flows) {
            if (evaluated.lane(flow).leg != leg) continue;
            Costs costs = cost_of_flow(flow);
            for (const Ingredient& ingredient : evaluated.network.bom(flow.item)) {
                costs += of(flow.origin, ingredient.material, flow.units_per_year * ingredient.quantity);
            }
            arrived_[{flow.destination, flow.item}] += costs;
        }
    }
}

Costs UpstreamCosts::of(SiteId site, ItemId item, double units) const {
    const auto found = arrived_.find({site, item});
    if (found == arrived_.end()) return {};
    return share_of(found->second, units / ledger_.balances.at(found->first).received);
}

}  // namespace entrepot::model
