#include "solver/periods/horizon_incumbent.hpp"

#include "model/evaluator/evaluate_horizon.hpp"

namespace entrepot::solver {
namespace {

model::Plan with_busy_sites_only(const model::Network& network, const model::Plan& plan) {
    std::vector<bool> busy(network.sites().size());
    for (const model::Flow& flow : plan.flows) busy[flow.origin] = busy[flow.destination] = true;
    model::Plan sites{.open_sites = plan.open_sites, .sizes = plan.sizes};
    std::erase_if(sites.open_sites, [&](model::SiteId site) { return !busy[site]; });
    return sites;
}

}  // namespace

HorizonIncumbent::HorizonIncumbent(HorizonContext& context, SiteStates states, const Options& options,
                                   Listener listener)
    : Bounds(std::max(options.gap, least_gap), options.gap_money, std::move(listener)),
      context_(context),
      allowed_(std::move(states)) {
    for (const PeriodContext& each : context.periods())
        offer_work_ += 2e4 + 1e3 * static_cast<double>(each.instance.demands.size());
}

std::optional<double> HorizonIncumbent::cost_at(const SiteStates& sites, model::HorizonPlan& plans) {
    context_.set_sites(sites, plans);
    context_.add_work(offer_work_);
    const model::HorizonEvaluation evaluation = model::evaluate(context_.horizon(), plans);
    const double cost = evaluation.costs.total();
    return evaluation.keeps_rules() && std::isfinite(cost) ? std::optional(cost) : std::nullopt;
}

std::optional<double> HorizonIncumbent::offer(model::HorizonPlan plans) {
    std::optional<SiteStates> sites = context_.schedules().covering(allowed_, context_.open_in(plans));
    if (!sites) return std::nullopt;
    const std::optional<double> offered = cost_at(*sites, plans);
    if (!offered || !is_better(*offered)) return offered;
    best_sites_ = std::move(*sites);
    double cost = *offered;
    close_idle_sites(plans, cost);
    note_plan(plans, cost);
    return offered;
}

/// Each site is cut down to the years in which it has something to do, wherever that is lawful and no dearer.
void HorizonIncumbent::close_idle_sites(model::HorizonPlan& plans, double& cost) {
    const Schedules& schedules = context_.schedules();
    model::HorizonPlan busy;
    for (const model::Plan& plan : plans) busy.push_back(with_busy_sites_only(context_.horizon().base(), plan));
    const std::optional<SiteStates> least = schedules.covering(allowed_, context_.open_in(busy));
    if (!least) return;
    const auto take_if_no_dearer = [&](const SiteStates& sites) {
        if (sites == best_sites_) return;
        const std::optional<double> tried = cost_at(sites, plans);
        if (!tried || *tried > cost) return;
        cost = *tried;
        best_sites_ = sites;
    };
    take_if_no_dearer(*least);
    for (const Schedules::Site& site : schedules.sites()) {
        SiteStates sites = best_sites_;
        schedules.for_each_gate_year(site, {}, [&](int gate_year, bool) { sites[gate_year] = (*least)[gate_year]; });
        take_if_no_dearer(sites);
    }
    context_.set_sites(best_sites_, plans);
}

void HorizonIncumbent::check_bound(const SiteStates& part, double bound) {
    const auto holds = [](State state, State best) { return state == State::free || state == best; };
    if (has_plan() && refutes(cost(), bound) && std::ranges::equal(part, best_sites_, holds)) raise_bound(bound);
}

}  // namespace entrepot::solver
