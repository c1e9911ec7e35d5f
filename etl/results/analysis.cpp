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
    return {evaluation.costs,
            evaluation.one_off_cost,
            model::cost_to_serve(evaluated),
            model::capacity_use(evaluated),
            model::source_volumes(evaluated),
            model::mode_volumes(evaluated),
            model::stock_profiles(evaluated),
            model::stock_feeds(evaluated),
            std::move(alternatives),
            std::move(service)};
}

std::vector<Saving> savings_of(const Analysis& analysis) {
    std::vector<Saving> savings;
    savings.reserve(analysis.alternatives.costed.size());
    for (const Alternative& other : analysis.alternatives.costed) {
        savings.push_back({other.name, other.cost, analysis.plan_costs.total(), other.evaluation.violations.size(),
                           other.note, analysis.service.at(other.name)});
        if (!other.cost) continue;
        Saving& saving = savings.back();
        constexpr auto one_off = model::Component::one_off;
        saving.one_off_cost = analysis.one_off_cost - other.evaluation.one_off_cost;
        saving.running_saving_per_year =
            saving.per_year().value_or(0) + analysis.plan_costs[one_off] - other.evaluation.costs[one_off];
    }
    return savings;
}

}  // namespace entrepot::etl
