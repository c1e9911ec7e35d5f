#include "etl/results/analysis.hpp"

namespace entrepot::etl {
namespace {

/// One-off costs belong to no period. Each bears the whole, so that the periods' weighted costs add up to the plan's.
void share_by_units(double one_off_per_year, std::vector<model::ServedDemand>& served) {
    double units = 0;
    for (const model::ServedDemand& demand : served) units += demand.flow.units_per_year;
    for (model::ServedDemand& demand : served)
        demand.costs[model::Component::one_off] += one_off_per_year * demand.flow.units_per_year / units;
}

}  // namespace

Analysis analyse(const model::Horizon& horizon, const model::HorizonPlan& plan,
                 const model::HorizonEvaluation& evaluation, HorizonAlternatives alternatives) {
    Analysis analysis{evaluation.costs, evaluation.one_off_cost, {}, std::move(alternatives)};
    for (std::size_t index = 0; index < plan.size(); ++index) {
        const model::EvaluatedPlan evaluated(horizon.periods()[index].network, plan[index], evaluation.periods[index]);
        analysis.periods.push_back({model::cost_to_serve(evaluated), model::capacity_use(evaluated),
                                    model::source_volumes(evaluated), model::mode_volumes(evaluated),
                                    model::stock_profiles(evaluated), model::stock_feeds(evaluated)});
        if (horizon.has_periods())
            share_by_units(evaluation.costs[model::Component::one_off], analysis.periods.back().served);
    }
    for (const HorizonAlternative& other : analysis.alternatives.costed) {
        auto& steps = analysis.service[other.name];
        Payback& payback = analysis.paybacks[other.name];
        if (!other.cost) continue;
        steps = model::side_by_side(model::delivery_shares(horizon, other.plan), model::delivery_shares(horizon, plan));
        payback = payback_of(cash_flows(horizon, evaluation, other.evaluation));
    }
    return analysis;
}

std::vector<Saving> savings_of(const Analysis& analysis) {
    std::vector<Saving> savings;
    savings.reserve(analysis.alternatives.costed.size());
    for (const HorizonAlternative& other : analysis.alternatives.costed) {
        savings.push_back({other.name, other.cost, analysis.plan_costs.total(), other.evaluation.violations.size(),
                           other.note, analysis.service.at(other.name)});
        // A horizon has no months, so the note that names the period tells what kind it is.
        savings.back().has_seasons = other.note.find("the longest season") != std::string::npos;
        if (!other.cost) continue;
        Saving& saving = savings.back();
        constexpr auto one_off = model::Component::one_off;
        saving.one_off_cost = analysis.one_off_cost - other.evaluation.one_off_cost;
        saving.payback = analysis.paybacks.at(other.name);
        saving.running_saving_per_year =
            saving.per_year().value_or(0) + analysis.plan_costs[one_off] - other.evaluation.costs[one_off];
    }
    return savings;
}

}  // namespace entrepot::etl
