#include "etl/alternatives/alternative.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace entrepot::etl {
namespace {

Alternative not_costed(const std::string& name, const std::string& why) {
    return {.name = name, .note = fmt::format("Not costed: {}.", why)};
}

void note_other_sites(Alternative& alternative, const model::Network& network, const PartialPlan& decided) {
    std::vector<std::string> others;
    for (const model::SiteId id : alternative.plan.open_sites) {
        const model::Site& site = network.site(id);
        if (decided.settled_kinds.contains(site.kind) && !decided.open_sites.contains(id)) others.push_back(site.code);
    }
    if (others.empty()) return;
    const std::string message =
        fmt::format("its sites cannot meet the demand alone, so it is costed with {} as well", fmt::join(others, ", "));
    alternative.evaluation.violations.push_back({"other_sites", fmt::format("{}", fmt::join(others, " ")), message});
}

void note_feeders(Alternative& alternative, const model::Network& network, const PartialPlan& decided) {
    std::set<std::pair<model::SiteId, model::SiteId>> others;
    for (const model::Flow& flow : alternative.plan.flows) {
        if (network.site(flow.destination).kind == model::SiteKind::warehouse &&
            !decided.may_feed(network, {flow.origin, flow.destination, flow.mode}))
            others.emplace(flow.origin, flow.destination);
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

/// What the costing chose that a reader might take for a fact about today.
void note_assumptions(Alternative& alternative, const model::Network& network, const PartialPlan& today) {
    const auto unsettled = std::ranges::count(today.settled_demands(network), false);
    if (unsettled > 0) {
        alternative.add_note(
            fmt::format("The baseline does not settle who serves {} of {} demands, so each is served in the best way.",
                        unsettled, network.demands().size()));
    }
    const auto is_fed_by_hub = [](const model::Stock& stock) { return stock.hub.has_value(); };
    if (today.feeders.empty() && std::ranges::any_of(alternative.evaluation.stocks, is_fed_by_hub))
        alternative.add_note("It does not say who feeds the warehouses, so it gets the best hubs.");
    const auto was_chosen = [&](const model::ChosenSize& chosen) {
        const auto allowed = today.sizes.find(chosen.site);
        return allowed != today.sizes.end() && allowed->second.size() > 1;
    };
    if (const auto unsized = std::ranges::count_if(alternative.plan.sizes, was_chosen); unsized > 0)
        alternative.add_note(fmt::format("It gives no size for {} of its sites, so each gets its best.", unsized));
}

Alternative finish_and_cost(const std::string& name, const model::Network& network, const PartialPlan& decided,
                            const SolveBudget& budget) {
    FinishedPlan finished = finish_plan(network, decided, budget);
    if (!finished.plan) return not_costed(name, finished.failure);
    Alternative alternative{.name = name, .plan = std::move(*finished.plan), .given_sites = decided.open_sites};
    alternative.evaluation = model::evaluate(network, alternative.plan);
    alternative.cost = alternative.evaluation.costs.total();
    note_other_sites(alternative, network, decided);
    note_feeders(alternative, network, decided);
    if (finished.could_save > 0) {
        alternative.add_note(
            fmt::format("The search for its remaining choices was cut short: it may cost up to {:.3f}% less.",
                        100 * finished.could_save / alternative.evaluation.costs.total()));
    }
    return alternative;
}

/// Stock in transit keeps its cost: it is linear in the flows, and the usual network design tools count it.
model::Network without_inventory(const model::Network& network) {
    model::NetworkRecords records = network.records();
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
    return model::Network(std::move(records));
}

std::vector<std::string> closed_sites_in_use(const model::Network& network, const model::Plan& plan) {
    std::vector<std::string> codes;
    for (const model::SiteId id : plan.open_sites) {
        if (network.site(id).status == model::SiteStatus::closed) codes.push_back(network.site(id).code);
    }
    return codes;
}

PartialPlan sites_and_deliveries(const model::Network& network, const model::Plan& plan) {
    PartialPlan decided{{plan.open_sites.begin(), plan.open_sites.end()},
                        {model::SiteKind::supplier, model::SiteKind::plant, model::SiteKind::warehouse}};
    for (const model::Flow& flow : plan.flows) {
        if (network.site(flow.destination).kind == model::SiteKind::customer) decided.deliveries.push_back(flow);
    }
    decided.unserved = plan.unserved;
    for (const model::ChosenSize& chosen : plan.sizes) decided.sizes[chosen.site] = {chosen.size};
    return decided;
}

}  // namespace

Alternative cost_baseline(const model::Network& network, const Baseline& baseline, const SolveBudget& budget) {
    if (!baseline.faults.empty()) {
        return {.name = "baseline", .note = fmt::format("Not costed. {}.", model::describe(baseline.faults.front()))};
    }
    Alternative alternative = finish_and_cost("baseline", network, baseline.today, budget);
    std::vector<model::Violation>& violations = alternative.evaluation.violations;
    violations.insert(violations.begin(), baseline.impossible.begin(), baseline.impossible.end());
    if (const auto lost = closed_sites_in_use(network, alternative.plan); !lost.empty()) {
        alternative.add_note(fmt::format(
            "It goes on using {}, which this input has closed, so it is not a choice here.", fmt::join(lost, ", ")));
    }
    if (alternative.cost) note_assumptions(alternative, network, baseline.today);
    return alternative;
}

Alternative plan_sequentially(const model::Network& network, double plan_cost, const SolveBudget& budget) {
    if (budget.is_spent()) return not_costed("sequential", "the run ended before its turn came");
    const solver::Outcome sites = solver::solve(without_inventory(network), budget.take(0.75));
    if (!sites.plan) return not_costed("sequential", why_no_plan(sites));
    Alternative alternative =
        finish_and_cost("sequential", network, sites_and_deliveries(network, *sites.plan), budget);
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
