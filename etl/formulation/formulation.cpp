#include "etl/formulation/formulation.hpp"

#include <algorithm>

#include "etl/formulation/parts.hpp"
#include "model/evaluator/evaluate.hpp"

namespace entrepot::etl::formulation {
namespace {

/// Most of a large model's columns. They are quick to count before any memory is spent on them.
std::size_t count_deliveries(const model::Network& network) {
    std::size_t count = 0;
    std::vector<model::Lane> lanes;
    model::SiteId customer{-1};
    for (const model::Demand& demand : network.demands()) {
        if (demand.customer != customer) lanes = network.lanes_into(demand.customer);
        customer = demand.customer;
        for (const model::Lane& lane : lanes) count += can_deliver(network, lane, demand.product) ? 1 : 0;
    }
    return count;
}

template <class Decision>
void take_shares(const std::vector<ShareColumn<Decision>>& columns, std::span<const double> point,
                 std::vector<Decision> model::Plan::*decisions, model::HorizonPlan& plans) {
    for (ShareColumn<Decision> share : columns) {
        share.decision.units_per_year *= point[share.column];
        if (point[share.column] > model::rounding_tolerance) (plans[share.period].*decisions).push_back(share.decision);
    }
}

}  // namespace

bool Formulation::is_convex() const {
    return std::all_of(quadratic_rows.begin(), quadratic_rows.end(),
                       [](const QuadraticRow& row) { return row.linear.empty(); });
}

Formulation formulate(const model::Horizon& horizon, std::size_t most_columns) {
    Draft draft(horizon.base(), most_columns);
    std::size_t deliveries = 0;
    for (const model::Period& period : horizon.periods())
        draft.require_room(deliveries += count_deliveries(period.network));

    const std::vector<Openings> years = add_schedule(draft, horizon);
    for (int index = 0; index < std::ssize(horizon.periods()); ++index) {
        const model::Period& period = horizon.periods()[index];
        draft.enter(draft.spelling(period.name), period.weight);
        PeriodDraft part{draft, index, period.network, years[period.year]};
        add_site_rules(part);
        add_flows(part);
        add_stocks(part);
    }
    return std::move(draft.made);
}

model::HorizonPlan plan_at(const model::Horizon& horizon, const Formulation& formulation,
                           std::span<const double> point) {
    model::HorizonPlan plans(horizon.periods().size());
    take_shares(formulation.flows, point, &model::Plan::flows, plans);
    take_shares(formulation.unserved, point, &model::Plan::unserved, plans);
    for (std::size_t index = 0; index < plans.size(); ++index) {
        const model::Period& period = horizon.periods()[index];
        model::Plan& plan = plans[index];
        for (const SiteColumn& site : formulation.sites) {
            if (site.year != period.year || point[site.column] < 0.5) continue;
            plan.open_sites.push_back(site.site);
            if (!period.network.site(site.site).sizes.empty()) plan.sizes.push_back({site.site, site.size});
        }
        plan.order_quantities = model::best_order_quantities(period.network, plan);
    }
    return plans;
}

}  // namespace entrepot::etl::formulation
