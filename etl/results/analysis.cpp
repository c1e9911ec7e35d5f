#include "etl/results/analysis.hpp"

namespace entrepot::etl {

Analysis analyse(const model::Network& network, const model::Plan& plan, const model::Evaluation& evaluation,
                 Alternatives alternatives) {
    const model::EvaluatedPlan evaluated(network, plan, evaluation);
    std::map<std::string, std::vector<model::ServiceStep>> service;
    for (const Alternative& other : alternatives.costed) {
        auto& steps = service[other.name];
        if (other.cost)
            steps =
                model::side_by_side(model::delivery_shares(network, other.plan), model::delivery_shares(network, plan));
    }
    return {evaluation.costs.total(),         model::cost_to_serve(evaluated), model::capacity_use(evaluated),
            model::source_volumes(evaluated), model::mode_volumes(evaluated),  model::stock_profiles(evaluated),
            model::stock_feeds(evaluated),    std::move(alternatives),         std::move(service)};
}

std::vector<Saving> savings_of(const Analysis& analysis) {
    std::vector<Saving> savings;
    savings.reserve(analysis.alternatives.costed.size());
    for (const Alternative& other : analysis.alternatives.costed) {
        savings.push_back({other.name, other.cost, analysis.plan_cost, other.evaluation.violations.size(), other.note,
                           analysis.service.at(other.name)});
    }
    return savings;
}

}  // namespace entrepot::etl
