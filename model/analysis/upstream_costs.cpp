#include "model/analysis/upstream_costs.hpp"

namespace entrepot::model {

Costs share_of(Costs costs, double share) {
    for (double& part : costs.per_year) part *= share;
    return costs;
}

UpstreamCosts::UpstreamCosts(const EvaluatedPlan& evaluated, const std::function<Costs(const Flow&)>& cost_of_flow)
    : network_(evaluated.network), ledger_(evaluated.ledger) {
    // In the order in which goods move, as each leg's cost is a part of the next one's.
    for (const Leg leg : {Leg::supply, Leg::inbound, Leg::transfer}) {
        for (const Flow& flow : evaluated.plan.flows) {
            if (evaluated.lane(flow).leg != leg) continue;
            Costs costs = cost_of_flow(flow);
            costs += before(flow);
            arrived_[{flow.destination, flow.item}] += costs;
        }
    }
}

Costs UpstreamCosts::before(const Flow& flow) const {
    if (network_.site(flow.origin).kind == SiteKind::warehouse) return of(flow.origin, flow.item, flow.units_per_year);
    Costs costs;
    for (const Ingredient& ingredient : network_.bom(flow.item))
        costs += of(flow.origin, ingredient.material, flow.units_per_year * ingredient.quantity);
    return costs;
}

Costs UpstreamCosts::of(SiteId site, ItemId item, double units) const {
    const auto found = arrived_.find({site, item});
    if (found == arrived_.end()) return {};
    return share_of(found->second, units / ledger_.balances.at(found->first).received);
}

}  // namespace entrepot::model
