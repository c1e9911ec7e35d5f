#include "model/analysis/evaluated_plan.hpp"

#include <algorithm>
#include <stdexcept>

namespace entrepot::model {

EvaluatedPlan::EvaluatedPlan(const Network& planned, const Plan& decisions, const Evaluation& costed)
    : network(planned), plan(decisions), evaluation(costed), ledger(planned, decisions) {
    if (!ledger.impossible_flows.empty()) throw std::logic_error("a checked plan has a flow that cannot exist");
}

const Stock* EvaluatedPlan::stock(SiteId warehouse, ItemId product) const {
    const auto key = [](const Stock& each) { return SiteItem(each.warehouse, each.product); };
    const SiteItem wanted(warehouse, product);
    const auto found = std::ranges::lower_bound(evaluation.stocks, wanted, {}, key);
    return found != evaluation.stocks.end() && key(*found) == wanted ? &*found : nullptr;
}

}  // namespace entrepot::model
