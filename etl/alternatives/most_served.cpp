#include "etl/alternatives/most_served.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "etl/alternatives/eased_rules.hpp"
#include "model/analysis/demand_totals.hpp"

namespace entrepot::etl {
namespace {

constexpr std::array all_targets{Target::minimums, Target::coverage, Target::co2};

/// The price of a shortage, in mean costs of a unit served. It only steers the search: no cost or bound depends on it.
constexpr double steering_price = 100;

/// Who goes short is the answer that is asked for, so a wide gap for the costs does not blur it.
constexpr double widest_shortage_gap = 1e-3;

/// Of the time left, for a search that only improves on a plan. Packing whole demands can take any time to prove.
constexpr double polish_time_share = 0.1;

model::Horizon without_targets(const model::Horizon& horizon, const std::vector<Target>& targets) {
    return changed_horizon(horizon, [&](const model::Network&, model::NetworkRecords& records) {
        for (const Target target : targets) set_aside(records, target);
    });
}

class MostServer {
public:
    MostServer(const model::Horizon& horizon, solver::EarlierPlans earlier, const SolveBudget& budget)
        : horizon_(horizon), earlier_(std::move(earlier)), budget_(budget) {}

    MostServed run() && {
        if (!plan_at_least_cost(horizon_, 0.6)) plan_with_fewer_rules();
        if (result_.plan.empty()) return std::move(result_);
        result_.evaluation = model::evaluate(with_shortage_at(horizon_, 0), result_.plan);
        result_.short_units = shortage(result_.plan);
        result_.least_short_units = std::min(result_.least_short_units, result_.short_units);
        result_.lower_bound = std::clamp(result_.lower_bound, 0.0, result_.cost());
        return std::move(result_);
    }

private:
    [[nodiscard]] double shortage(const model::HorizonPlan& plan) const {
        double units = 0;
        for (std::size_t index = 0; index < plan.size(); ++index)
            units += horizon_.periods()[index].weight * short_units(horizon_.periods()[index].network, plan[index]);
        return units;
    }

    /// Starts from the best plan so far.
    solver::HorizonOutcome search(const model::Horizon& horizon, const solver::Options& options) {
        if (!result_.plan.empty()) earlier_.start = result_.plan;
        if (budget_.is_spent()) {
            const bool was_signalled = options.stop != nullptr && options.stop->load();
            return {{.stop = was_signalled ? solver::StopReason::interrupted : solver::StopReason::time_limit},
                    std::nullopt};
        }
        return solver::solve(horizon, options, earlier_);
    }

    void note_ending(const solver::SearchResult& outcome) {
        if (outcome.stop != solver::StopReason::gap_reached && outcome.stop != solver::StopReason::infeasible)
            result_.was_cut_short = true;
    }

    bool plan_at_least_cost(const model::Horizon& horizon, double time_share) {
        solver::HorizonOutcome outcome = search(horizon, budget_.take(time_share));
        note_ending(outcome);
        if (!outcome.plan) return false;
        result_.plan = std::move(*outcome.plan);
        result_.lower_bound = outcome.lower_bound;
        return true;
    }

    void plan_with_fewer_rules() {
        result_.has_all_rules = false;
        std::vector<Target> targets;
        for (const Target target : all_targets) {
            if (has_target(horizon_, target)) targets.push_back(target);
        }
        // With nothing to set aside, a proof that there is no plan is a proof that something goes short.
        if (targets.empty() && !result_.was_cut_short) result_.least_short_units = model::rounding_tolerance;
        const model::Horizon eased = without_targets(horizon_, targets);
        if (!find_least_shortage(eased)) return;
        if (shortage(result_.plan) > 0) {
            choose_who_goes_short(eased);
            plan_the_rest(eased);
            plan_as_much_at_least_cost(eased);
        } else {
            put_back(targets);
            plan_at_least_cost(without_targets(horizon_, targets), 1);
        }
    }

    [[nodiscard]] double shortage_gap() const { return std::min(budget_.take(1).gap, widest_shortage_gap); }

    /// The gap is a share of demand here.
    [[nodiscard]] double shortage_tolerance() const {
        double demanded = 0;
        for (const model::Period& period : horizon_.periods())
            demanded += period.weight * model::demand_per_year(period.network);
        return shortage_gap() * demanded;
    }

    bool find_least_shortage(const model::Horizon& eased) {
        const model::Horizon counted = changed_horizon(eased, count_only_shortage);
        solver::Options options = budget_.take(0.4);
        options.gap = shortage_gap();
        options.gap_money = shortage_tolerance();
        const solver::HorizonOutcome outcome = search(counted, options);
        if (outcome.stop == solver::StopReason::infeasible) {
            result_.failure = "no choice of sites keeps to the statuses, the site counts and the groups";
            return false;
        }
        take_least_shortage(eased, outcome);
        // With no lawful plan yet, less and less is tried, starting from that plan's demands or else from all.
        const model::HorizonPlan guide = outcome.plan.value_or(model::HorizonPlan(eased.periods().size()));
        for (const double margin : {0.0, 0.005, 0.03, 0.15, 0.5, 1.0}) {
            if (result_.plan.empty()) serve_as_guided(eased, guide, margin);
        }
        serve_more(eased, counted);
        return !result_.plan.empty();
    }

    /// Takes the bound of a search that counted only the shortage, and its plan if that serves more.
    void take_least_shortage(const model::Horizon& eased, const solver::HorizonOutcome& outcome) {
        if (outcome.stop != solver::StopReason::infeasible)
            result_.least_short_units = std::max(result_.least_short_units, outcome.lower_bound);
        if (!outcome.plan || (!result_.plan.empty() && shortage(*outcome.plan) >= shortage(result_.plan))) return;
        model::HorizonPlan plans = *outcome.plan;
        for (std::size_t index = 0; index < plans.size(); ++index)
            plans[index].order_quantities = model::best_order_quantities(eased.periods()[index].network, plans[index]);
        // Free orders take no room, so this plan may leave none for real ones.
        if (model::evaluate(with_shortage_at(eased, 0), plans).keeps_rules()) result_.plan = std::move(plans);
    }

    void serve_as_guided(const model::Horizon& eased, model::HorizonPlan guide, double margin) {
        for (std::size_t index = 0; index < guide.size(); ++index)
            round_shortage(eased.periods()[index].network, margin, guide[index]);
        solver::Options options = budget_.take(0.15);
        options.gap = 1;
        solver::HorizonOutcome outcome = plan_without_shortage_of(eased, guide, options);
        if (outcome.plan) {
            result_.plan = std::move(*outcome.plan);
        } else {
            result_.failure = why_no_plan(outcome);
        }
    }

    [[nodiscard]] bool shortage_is_proven() const {
        const double units = shortage(result_.plan);
        // Whether anybody goes short at all is worth more than the gap.
        return !result_.plan.empty() &&
               (units == 0 || (result_.least_short_units > 0 &&
                               units - result_.least_short_units <= shortage_tolerance() * (1 + 1e-6)));
    }

    void serve_more(const model::Horizon& eased, const model::Horizon& counted) {
        if (shortage_is_proven()) return;
        solver::Options options = budget_.take(result_.plan.empty() ? 0.5 : polish_time_share);
        options.gap = shortage_gap();
        options.gap_money = result_.least_short_units > 0 ? shortage_tolerance() : 0;
        const solver::HorizonOutcome outcome = search(counted, options);
        take_least_shortage(eased, outcome);
        if (outcome.stop != solver::StopReason::gap_reached && !shortage_is_proven()) result_.was_cut_short = true;
    }

    /// Leaves in the list only the targets with which no plan is found.
    void put_back(std::vector<Target>& targets) {
        for (const Target target : all_targets) {
            std::vector<Target> fewer = targets;
            if (std::erase(fewer, target) == 0 || fewer.empty()) continue;
            solver::Options options = budget_.take(0.2);
            options.gap = 1;
            solver::HorizonOutcome outcome = search(without_targets(horizon_, fewer), options);
            note_ending(outcome);
            if (!outcome.plan) continue;
            result_.plan = std::move(*outcome.plan);
            targets = std::move(fewer);
        }
    }

    /// With no costs, any demand was as good to leave short as any other. A price lets the costs choose.
    void choose_who_goes_short(const model::Horizon& eased) {
        const model::HorizonEvaluation found = model::evaluate(with_shortage_at(eased, 0), result_.plan);
        double served = -shortage(result_.plan);
        for (const model::Period& period : horizon_.periods())
            served += period.weight * model::demand_per_year(period.network);
        const double cost = found.costs.total() - found.costs[model::Component::ordering];
        if (!(served > 0) || !(cost > 0)) return;
        const double price = steering_price * cost / served;
        solver::Options options = budget_.take(polish_time_share);
        options.gap_money = price * shortage_tolerance() / 4;
        options.gap = shortage_gap() / 4;
        solver::HorizonOutcome outcome = search(with_shortage_at(eased, price), options);
        if (!outcome.plan) return;
        // Two choices of whole demands seldom add up to the very same units.
        const double most_units =
            std::max(shortage(result_.plan), result_.least_short_units + shortage_tolerance() / 4);
        if (shortage(*outcome.plan) <= most_units) result_.plan = std::move(*outcome.plan);
    }

    /// Plans the demands that these plans do not leave short. The plans found have the same shortage.
    solver::HorizonOutcome plan_without_shortage_of(const model::Horizon& eased, const model::HorizonPlan& plans,
                                                    const solver::Options& options) {
        std::vector<std::vector<model::Unserved>> removed(plans.size());
        const model::Horizon rest = changed_periods(eased, [&](std::size_t index, model::NetworkRecords& records) {
            removed[index] = remove_shortage(eased.periods()[index].network, plans[index], records);
        });
        solver::HorizonOutcome outcome = search(rest, options);
        for (std::size_t index = 0; outcome.plan && index < removed.size(); ++index) {
            std::vector<model::Unserved>& unserved = (*outcome.plan)[index].unserved;
            unserved.insert(unserved.end(), removed[index].begin(), removed[index].end());
        }
        return outcome;
    }

    /// Takes a plan if it costs less, with nothing charged for a shortage.
    void offer(const model::Horizon& eased, model::HorizonPlan plan) {
        const model::Horizon free = with_shortage_at(eased, 0);
        const model::HorizonEvaluation offered = model::evaluate(free, plan);
        if (offered.keeps_rules() && offered.costs.total() < model::evaluate(free, result_.plan).costs.total())
            result_.plan = std::move(plan);
    }

    /// The cheapest way to serve the demands that do not go short.
    void plan_the_rest(const model::Horizon& eased) {
        solver::HorizonOutcome outcome = plan_without_shortage_of(eased, result_.plan, budget_.take(0.3));
        result_.bound_is_for_this_shortage = has_priced_demand();
        if (result_.bound_is_for_this_shortage) note_ending(outcome);
        if (!outcome.plan) return;
        if (result_.bound_is_for_this_shortage) result_.lower_bound = outcome.lower_bound;
        offer(eased, std::move(*outcome.plan));
    }

    [[nodiscard]] bool has_priced_demand() const {
        return std::ranges::any_of(horizon_.periods(), [](const model::Period& period) {
            return std::ranges::any_of(period.network.demands(), [](const model::Demand& demand) {
                return demand.unserved_cost_per_unit != model::unlimited;
            });
        });
    }

    /// The cheapest way to serve as many units, whoever gets them. This gives the bound.
    void plan_as_much_at_least_cost(const model::Horizon& eased) {
        if (result_.bound_is_for_this_shortage) return;
        const model::Horizon as_much = changed_periods(eased, [&](std::size_t index, model::NetworkRecords& records) {
            const model::Network& network = eased.periods()[index].network;
            limit_shortage(network, short_units(network, result_.plan[index]), records);
        });
        solver::HorizonOutcome outcome = search(as_much, budget_.take(2 * polish_time_share));
        if (outcome.stop != solver::StopReason::gap_reached) result_.was_cut_short = true;
        if (outcome.stop != solver::StopReason::infeasible) result_.lower_bound = outcome.lower_bound;
        if (outcome.plan) offer(eased, std::move(*outcome.plan));
    }

    const model::Horizon& horizon_;
    solver::EarlierPlans earlier_;
    const SolveBudget& budget_;
    MostServed result_;
};

}  // namespace

double short_units(const model::Network& network, const model::Plan& plan) {
    double units = 0;
    for (const model::Unserved& left : plan.unserved) {
        if (network.find_demand(left.customer, left.product)->unserved_cost_per_unit == model::unlimited)
            units += left.units_per_year;
    }
    return units;
}

MostServed serve_most(const model::Horizon& horizon, const solver::EarlierPlans& earlier, const SolveBudget& budget) {
    return MostServer(horizon, earlier, budget).run();
}

}  // namespace entrepot::etl
