#include "solver/periods/horizon_heuristics.hpp"

#include <numeric>

namespace entrepot::solver {
namespace {

/// The first plans, and the root of the tree.
constexpr int steps_to_root = 2;

State rounded(double share) {
    return share >= 0.5 ? State::open : State::closed;
}

State opposite(State state) {
    return state == State::open ? State::closed : State::open;
}

}  // namespace

std::vector<int> undecided(const SiteStates& sites, const std::vector<double>& shares, double doubt) {
    std::vector<int> found;
    for (const int at : indexes(sites)) {
        if (sites[at] == State::free && std::min(shares[at], 1 - shares[at]) > doubt) found.push_back(at);
    }
    return found;
}

/// Tightening takes long, so all are tried at once, and in halves only if that leaves no plan.
bool HorizonHeuristics::settle_some(HorizonScope& scope, std::span<const int> gate_years,
                                    const std::vector<double>& shares) {
    SiteStates sites = scope.sites;
    for (const int at : gate_years) context_.schedules().settle(sites, at, rounded(shares[at]));
    if (sites == scope.sites) return true;
    std::optional<HorizonScope> narrower = scope_of(context_, sites);
    if (!narrower && gate_years.size() > 1) {
        const std::size_t half = gate_years.size() / 2;
        return settle_some(scope, gate_years.first(half), shares) &&
               settle_some(scope, gate_years.subspan(half), shares);
    }
    if (!narrower) {
        sites = scope.sites;
        sites[gate_years.front()] = opposite(rounded(shares[gate_years.front()]));
        narrower = scope_of(context_, std::move(sites));
    }
    if (narrower) scope = std::move(*narrower);
    return narrower.has_value();
}

std::optional<HorizonScope> HorizonHeuristics::settle_all(const SiteStates& sites, const std::vector<double>& shares) {
    std::vector<int> surest_first = undecided(sites, shares, -1);
    std::ranges::stable_sort(surest_first, std::greater(), [&](int at) { return std::abs(shares[at] - 0.5); });
    std::optional<HorizonScope> scope = scope_of(context_, sites);
    if (scope && !settle_some(*scope, surest_first, shares)) return std::nullopt;
    return scope;
}

void HorizonHeuristics::follow(const SiteStates& allowed, const model::HorizonPlan& earlier) {
    incumbent_.offer(earlier);
    const std::vector<std::uint8_t> open = context_.open_in(earlier);
    if (std::optional<HorizonScope> scope = settle_all(allowed, {open.begin(), open.end()}))
        PeriodsApart(context_, searches_, incumbent_, std::move(scope->sites)).step_all(1, earlier);
}

void HorizonHeuristics::construct(PeriodsApart& alone) {
    constexpr std::size_t most_tries = 3;
    alone.step_all(1);
    std::vector<int> largest_first(context_.periods().size());
    std::iota(largest_first.begin(), largest_first.end(), 0);
    std::ranges::stable_sort(largest_first, std::greater(),
                             [&](int period) { return alone.plan(period).open_sites.size(); });
    for (const int period : std::span(largest_first).first(std::min(most_tries, largest_first.size()))) {
        if (incumbent_.has_plan() || alone.plan(period).open_sites.empty()) return;
        std::vector<std::uint8_t> open(context_.schedules().gate_years());
        for (const int year : indexes(context_.horizon().years())) context_.mark_open(alone.plan(period), year, open);
        if (std::optional<HorizonScope> scope = settle_all(alone.sites(), {open.begin(), open.end()}))
            PeriodsApart(context_, searches_, incumbent_, std::move(scope->sites)).step_all(1);
    }
}

void HorizonHeuristics::round(const SiteStates& sites, const HorizonAscent& ascent, int steps) {
    const std::optional<HorizonScope> scope = settle_all(sites, ascent.shares);
    if (!scope) return;
    PeriodsApart apart(context_, searches_, incumbent_, scope->sites);
    apart.raise_bounds(period_bounds(context_, *scope, ascent.multipliers));
    apart.step_all(steps);
}

void HorizonHeuristics::dive(SiteStates sites, HorizonAscent ascent) {
    const Schedules& schedules = context_.schedules();
    using Leaf = std::optional<std::pair<SiteStates, HorizonAscent>>;
    const auto descend = [&](SiteStates narrower, int gate_year, State state) -> Leaf {
        if (!schedules.settle(narrower, gate_year, state)) return std::nullopt;
        std::optional<HorizonScope> scope = scope_of(context_, std::move(narrower));
        if (!scope) return std::nullopt;
        HorizonAscent next = ascend(context_, *scope, ascent.multipliers, {incumbent_.cost(), incumbent_.cost()},
                                    {.most_iterations = 100, .patience = 25, .least_gain = 0.1});
        if (next.bound >= incumbent_.cost()) return std::nullopt;
        return std::pair(std::move(scope->sites), std::move(next));
    };
    for (std::vector<int> open = undecided(sites, ascent.shares); !open.empty();
         open = undecided(sites, ascent.shares)) {
        std::ranges::stable_sort(open, std::greater(), [&](int at) { return ascent.shares[at]; });
        const int first = open.front();
        const State answer = ascent.shares[first] > 0.3 ? State::open : State::closed;
        SiteStates bold = sites;
        schedules.settle(bold, first, answer);
        for (const int at : indexes(bold)) {
            if (ascent.shares[at] > 0.85 || ascent.shares[at] < 0.01)
                schedules.settle(bold, at, rounded(ascent.shares[at]));
        }
        // With hundreds of questions open, one at a time would take too long.
        for (const int at : std::span(open).subspan(1, open.size() / 8)) {
            if (ascent.shares[at] >= 0.5) schedules.settle(bold, at, State::open);
        }
        Leaf next = descend(std::move(bold), first, answer);
        // A large rise suggests a mistake, so the other answer is tried too.
        if (!next || next->second.bound - ascent.bound > 0.2 * (incumbent_.cost() - ascent.bound)) {
            Leaf other = descend(sites, first, opposite(answer));
            if (other && (!next || other->second.bound < next->second.bound)) next = std::move(other);
        }
        if (!next) return;
        std::tie(sites, ascent) = std::move(*next);
    }
    round(sites, ascent, steps_to_root);
}

bool HorizonHeuristics::improve() {
    if (!incumbent_.has_plan()) return false;
    if (!on_best_sites_ || on_best_sites_->sites() != incumbent_.best_sites())
        on_best_sites_ = std::make_unique<PeriodsApart>(context_, searches_, incumbent_, incumbent_.best_sites());
    if (on_best_sites_->has_ended() || on_best_sites_->bound() >= incumbent_.cost()) return false;
    on_best_sites_->step();
    return true;
}

}  // namespace entrepot::solver
