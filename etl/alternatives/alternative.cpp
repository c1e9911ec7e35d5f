#include "etl/alternatives/alternative.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "etl/alternatives/derived_horizon.hpp"
#include "etl/alternatives/shared_sites.hpp"

namespace entrepot::etl {
namespace {

/// By period.
using PartialPlans = std::vector<PartialPlan>;

void note_other_sites(HorizonAlternative& alternative, const model::Network& network, const PartialPlans& decided) {
    std::set<std::string> others;
    for (std::size_t period = 0; period < decided.size(); ++period) {
        for (const model::SiteId id : alternative.plan[period].open_sites) {
            const model::Site& site = network.site(id);
            if (decided[period].settled_kinds.contains(site.kind) && !decided[period].open_sites.contains(id))
                others.insert(site.code);
        }
    }
    if (others.empty()) return;
    const std::string message =
        fmt::format("its sites cannot meet the demand alone, so it is costed with {} as well", fmt::join(others, ", "));
    alternative.evaluation.violations.push_back({"other_sites", fmt::format("{}", fmt::join(others, " ")), message});
}

void note_feeders(HorizonAlternative& alternative, const model::Network& network, const PartialPlans& decided,
                  const std::set<std::size_t>& reassigned) {
    std::set<std::pair<model::SiteId, model::SiteId>> others;
    for (std::size_t period = 0; period < decided.size(); ++period) {
        if (reassigned.contains(period)) continue;
        for (const model::Flow& flow : alternative.plan[period].flows) {
            if (network.site(flow.destination).kind == model::SiteKind::warehouse &&
                !decided[period].may_feed(network, {flow.origin, flow.destination, flow.mode}))
                others.emplace(flow.origin, flow.destination);
        }
    }
    for (const auto& [origin, warehouse] : others) {
        const std::string& from = network.site(origin).code;
        const std::string& to = network.site(warehouse).code;
        alternative.evaluation.violations.push_back(
            {"other_lanes", fmt::format("{} {}", from, to),
             fmt::format("the lanes that it names cannot feed every warehouse, so it is costed with one from {} to {}",
                         from, to)});
    }
}

void note_reassigned(HorizonAlternative& alternative, const model::Horizon& horizon,
                     const std::set<std::size_t>& periods) {
    if (periods.empty()) return;
    std::vector<std::string> names;
    names.reserve(periods.size());
    for (const std::size_t period : periods) names.push_back(horizon.periods()[period].name);
    alternative.add_note(
        fmt::format("In {}, today's sites cannot deliver as they do now, so each demand is served in the best way or "
                    "left unserved.",
                    fmt::join(names, ", ")));
}

/// The codes of today's sites that are lost in a period.
std::vector<std::string> lost_of_today(const model::Network& network, const PartialPlan& today) {
    std::vector<std::string> codes;
    for (const model::SiteId id : today.open_sites) {
        if (network.site(id).lost) codes.push_back(network.site(id).code);
    }
    return codes;
}

void note_losses(HorizonAlternative& alternative, const model::Horizon& horizon, const PartialPlan& today) {
    std::vector<std::string> losses;
    for (const model::Period& period : horizon.periods()) {
        if (const auto lost = lost_of_today(period.network, today); !lost.empty())
            losses.push_back(fmt::format("{} in {}", fmt::join(lost, " and "), period.name));
    }
    if (losses.empty()) return;
    alternative.add_note(
        fmt::format("The baseline loses {}. A lost site is paid for, and the others take its work in the best way.",
                    fmt::join(losses, ", ")));
}

/// What the costing chose that a reader might take for a fact about today. It is told of one period.
void note_assumptions(HorizonAlternative& alternative, const model::Horizon& horizon, const PartialPlans& decided) {
    std::size_t period = 0;
    while (period < decided.size() && !lost_of_today(horizon.periods()[period].network, decided[period]).empty())
        ++period;
    if (period < decided.size()) {
        const model::Network& network = horizon.periods()[period].network;
        if (const auto unsettled = std::ranges::count(decided[period].settled_demands(network), false); unsettled > 0) {
            alternative.add_note(fmt::format(
                "The baseline does not settle who serves {} of {} demands, so each is served in the best way.",
                unsettled, network.demands().size()));
        }
    } else {
        period = 0;
    }
    const PartialPlan& today = decided[period];
    const auto is_fed_by_hub = [](const model::Stock& stock) { return stock.hub.has_value(); };
    if (today.feeders.empty() && std::ranges::any_of(alternative.evaluation.periods[period].stocks, is_fed_by_hub))
        alternative.add_note("It does not say who feeds the warehouses, so it gets the best hubs.");
    const auto was_chosen = [&](const model::ChosenSize& chosen) {
        const auto allowed = today.sizes.find(chosen.site);
        return allowed != today.sizes.end() && allowed->second.size() > 1;
    };
    if (const auto unsized = std::ranges::count_if(alternative.plan[period].sizes, was_chosen); unsized > 0)
        alternative.add_note(fmt::format("It gives no size for {} of its sites, so each gets its best.", unsized));
}

HorizonAlternative finish_and_cost(const std::string& name, const model::Horizon& horizon, const PartialPlans& decided,
                                   const SolveBudget& budget) {
    FinishedPlans finished = finish_plans(horizon, decided, budget);
    if (finished.plans.empty()) return not_costed(name, finished.failure);
    HorizonAlternative alternative{.name = name, .plan = std::move(finished.plans)};
    for (const PartialPlan& period : decided)
        alternative.given_sites.insert(period.open_sites.begin(), period.open_sites.end());
    alternative.evaluation = model::evaluate(horizon, alternative.plan);
    alternative.cost = alternative.evaluation.costs.total();
    note_other_sites(alternative, horizon.base(), decided);
    note_feeders(alternative, horizon.base(), decided, finished.reassigned);
    note_reassigned(alternative, horizon, finished.reassigned);
    if (finished.has_every_periods_sites) {
        alternative.add_note(
            "No one choice of the sites that it leaves unsaid was found for all periods, so it has all that any needs, "
            "and may cost less.");
    }
    if (finished.could_save > 0) {
        alternative.add_note(
            fmt::format("The search for its remaining choices was cut short: it may cost up to {:.3f}% less.",
                        100 * finished.could_save / alternative.evaluation.costs.total()));
    }
    return alternative;
}

/// Stock in transit keeps its cost: it is linear in the flows, and the usual network design tools count it.
void remove_inventory(const model::Network& network, model::NetworkRecords& records) {
    for (const model::SiteId warehouse : network.sites_of(model::SiteKind::warehouse)) {
        for (model::ItemId product{0}; product < std::ssize(network.items()); ++product) {
            if (network.item(product).kind == model::ItemKind::product)
                records.stocking.try_emplace({warehouse, product}, network.stocking(warehouse, product));
        }
    }
    for (model::Site& site : records.sites) {
        site.storage_m3 = model::unlimited;
        for (model::SiteSize& size : site.sizes) size.storage_m3 = model::unlimited;
    }
    for (auto& [key, stocking] : records.stocking) stocking.order_cost = stocking.holding_cost_per_year = 0;
}

void note_closed_sites(HorizonAlternative& alternative, const model::Network& network) {
    std::vector<std::string> codes;
    for (const model::SiteId id : alternative.plan.front().open_sites) {
        if (network.site(id).status == model::SiteStatus::closed) codes.push_back(network.site(id).code);
    }
    if (codes.empty()) return;
    alternative.add_note(fmt::format("It goes on using {}, which this input has closed, so it is not a choice here.",
                                     fmt::join(codes, ", ")));
}

PartialPlan sites_and_deliveries(const model::Network& network, const model::Plan& plan) {
    PartialPlan decided{.unserved = plan.unserved};
    decided.take_sites_of(plan);
    for (const model::Flow& flow : plan.flows) {
        if (network.site(flow.destination).kind == model::SiteKind::customer) decided.deliveries.push_back(flow);
    }
    return decided;
}

}  // namespace

HorizonAlternative not_costed(const std::string& name, const std::string& why) {
    return {.name = name, .note = fmt::format("Not costed: {}.", why)};
}

HorizonAlternative cost_baseline(const model::Horizon& horizon, const std::vector<Baseline>& baselines,
                                 const SolveBudget& budget) {
    if (const auto& faults = baselines.front().faults; !faults.empty())
        return {.name = "baseline", .note = fmt::format("Not costed. {}.", model::describe(faults.front()))};
    PartialPlans today;
    std::vector<model::Violation> impossible;
    for (const Baseline& baseline : baselines) {
        const std::string& period = horizon.periods()[today.size()].name;
        for (model::Violation violation : baseline.impossible) {
            if (horizon.has_periods()) violation.message = fmt::format("in {}, {}", period, violation.message);
            impossible.push_back(std::move(violation));
        }
        today.push_back(baseline.today);
        today.back().holds_sites = horizon.has_periods();
    }
    HorizonAlternative alternative = finish_and_cost("baseline", horizon, today, budget);
    std::vector<model::Violation>& violations = alternative.evaluation.violations;
    violations.insert(violations.begin(), impossible.begin(), impossible.end());
    if (!alternative.cost) return alternative;
    note_closed_sites(alternative, horizon.base());
    note_losses(alternative, horizon, today.front());
    note_assumptions(alternative, horizon, today);
    return alternative;
}

HorizonAlternative plan_sequentially(const model::Horizon& horizon, double plan_cost, const SolveBudget& budget) {
    if (budget.is_spent()) return not_costed("sequential", "the run ended before its turn came");
    const solver::HorizonOutcome sites = solver::solve(changed_horizon(horizon, remove_inventory), budget.take(0.75));
    if (!sites.plan) return not_costed("sequential", why_no_plan(sites));
    PartialPlans decided;
    for (const model::Plan& plan : *sites.plan) decided.push_back(sites_and_deliveries(horizon.base(), plan));
    HorizonAlternative alternative = finish_and_cost("sequential", horizon, decided, budget);
    const double saving = alternative.cost.value_or(plan_cost) - plan_cost;
    if (saving > 1e-9 * plan_cost && saving <= sites.cost - sites.lower_bound) {
        alternative.add_note("That saving is within the gap of the search for sites, so it may be chance.");
    } else if (saving > 0 && sites.stop != solver::StopReason::gap_reached) {
        alternative.add_note(
            fmt::format("The search for sites stopped at a gap of {:.3f}%, which may be part of the saving.",
                        100 * solver::relative_gap(sites.cost, sites.lower_bound)));
    }
    return alternative;
}

}  // namespace entrepot::etl
