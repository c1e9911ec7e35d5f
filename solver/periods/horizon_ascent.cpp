#include "solver/periods/horizon_ascent.hpp"

#include "solver/bound/momentum.hpp"
#include "solver/bound/overload.hpp"
#include "solver/context/vectors.hpp"

namespace entrepot::solver {
namespace {

/// Of a gate-year's price, relative to the cost that hangs on it.
constexpr double site_price_weight = 0.3;

/// The share of the capacity of its plants and its warehouses that a period must use.
double tightness(const Instance& instance) {
    double sum = 0;
    for (const Echelon* echelon : {&instance.plant_echelon, &instance.warehouse_echelon}) {
        const double capacity = sum_over(echelon->capacities.data(), indexes(echelon->capacities).last);
        sum += capacity > 0 ? echelon->volume / capacity : 0;
    }
    return sum;
}

/// The periods' decompositions, joined by their choice of sites.
class JointDecomposition {
public:
    JointDecomposition(HorizonContext& context, const SiteStates& states, std::vector<Decomposition*> parts)
        : context_(context),
          schedules_(context.schedules()),
          states_(states),
          parts_(std::move(parts)),
          leaders_(context.horizon().years().size(), none),
          open_(schedules_.gate_years()) {
        // One period of each year chooses for all, and only its own volumes are kept as rules in that choice.
        const auto merit = [&](int index) {
            return std::pair(tightness(context.periods()[index].instance), period(index).weight);
        };
        for (const int index : indexes(parts_)) {
            int& leader = leaders_[period(index).year];
            if (leader == none || merit(index) > merit(leader)) leader = index;
        }
    }

    /// The stocks of every period must have been priced.
    double choose(std::span<const double> site_prices) {
        for (const int index : indexes(parts_)) {
            const int year = period(index).year;
            const int leader = leaders_[year];
            for (const int gate : Slice{0, schedules_.gates()}) {
                const double added = index == leader ? site_prices[schedules_.at(year, gate)]
                                                     : period(index).weight * parts_[index]->gates().value(gate);
                parts_[leader]->gates().add_to_site(gate, added / period(leader).weight);
            }
        }
        double value = 0;
        for (const int year : indexes(leaders_)) {
            Decomposition& leader = *parts_[leaders_[year]];
            value += period(leaders_[year]).weight * leader.value_with(leader.gates().choose());
            for (const int gate : Slice{0, schedules_.gates()})
                open_[schedules_.at(year, gate)] = leader.is_open(gate) ? 1 : 0;
        }
        for (const int index : indexes(parts_)) {
            const int leader = leaders_[period(index).year];
            if (index == leader) continue;
            parts_[index]->gates().follow(parts_[leader]->gates());
            value += period(index).weight * parts_[index]->value_with(0);
        }
        scheduled_ = open_;
        value += schedules_.choose(states_, site_prices, scheduled_);
        context_.add_work(5.0 * schedules_.gate_years() * (1.0 + static_cast<double>(leaders_.size())));
        // The prices cancel out of a plan's cost, but their rounding does not.
        for (const double price : site_prices) value -= 1e-14 * std::abs(price);
        return value;
    }

    [[nodiscard]] bool is_open(int gate_year) const { return open_[gate_year] != 0; }
    [[nodiscard]] bool is_scheduled(int gate_year) const { return scheduled_[gate_year] != 0; }

    /// A year's choice and a site's schedule are separate problems, so their penalties add up.
    [[nodiscard]] std::vector<double> penalties(std::span<const double> site_prices, State forced) const {
        std::vector<double> penalties = schedules_.penalties(states_, site_prices, forced);
        for (const int year : indexes(leaders_)) {
            const std::vector<double> own = parts_[leaders_[year]]->gate_penalties(forced);
            for (const int gate : Slice{0, schedules_.gates()})
                penalties[schedules_.at(year, gate)] += period(leaders_[year]).weight * own[gate];
        }
        return penalties;
    }

private:
    [[nodiscard]] const model::Period& period(int index) const { return context_.horizon().periods()[index]; }

    HorizonContext& context_;
    const Schedules& schedules_;
    const SiteStates& states_;
    std::vector<Decomposition*> parts_;
    std::vector<int> leaders_;  // by year
    std::vector<std::uint8_t> open_;
    std::vector<std::uint8_t> scheduled_;
};

/// With one year there is nothing to join, and the even prices are exact.
std::vector<double> site_price_weights(const HorizonContext& context, const SiteStates& states) {
    std::vector<double> weights(padded(indexes(states).last));
    const std::vector<model::Year>& years = context.horizon().years();
    for (const int at : years.size() > 1 ? indexes(states) : Slice()) {
        const double least = 0.01 * years[at / context.schedules().gates()].weight * context.cost_scale();
        if (states[at] == State::free) weights[at] = site_price_weight * (context.site_costs()[at] + least);
    }
    return weights;
}

bool overloads_a_period(const HorizonContext& context, const HorizonScope& scope,
                        const HorizonMultipliers& multipliers) {
    for (const int index : indexes(scope.periods)) {
        if (overloads_every_plan(context.periods()[index].context, scope.periods[index], multipliers.periods[index]))
            return true;
    }
    return false;
}

}  // namespace

double HorizonMultipliers::bytes() const {
    std::size_t count = sites.size();
    for (const Multipliers& each : periods) count += each.size();
    return static_cast<double>(count * sizeof(double));
}

std::optional<HorizonScope> scope_of(HorizonContext& context, SiteStates sites) {
    std::optional<std::vector<Scope>> periods = context.tighten(sites);
    if (!periods) return std::nullopt;
    return HorizonScope{std::move(sites), std::move(*periods)};
}

HorizonMultipliers opening_multipliers(const HorizonContext& context, const HorizonScope& scope) {
    HorizonMultipliers multipliers{.sites = context.schedules().even_prices()};
    multipliers.sites.resize(padded(context.schedules().gate_years()));
    for (const int index : indexes(scope.periods))
        multipliers.periods.push_back(opening_multipliers(context.periods()[index].context, scope.periods[index]));
    return multipliers;
}

HorizonAscent ascend(HorizonContext& context, const HorizonScope& scope, HorizonMultipliers multipliers,
                     const Goal& goal, const AscentOptions& options,
                     const std::function<void(int iteration, const HorizonAscent&)>& on_pause) {
    HorizonAscent best{std::move(multipliers), 0, std::vector<double>(scope.sites.size())};
    const std::vector<double> weights = site_price_weights(context, scope.sites);
    MovingMultipliers prices(context.periods().front().context.workers, best.multipliers.sites,
                             {weights, indexes(weights).last, indexes(weights)});
    prices.release(indexes(weights));
    LagrangianDual dual{{&prices}, context.cost_scale(), context.cost_ceiling()};
    std::deque<ScopeDual> periods;
    std::vector<Decomposition*> parts;
    for (const int index : indexes(scope.periods)) {
        PeriodContext& each = context.periods()[index];
        ScopeDual& added = periods.emplace_back(each.context, scope.periods[index], best.multipliers.periods[index],
                                                each.period.weight);
        parts.push_back(&added.decomposition());
        dual.multipliers.push_back(&added.multipliers());
    }
    JointDecomposition joint(context, scope.sites, std::move(parts));
    std::vector<double> open(best.shares.size());
    std::vector<double> scheduled(open.size());
    const auto choose = [&] { return joint.choose(prices.trial()); };
    const auto add_choice = [&](int count) {
        for (const int at : indexes(open)) {
            open[at] += ((joint.is_open(at) ? 1 : 0) - open[at]) / count;
            scheduled[at] += ((joint.is_scheduled(at) ? 1 : 0) - scheduled[at]) / count;
        }
    };
    TrialSolver trials(periods, {choose, choose, add_choice});
    dual.solve_trial = [&](Trial trial) {
        const double value = trials.solve(trial);
        for (const int at : indexes(best.shares)) {
            prices.excess()[at] = open[at] - scheduled[at];
            best.shares[at] += trial.share * (open[at] - best.shares[at]);
        }
        return value;
    };
    dual.on_pause = [&](int iteration, double bound) {
        best.bound = bound;
        if (on_pause) on_pause(iteration, best);
    };
    best.bound = (options.with_momentum ? raise_with_momentum : raise_by_volume)(dual, goal, options);
    if (best.bound >= context.cost_ceiling() ||
        (goal.best_cost == model::unlimited && overloads_a_period(context, scope, best.multipliers)))
        best.bound = model::unlimited;
    return best;
}

ForcedBounds forced_bounds(HorizonContext& context, const HorizonScope& scope, const HorizonMultipliers& multipliers) {
    std::deque<Decomposition> periods;
    std::vector<Decomposition*> parts;
    for (const int index : indexes(scope.periods)) {
        parts.push_back(&periods.emplace_back(context.periods()[index].context, scope.periods[index]));
        periods.back().price_stocks(multipliers.periods[index]);
    }
    JointDecomposition joint(context, scope.sites, std::move(parts));
    const double bound = joint.choose(multipliers.sites);
    ForcedBounds forced{joint.penalties(multipliers.sites, State::open),
                        joint.penalties(multipliers.sites, State::closed)};
    for (const int at : indexes(scope.sites)) {
        forced.open[at] += bound;
        forced.closed[at] += bound;
    }
    return forced;
}

std::vector<double> period_bounds(HorizonContext& context, const HorizonScope& scope,
                                  const HorizonMultipliers& multipliers) {
    std::vector<double> bounds;
    for (const int index : indexes(scope.periods))
        bounds.push_back(
            Decomposition(context.periods()[index].context, scope.periods[index]).solve(multipliers.periods[index]));
    return bounds;
}

}  // namespace entrepot::solver
