#pragma once

#include <functional>
#include <map>

#include "model/analysis/evaluated_plan.hpp"

namespace entrepot::model {

[[nodiscard]] Costs share_of(Costs costs, double share);

/// What the goods that arrive at each plant and warehouse have cost by then, their materials included.
class UpstreamCosts {
public:
    /// The caller says what one flow costs by itself, and so whether fixed costs count.
    UpstreamCosts(const EvaluatedPlan& evaluated, const std::function<Costs(const Flow&)>& cost_of_flow);

    /// What the goods of a flow have cost before they leave: a warehouse's supply, or a plant's materials.
    [[nodiscard]] Costs before(const Flow& flow) const;

private:
    /// The cost of some units of an item at a site, at the average over the lanes that brought them.
    [[nodiscard]] Costs of(SiteId site, ItemId item, double units) const;

    const Network& network_;
    const Ledger& ledger_;
    std::map<SiteItem, Costs> arrived_;  // a year's
};

}  // namespace entrepot::model
