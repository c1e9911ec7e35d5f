#include "etl/alternatives/cost_alternatives.hpp"

// The entry points for a network with no periods, as a horizon of one.
namespace entrepot::etl {

std::vector<model::Problem> check_baseline(const model::Input& input, const model::Network& network) {
    if (input["baseline"].empty()) return {};
    return check_baseline(input, model::Horizon(network));
}

double seconds_for_alternatives(const model::Input& input, const AlternativeOptions& options) {
    return seconds_for_alternatives(input, model::Horizon(model::Network({})), options);
}

solver::Outcome solve_before_alternatives(const model::Network& network, solver::Options options, double seconds) {
    solver::EarlierPlans earlier;
    if (options.start) earlier.start = {*options.start};
    solver::HorizonOutcome whole =
        solve_before_alternatives(model::Horizon(network), std::move(options), earlier, seconds);
    solver::Outcome outcome{static_cast<const solver::SearchResult&>(whole), std::nullopt};
    if (whole.plan) outcome.plan = std::move(whole.plan->front());
    return outcome;
}

Alternatives cost_alternatives(const model::Input& input, const model::Network& network, double plan_cost,
                               const AlternativeOptions& options, solver::Options left) {
    HorizonAlternatives whole = cost_alternatives(input, model::Horizon(network), {{.cost = plan_cost}, std::nullopt},
                                                  options, std::move(left));
    Alternatives alternatives{{}, whole.baseline_deliveries.front(), whole.warnings};
    for (const HorizonAlternative& each : whole.costed) {
        Alternative& own = alternatives.costed.emplace_back(Alternative{each.name, each.cost, each.note});
        own.given_sites = each.given_sites;
        if (each.cost) {
            own.plan = each.plan.front();
            own.evaluation = each.evaluation.periods.front();
        }
        own.evaluation.violations = each.evaluation.violations;
    }
    return alternatives;
}

void take_cheaper_plan(solver::Outcome& search, Alternatives& alternatives) {
    if (search.stop == solver::StopReason::gap_reached) return;
    Alternative* cheapest = nullptr;
    for (Alternative& alternative : alternatives.costed) {
        const double cost = alternative.cost.value_or(model::unlimited);
        if (cost >= search.cost || !alternative.evaluation.keeps_rules()) continue;
        search.plan = alternative.plan;
        search.cost = cost;
        cheapest = &alternative;
    }
    if (cheapest != nullptr) cheapest->add_note("The search for a plan was cut short before it found a cheaper one.");
}

}  // namespace entrepot::etl
