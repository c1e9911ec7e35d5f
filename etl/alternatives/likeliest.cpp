#include "etl/alternatives/likeliest.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "etl/alternatives/derived_horizon.hpp"
#include "etl/alternatives/most_served.hpp"
#include "model/analysis/demand_totals.hpp"

namespace entrepot::etl {
namespace {

constexpr std::size_t most_names_listed = 4;

/// By year. Of periods that weigh the same, it is the one that loses the fewest sites, and then the first by name.
std::vector<std::size_t> likeliest_periods(const model::Horizon& horizon) {
    const auto rank = [&](std::size_t index) {
        const model::Period& period = horizon.periods()[index];
        return std::pair(period.weight, -std::ranges::count(period.network.sites(), true, &model::Site::lost));
    };
    std::vector<std::size_t> chosen;
    for (std::size_t index = 0; index < horizon.periods().size(); ++index) {
        if (horizon.periods()[index].year == std::ssize(chosen)) chosen.push_back(index);
        if (rank(index) > rank(chosen.back())) chosen.back() = index;
    }
    return chosen;
}

std::string listed(std::vector<std::string> names) {
    if (const std::size_t count = names.size(); count > most_names_listed) {
        names.resize(most_names_listed - 1);
        names.push_back(fmt::format("{} more", count - names.size()));
    }
    const std::string last = names.back();
    names.pop_back();
    return names.empty() ? last : fmt::format("{} and {}", fmt::join(names, ", "), last);
}

std::string describe_choice(const model::Horizon& horizon, const model::Table& periods,
                            const std::vector<std::size_t>& chosen) {
    // Periods that share their months are futures of one season.
    std::set<std::pair<std::string_view, std::string_view>> seasons;
    for (std::size_t row = 0; row < periods.size(); ++row) {
        if (!periods.cell(row, "months").empty())
            seasons.emplace(periods.cell(row, "year"), periods.cell(row, "months"));
    }
    const bool are_seasons = seasons.size() == periods.size();
    std::vector<std::string> names;
    names.reserve(chosen.size());
    for (const std::size_t index : chosen) names.push_back(horizon.periods()[index].name);
    std::vector<std::string> tied;
    for (const model::Period& period : horizon.periods()) {
        const model::Period& first = horizon.periods()[chosen[period.year]];
        if (&period != &first && period.weight == first.weight) tied.push_back(period.name);
    }
    return fmt::format(
        "Its sites are those for {} alone, the {}{}.{}", listed(names),
        are_seasons ? "longest season" : "period of most weight", chosen.size() > 1 ? " in each year" : "",
        tied.empty() ? "" : fmt::format(" It ties with {}, whose sites may save more or less.", listed(tied)));
}

bool has_same_sites(const model::HorizonPlan& one, const model::HorizonPlan& other) {
    const auto sites = [](const model::Plan& plan) {
        PartialPlan decided;
        decided.take_sites_of(plan);
        return std::pair(decided.open_sites, decided.sizes);
    };
    return std::ranges::equal(one, other, {}, sites, sites);
}

std::string describe_failure(const model::Horizon& horizon, const MostServed& held) {
    std::vector<std::string> shortages;
    for (std::size_t index = 0; index < held.plan.size(); ++index) {
        const model::Period& period = horizon.periods()[index];
        if (const double units = short_units(period.network, held.plan[index]); units > 0) {
            shortages.push_back(
                fmt::format("{:.3g}% in {}", 100 * units / model::demand_per_year(period.network), period.name));
        }
    }
    const bool is_proven = held.least_short_units > 0 || (shortages.empty() && !held.was_cut_short);
    const char* opening = is_proven ? "They cannot" : "In the time given, no way was found for them to";
    if (shortages.empty())
        return fmt::format("{} keep every rule: {}.", opening, held.evaluation.violations.front().message);
    return fmt::format("{} serve all demand: the best found leaves unserved {}.", opening, listed(shortages));
}

void note_gaps(HorizonAlternative& alternative, const MostServed& held, const solver::HorizonOutcome& search) {
    const double saving = held.cost() - search.cost;
    if (saving > 0 && held.lower_bound <= search.cost) {
        alternative.add_note("That saving is within the gap of its own search, so the two cannot be told apart.");
    } else if (saving > 0 && held.cost() - held.lower_bound > saving / 10) {
        alternative.add_note(fmt::format("Within its gap, the saving may be as little as {:.3g}%.",
                                         100 * (held.lower_bound - search.cost) / held.cost()));
    }
}

solver::HorizonOutcome plan_alone(const model::Horizon& horizon, const std::vector<std::size_t>& chosen,
                                  const solver::HorizonOutcome& search, const SolveBudget& budget) {
    std::vector<model::Horizon::Row> rows;
    solver::EarlierPlans earlier;
    for (const std::size_t index : chosen) {
        rows.push_back(as_row(horizon, index, horizon.periods()[index].network.records()));
        if (search.plan) earlier.start.push_back((*search.plan)[index]);
    }
    return solver::solve(model::Horizon(horizon.base(), std::move(rows)), budget.take(0.5), earlier);
}

}  // namespace

bool has_likeliest(const model::Horizon& horizon) {
    return horizon.periods().size() > horizon.years().size();
}

HorizonAlternative plan_for_likeliest(const model::Horizon& horizon, const model::Table& periods,
                                      const solver::HorizonOutcome& search, const SolveBudget& budget) {
    const std::string name = "likeliest";
    if (budget.is_spent()) return not_costed(name, "the run ended before its turn came");
    const std::vector<std::size_t> chosen = likeliest_periods(horizon);
    const solver::HorizonOutcome alone = plan_alone(horizon, chosen, search, budget);
    if (!alone.plan) return not_costed(name, why_no_plan(alone));
    model::HorizonPlan sites;
    for (const model::Period& period : horizon.periods()) sites.push_back((*alone.plan)[period.year]);

    HorizonAlternative alternative{.name = name, .note = describe_choice(horizon, periods, chosen)};
    if (alone.stop != solver::StopReason::gap_reached) {
        alternative.add_note(fmt::format("The search for them stopped at a gap of {:.3f}%.",
                                         100 * solver::relative_gap(alone.cost, alone.lower_bound)));
    }
    if (search.plan && has_same_sites(sites, *search.plan)) {
        alternative.add_note("They are this plan's.");
        alternative.plan = *search.plan;
    } else {
        const MostServed held = serve_most_on(horizon, std::move(sites), budget);
        if (held.plan.empty()) return not_costed(name, held.failure);
        if (held.short_units > 0 || !held.evaluation.keeps_rules()) {
            alternative.add_note(describe_failure(horizon, held));
            return alternative;
        }
        note_gaps(alternative, held, search);
        alternative.plan = held.plan;
    }
    alternative.evaluation = model::evaluate(horizon, alternative.plan);
    alternative.cost = alternative.evaluation.costs.total();
    for (const model::Plan& plan : alternative.plan)
        alternative.given_sites.insert(plan.open_sites.begin(), plan.open_sites.end());
    return alternative;
}

}  // namespace entrepot::etl
