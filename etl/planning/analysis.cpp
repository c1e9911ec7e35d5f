#include "etl/planning/analysis.hpp"

namespace entrepot::etl::planning {

Analysis analyse(const model::Network& network, const model::Plan& plan, const model::Evaluation& evaluation,
                 Studies studies) {
    const FlowTotals totals(network, plan, evaluation);
    return {evaluation.costs.total(), cost_to_serve(totals),  capacity_use(totals), source_volumes(totals),
            mode_volumes(totals),     stock_profiles(totals), stock_feeds(totals),  std::move(studies)};
}

std::vector<Saving> savings_of(const Analysis& analysis) {
    std::vector<Saving> savings;
    savings.reserve(analysis.studies.alternatives.size());
    for (const Alternative& other : analysis.studies.alternatives) {
        savings.push_back({other.name, other.cost, analysis.plan_cost, other.evaluation.violations.size(), other.note});
    }
    return savings;
}

}  // namespace entrepot::etl::planning
