#include "etl/results/payback.hpp"

#include <algorithm>
#include <cmath>

namespace entrepot::etl {
namespace {

double running_cost(const model::Costs& costs) {
    return costs.total() - costs[model::Component::one_off];
}

}  // namespace

std::vector<CashFlow> cash_flows(const model::Horizon& horizon, const model::HorizonEvaluation& plan,
                                 const model::HorizonEvaluation& alternative) {
    const std::vector<model::Year>& years = horizon.years();
    const int end = years.front().number.value_or(0) + horizon.base().settings().horizon_years;
    std::vector<CashFlow> flows;
    for (std::size_t index = 0; index < years.size(); ++index) {
        const int until = index + 1 < years.size() ? years[index + 1].number.value_or(0) : end;
        flows.push_back({years[index].number, std::max(1.0, 1.0 * until - years[index].number.value_or(0))});
    }
    for (const model::SiteChange& change : plan.changes) flows[change.year].paid_once += change.cost;
    for (const model::SiteChange& change : alternative.changes) flows[change.year].paid_once -= change.cost;
    for (std::size_t index = 0; index < horizon.periods().size(); ++index) {
        const model::Period& period = horizon.periods()[index];
        const double cost = running_cost(plan.periods[index].costs);
        const double saving = running_cost(alternative.periods[index].costs) - cost;
        // The same plan, added up in another order, saves nothing.
        if (std::abs(saving) > 1e-9 * cost)
            flows[period.year].saving_per_year += saving * period.weight / years[period.year].weight;
    }
    return flows;
}

Payback payback_of(std::span<const CashFlow> flows) {
    double paid = 0;
    for (const CashFlow& flow : flows) paid += flow.paid_once;
    if (paid <= 0) return {};
    const auto first = std::ranges::find_if(flows, [](const CashFlow& flow) { return flow.paid_once > 0; });
    Payback payback{.from_year = flows.size() > 1 ? first->year : std::nullopt};
    // What only the alternative has paid by then is still in hand.
    double owed = 0;
    for (auto earlier = flows.begin(); earlier != first; ++earlier) owed += earlier->paid_once;
    double elapsed = 0;
    double covered_at = 0;
    for (auto flow = first; flow != flows.end(); ++flow) {
        owed += flow->paid_once;
        if (owed > 0 && flow->saving_per_year > 0) covered_at = elapsed + owed / flow->saving_per_year;
        owed -= flow->years * flow->saving_per_year;
        elapsed += flow->years;
    }
    if (owed <= 0 || flows.back().saving_per_year > 0) payback.years = covered_at;
    return payback;
}

}  // namespace entrepot::etl
