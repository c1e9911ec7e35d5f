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

model::Horizon without_targets(const model::Horizon& horizon, const std::vector<Target>& targets) {
    return changed_horizon(horizon, [&](const model::Network&, model::NetworkRecords& records) {
        for (const Target target : targets) set_aside(records, target);
    });
}

model::Horizon with_shortage_at(const model::Horizon& horizon, double price) {
    return changed_horizon(
        horizon, [&](const model::Network&, model::NetworkRecords& records) { price_shortage(records, price); });
}

class MostServer {
public:
    MostServer(const model::Horizon& horizon, solver::EarlierPlans earlier, const SolveBudget& budget)
        : horizon_(horizon), earlier_(std::move(earlier)), budget_(budget) {}

    MostServed run() && {
        if (!plan_at_least_cost(horizon_, 0.7)) plan_with_fewer_rules();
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
        if (budget_.is_spent()) return {{.stop = solver::StopReason::time_limit}, std::nullopt};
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
        if (model::evaluate(with_shortage_at(eased, 0), result_.plan).keeps_rules()) return;
        result_ = {.failure = "no plan was found that has room for its orders", .was_cut_short = true};
    }

    /// The gap is a share of demand here.
    [[nodiscard]] double shortage_tolerance() const {
        double demanded = 0;
        for (const model::Period& period : horizon_.periods())
            demanded += period.weight * model::demand_per_year(period.network);
        return budget_.take(1).gap * demanded;
    }

    bool find_least_shortage(const model::Horizon& eased) {
        const model::Horizon counted = changed_horizon(eased, count_only_shortage);
        solver::Options options = budget_.take(0.3);
        options.gap_money = shortage_tolerance();
        solver::HorizonOutcome outcome = search(counted, options);
        if (outcome.plan && outcome.cost > 0 && outcome.lower_bound <= 0 && !budget_.is_spent()) {
            // Whether anybody goes short at all is worth more than the gap.
            result_.plan = *outcome.plan;
            if (solver::HorizonOutcome closer = search(counted, options_to_rule_out_shortage()); closer.plan)
                outcome = std::move(closer);
        }
        note_ending(outcome);
        if (!outcome.plan) {
            result_.failure = outcome.stop == solver::StopReason::infeasible
                                  ? "no choice of sites keeps to the statuses, the site counts and the groups"
                                  : why_no_plan(outcome);
            return false;
        }
        result_.least_short_units = std::max(0.0, outcome.lower_bound);
        result_.plan = std::move(*outcome.plan);
        for (std::size_t index = 0; index < result_.plan.size(); ++index) {
            model::Plan& plan = result_.plan[index];
            plan.order_quantities = model::best_order_quantities(eased.periods()[index].network, plan);
        }
        return true;
    }

    [[nodiscard]] solver::Options options_to_rule_out_shortage() const {
        solver::Options options = budget_.take(0.2);
        options.gap = 0.5;
        options.gap_money = 0;
        return options;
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
        solver::Options options = budget_.take(0.3);
        options.gap_money = price * shortage_tolerance();
        solver::HorizonOutcome outcome = search(with_shortage_at(eased, price), options);
        if (!outcome.plan) return;
        const double allowed = std::max(shortage(result_.plan), result_.least_short_units + shortage_tolerance());
        if (shortage(*outcome.plan) <= allowed || !found.keeps_rules()) result_.plan = std::move(*outcome.plan);
    }

    template <class Change>
    [[nodiscard]] model::Horizon changed_by_plan(const model::Horizon& eased, const Change& change) const {
        return changed_horizon(eased, [&](const model::Network& network, model::NetworkRecords& records) {
            for (std::size_t index = 0; index < result_.plan.size(); ++index) {
                if (&network == &eased.periods()[index].network) change(index, network, records);
            }
        });
    }

    /// Takes a plan if it costs less, with nothing charged for a shortage.
    void offer(const model::Horizon& eased, model::HorizonPlan plan) {
        const model::Horizon free = with_shortage_at(eased, 0);
        const model::HorizonEvaluation offered = model::evaluate(free, plan);
        const model::HorizonEvaluation best = model::evaluate(free, result_.plan);
        if (offered.keeps_rules() && (!best.keeps_rules() || offered.costs.total() < best.costs.total()))
            result_.plan = std::move(plan);
    }

    /// The cheapest way to serve the demands that do not go short.
    void plan_the_rest(const model::Horizon& eased) {
        std::vector<std::vector<model::Unserved>> removed(result_.plan.size());
        const model::Horizon rest = changed_by_plan(
            eased, [&](std::size_t index, const model::Network& network, model::NetworkRecords& records) {
                removed[index] = remove_shortage(network, result_.plan[index], records);
            });
        solver::HorizonOutcome outcome = search(rest, budget_.take(0.4));
        result_.bound_is_for_this_shortage = has_priced_demand();
        if (result_.bound_is_for_this_shortage) note_ending(outcome);
        if (!outcome.plan) return;
        if (result_.bound_is_for_this_shortage) result_.lower_bound = outcome.lower_bound;
        for (std::size_t index = 0; index < removed.size(); ++index) {
            std::vector<model::Unserved>& unserved = (*outcome.plan)[index].unserved;
            unserved.insert(unserved.end(), removed[index].begin(), removed[index].end());
        }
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
        const model::Horizon as_much = changed_by_plan(
            eased, [&](std::size_t index, const model::Network& network, model::NetworkRecords& records) {
                limit_shortage(network, short_units(network, result_.plan[index]), records);
            });
        solver::HorizonOutcome outcome = search(as_much, budget_.take(1));
        if (outcome.stop != solver::StopReason::gap_reached) result_.was_cut_short = true;
        if (outcome.stop != solver::StopReason::infeasible) result_.lower_bound = outcome.lower_bound;
        if (outcome.plan) offer(eased, std::move(*outcome.plan));
    }

    const model::Horizon& horizon_;
    solver::EarlierPlans earlier_;
    const SolveBudget& budget_;
    MostServed result_;
};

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
