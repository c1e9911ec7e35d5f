#include <fmt/core.h>

#include <algorithm>

#include "etl/alternatives/eased_rules.hpp"
#include "etl/alternatives/most_served.hpp"

namespace entrepot::etl {
namespace {

model::Horizon period_alone(const model::Network& network) {
    model::NetworkRecords records = network.records();
    records.settings.plants = records.settings.warehouses = {};
    records.groups.clear();
    return model::Horizon(model::Network(std::move(records)));
}

/// A site that its status alone opens gets its size in the first period, and must keep it.
void pass_on_sizes(const model::Plan& planned, model::Plan& later, const model::Network& network) {
    for (const model::ChosenSize& chosen : planned.sizes) {
        if (network.site(chosen.site).status != model::SiteStatus::open ||
            std::ranges::count(later.open_sites, chosen.site) > 0)
            continue;
        later.open_sites.push_back(chosen.site);
        later.sizes.push_back(chosen);
    }
}

}  // namespace

MostServed serve_most_on(const model::Horizon& horizon, model::HorizonPlan sites, const SolveBudget& budget) {
    MostServed whole;
    double cost_over_bound = 0;
    for (std::size_t index = 0; index < sites.size(); ++index) {
        const model::Period& period = horizon.periods()[index];
        const SolveBudget share(budget.take(1.0 / static_cast<double>(sites.size() - index)));
        if (index > 0) pass_on_sizes(whole.plan.front(), sites[index], period.network);
        solver::EarlierPlans earlier{.kept_sites = {sites[index]}};
        if (!sites[index].flows.empty()) earlier.start = {sites[index]};
        MostServed own = serve_most(period_alone(period.network), earlier, share);
        if (own.plan.empty()) {
            if (horizon.has_periods()) own.failure = fmt::format("in {}, {}", period.name, own.failure);
            return own;
        }
        cost_over_bound += period.weight * (own.cost() - own.lower_bound);
        whole.short_units += period.weight * own.short_units;
        whole.least_short_units += period.weight * own.least_short_units;
        whole.has_all_rules &= own.has_all_rules;
        whole.was_cut_short |= own.was_cut_short;
        whole.bound_is_for_this_shortage |= own.bound_is_for_this_shortage;
        whole.plan.push_back(std::move(own.plan.front()));
    }
    whole.evaluation = model::evaluate(with_shortage_at(horizon, 0), whole.plan);
    whole.lower_bound = std::max(0.0, whole.cost() - cost_over_bound);
    return whole;
}

}  // namespace entrepot::etl
