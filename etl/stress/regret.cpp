#include "etl/stress/regret.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "etl/alternatives/derived_horizon.hpp"
#include "model/analysis/demand_totals.hpp"

namespace entrepot::etl {
namespace {

constexpr double held_time_share = 0.5;
constexpr std::size_t most_rules_told = 3;

std::set<std::string> rules_broken(const MostServed& served) {
    std::set<std::string> rules;
    for (const model::Violation& violation : served.evaluation.violations) rules.insert(violation.rule);
    return rules;
}

MostServed plan_afresh(const model::Horizon& horizon, const MostServed& held, const SolveBudget& budget) {
    const bool has_several = horizon.periods().size() > 1;
    const bool may_fall_short = held.short_units > 0 || !held.evaluation.keeps_rules();
    MostServed afresh =
        serve_most(horizon, {.start = held.plan}, SolveBudget(budget.take(has_several && may_fall_short ? 0.7 : 1)));
    if (!has_several || afresh.plan.empty() || afresh.has_all_rules) return afresh;
    // A rule was set aside in all periods. On the held sites it goes only where it must, and so it must here.
    MostServed by_period = serve_most_on(horizon, afresh.plan, budget);
    if (by_period.plan.empty()) return afresh;
    by_period.lower_bound = std::min(by_period.lower_bound, afresh.lower_bound);
    by_period.least_short_units = std::min(by_period.least_short_units, afresh.least_short_units);
    by_period.was_cut_short |= afresh.was_cut_short;
    return by_period;
}

/// Whoever plans afresh may choose the held sites too.
void offer_held_plan(Regret& regret, double tolerance_units) {
    const auto& [held, afresh, is_comparable] = regret;
    const std::set<std::string> held_rules = rules_broken(held);
    const std::set<std::string> afresh_rules = rules_broken(afresh);
    if (!std::ranges::includes(afresh_rules, held_rules)) return;
    const bool serves_more = held.short_units < afresh.short_units - tolerance_units;
    const bool serves_as_much = held.short_units <= afresh.short_units + tolerance_units;
    if (!serves_more && !(serves_as_much && (held.cost() < afresh.cost() || held_rules != afresh_rules))) return;
    regret.afresh.plan = held.plan;
    regret.afresh.evaluation = held.evaluation;
    regret.afresh.short_units = held.short_units;
    regret.afresh.lower_bound = std::min(afresh.lower_bound, held.cost());
}

void describe_shortage(const model::Horizon& horizon, const MostServed& held, std::vector<std::string>& sentences) {
    if (held.short_units == 0) return;
    const double demanded = model::weighted(horizon, model::demand_per_year);
    const double doubt = (held.short_units - held.least_short_units) / demanded;
    sentences.push_back(
        doubt <= 1e-6
            ? "These sites cannot serve more."
            : fmt::format("That is the most found; the proof leaves room to serve up to {:.2g}% more of demand.",
                          100 * doubt));
    if (held.bound_is_for_this_shortage) sentences.emplace_back("The bound holds only if the same demands go short.");
}

void describe_rules(const MostServed& held, std::vector<std::string>& sentences) {
    std::vector<std::string> broken;
    for (const model::Violation& violation : held.evaluation.violations) broken.push_back(violation.message);
    if (const std::size_t count = broken.size(); count > most_rules_told + 1) {
        broken.resize(most_rules_told);
        broken.push_back(fmt::format("and {} more", count - most_rules_told));
    }
    if (!broken.empty()) sentences.push_back(fmt::format("Rules set aside: {}.", fmt::join(broken, "; ")));
}

void describe_lost_site(const model::Horizon& horizon, const Regret& regret, std::vector<std::string>& sentences) {
    if (!regret.is_comparable || regret.held.cost() <= regret.afresh.cost()) return;
    for (std::size_t period = 0; period < regret.afresh.plan.size(); ++period) {
        for (const model::SiteId id : regret.held.plan[period].open_sites) {
            const model::Site& site = horizon.base().site(id);
            // One that only some periods lose is of use in the others.
            const bool is_lost = std::ranges::all_of(
                horizon.periods(), [id](const model::Period& each) { return each.network.site(id).lost; });
            if (!is_lost || std::ranges::count(regret.afresh.plan[period].open_sites, id) > 0) continue;
            const std::vector<model::ChosenSize>& sizes = regret.held.plan[period].sizes;
            const auto chosen = std::ranges::find(sizes, id, &model::ChosenSize::site);
            const double fixed_cost = site.at_size(chosen == sizes.end() ? 0 : chosen->size).fixed_cost_per_year;
            sentences.push_back(
                fmt::format("Only the tested sites go on paying for {}, whose fixed cost is {:.0f} a year.", site.code,
                            fixed_cost));
            return;
        }
    }
}

/// A site's size in each year in which it is open. The only year of a plan without years is 0.
using SizeByYear = std::map<int, int>;

std::map<model::SiteId, SizeByYear> sizes_by_year(const model::Horizon& horizon, const model::HorizonPlan& plans) {
    std::map<model::SiteId, SizeByYear> sites;
    for (std::size_t period = 0; period < plans.size(); ++period) {
        const int year = horizon.years()[horizon.periods()[period].year].number.value_or(0);
        for (const model::SiteId id : plans[period].open_sites) sites[id][year] = 0;
        for (const model::ChosenSize& chosen : plans[period].sizes) sites[chosen.site][year] = chosen.size;
    }
    return sites;
}

/// What planning afresh does to one site: each verb, with its years unless they are all.
std::map<std::string, std::string> site_changes(const model::Horizon& horizon, const SizeByYear& held,
                                                const SizeByYear& afresh) {
    std::map<std::string, std::string> changes;
    int both_open_from = std::numeric_limits<int>::min();
    if (!held.empty() && !afresh.empty() && held.begin()->first != afresh.begin()->first) {
        changes["opens"] = fmt::format(" in {} rather than {}", afresh.begin()->first, held.begin()->first);
        both_open_from = std::max(held.begin()->first, afresh.begin()->first);
    }
    std::map<std::string, std::set<int>> years;
    for (const auto& [year, size] : afresh) {
        if (year < both_open_from) continue;
        if (!held.contains(year)) {
            years["adds"].insert(year);
        } else if (held.at(year) != size) {
            years["resizes"].insert(year);
        }
    }
    for (const auto& [year, size] : held) {
        if (year >= both_open_from && !afresh.contains(year)) years["drops"].insert(year);
    }
    for (const auto& [verb, some] : years)
        changes[verb] = some.size() == horizon.years().size() ? "" : fmt::format(" (in {})", fmt::join(some, " and "));
    return changes;
}

}  // namespace

model::Horizon with_lost_site(const model::Horizon& horizon, model::SiteId site) {
    return changed_horizon(
        horizon, [&](const model::Network&, model::NetworkRecords& records) { records.sites[site].lost = true; });
}

Regret plan_held_and_afresh(const model::Horizon& horizon, model::HorizonPlan sites, std::optional<MostServed> known,
                            const SolveBudget& budget) {
    Regret regret{serve_most_on(horizon, std::move(sites), SolveBudget(budget.take(known ? 1 : held_time_share)))};
    if (regret.held.plan.empty()) return regret;
    regret.afresh = known ? std::move(*known) : plan_afresh(horizon, regret.held, budget);
    if (regret.afresh.plan.empty()) return regret;
    // The search for the least shortage is no more exact than this. Serving all is never the same as falling short.
    const bool both_fall_short = regret.held.short_units > 0 && regret.afresh.short_units > 0;
    const double tolerance_units =
        both_fall_short ? std::clamp(budget.take(1).gap, 1e-6, 1e-3) * model::weighted(horizon, model::demand_per_year)
                        : 0;
    offer_held_plan(regret, tolerance_units);
    regret.is_comparable = std::abs(regret.held.short_units - regret.afresh.short_units) <= tolerance_units &&
                           rules_broken(regret.held) == rules_broken(regret.afresh);
    return regret;
}

std::string describe(const model::Horizon& horizon, const Regret& regret) {
    std::vector<std::string> sentences;
    describe_shortage(horizon, regret.held, sentences);
    describe_rules(regret.held, sentences);
    describe_lost_site(horizon, regret, sentences);
    if (regret.afresh.plan.empty()) sentences.push_back(fmt::format("Not planned afresh: {}.", regret.afresh.failure));
    return fmt::format("{}", fmt::join(sentences, " "));
}

std::string afresh_changes(const model::Horizon& horizon, const Regret& regret) {
    if (regret.afresh.plan.empty()) return "";
    std::map<std::string, std::set<std::string>> changes;
    const std::map<model::SiteId, SizeByYear> held = sizes_by_year(horizon, regret.held.plan);
    std::map<model::SiteId, SizeByYear> afresh = sizes_by_year(horizon, regret.afresh.plan);
    for (const auto& entry : held) afresh.try_emplace(entry.first);
    for (const auto& [id, sizes] : afresh) {
        const auto found = held.find(id);
        for (const auto& [verb, when] :
             site_changes(horizon, found == held.end() ? SizeByYear() : found->second, sizes))
            changes[verb].insert(horizon.base().site(id).code + when);
    }
    std::vector<std::string> parts;
    parts.reserve(changes.size());
    for (const auto& [verb, codes] : changes) parts.push_back(fmt::format("{} {}", verb, fmt::join(codes, ", ")));
    return fmt::format("{}", fmt::join(parts, "; "));
}

}  // namespace entrepot::etl
