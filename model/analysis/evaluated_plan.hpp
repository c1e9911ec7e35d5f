#pragma once

#include "model/evaluator/evaluate.hpp"
#include "model/evaluator/ledger.hpp"

namespace entrepot::model {

/// A checked plan with its flows added up, as the answers about it need them. It refers to its arguments.
struct EvaluatedPlan {
    EvaluatedPlan(const Network& planned, const Plan& decisions, const Evaluation& costed);

    [[nodiscard]] const LaneLoad& lane(const Flow& flow) const { return ledger.lanes.at(lane_key(flow)); }
    /// A site's costs and limits at the size that the plan gives it.
    [[nodiscard]] SiteSize terms(SiteId site) const { return network.site(site).at_size(ledger.sizes[site]); }
    /// Nothing if the warehouse does not stock the product.
    [[nodiscard]] const Stock* stock(SiteId warehouse, ItemId product) const;

    const Network& network;
    const Plan& plan;
    const Evaluation& evaluation;
    Ledger ledger;
};

}  // namespace entrepot::model
