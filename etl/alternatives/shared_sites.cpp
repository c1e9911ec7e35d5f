#include "etl/alternatives/shared_sites.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "etl/alternatives/derived_horizon.hpp"

namespace entrepot::etl {
namespace {

constexpr double site_choice_time_share = 0.6;
constexpr double widest_site_choice_gap = 1e-3;  // whatever a loose gap leaves in the choice is reported as a saving

/// The relaxations that are about sites, and so must be the same in all periods.
constexpr std::array shared_rules{&Relaxation::other_warehouses, &Relaxation::other_plants,
                                  &Relaxation::other_suppliers, &Relaxation::groups};

bool leaves_a_choice(const model::Network& network) {
    return std::ranges::any_of(network.sites(), [](const model::Site& site) {
        return site.kind != model::SiteKind::customer && site.status != model::SiteStatus::closed &&
               (site.status == model::SiteStatus::candidate || site.size_count() > 1);
    });
}

/// Whether a site is lost that is open, or may be.
bool loses_a_site(const model::Network& network, const PartialPlan& decided) {
    for (model::SiteId id{0}; id < std::ssize(network.sites()); ++id) {
        const model::Site& site = network.site(id);
        if (site.lost && (decided.open_sites.contains(id) || !decided.settled_kinds.contains(site.kind))) return true;
    }
    return false;
}

class HorizonFinisher {
public:
    HorizonFinisher(const model::Horizon& horizon, std::vector<PartialPlan> decided, const SolveBudget& budget)
        : horizon_(horizon), decided_(std::move(decided)), budget_(budget) {}

    FinishedPlans run() && {
        if (horizon_.has_periods()) {
            if (!find_first_plans()) return std::move(result_);
            choose_sites();
        }
        finish_each();
        return std::move(result_);
    }

private:
    [[nodiscard]] const model::Network& network(std::size_t period) const { return horizon_.periods()[period].network; }

    void fail(std::size_t period, const std::string& why) {
        result_.plans.clear();
        result_.failure = horizon_.has_periods() ? fmt::format("in {}, {}", horizon_.periods()[period].name, why) : why;
    }

    /// Held sites do not make up for a lost one by breaking their limits, if demand can move or go unserved.
    FinishedPlan first_plan_of(std::size_t period) {
        PartialPlan& decided = decided_[period];
        FinishedPlan first = find_first_plan(network(period), decided, budget_);
        const bool has_loss = loses_a_site(network(period), decided);
        if (!decided.holds_sites || (first.plan && (!has_loss || first.relaxation == Relaxation()))) return first;
        decided.deliveries.clear();
        decided.unserved.clear();
        decided.feeders.clear();
        result_.reassigned.insert(period);
        return find_first_plan(network(period), decided, budget_);
    }

    bool find_first_plans() {
        for (std::size_t period = 0; period < decided_.size(); ++period) {
            FinishedPlan first = first_plan_of(period);
            if (!first.plan) {
                fail(period, first.failure);
                return false;
            }
            first_plans_.push_back(std::move(*first.plan));
            relaxations_.push_back(first.relaxation);
            for (int Relaxation::*rule : shared_rules) shared_.*rule = std::max(shared_.*rule, first.relaxation.*rule);
        }
        return true;
    }

    /// The horizon whose plans are the ways to finish all the partial plans. Nothing if they all have the same sites.
    [[nodiscard]] std::optional<model::Horizon> remaining_horizon() const {
        std::set<model::SiteId> origins;
        for (const PartialPlan& decided : decided_) {
            for (const model::Flow& flow : decided.deliveries) origins.insert(flow.origin);
        }
        const PartialPlan& any = decided_.front();
        const PartialPlan sites{.open_sites = any.open_sites,
                                .settled_kinds = any.settled_kinds,
                                .sizes = any.sizes,
                                .holds_sites = any.holds_sites};
        model::Network base = remaining_network(horizon_.base(), sites, shared_, origins);
        if (!leaves_a_choice(base)) return std::nullopt;
        std::vector<model::Horizon::Row> rows;
        for (std::size_t period = 0; period < decided_.size(); ++period) {
            Relaxation relaxation = relaxations_[period];
            for (int Relaxation::*rule : shared_rules) relaxation.*rule = shared_.*rule;
            rows.push_back(as_row(horizon_, period,
                                  remaining_network(network(period), decided_[period], relaxation, origins).records()));
        }
        return model::Horizon(std::move(base), std::move(rows));
    }

    void choose_sites() {
        const std::optional<model::Horizon> remaining = remaining_horizon();
        if (!remaining) return;
        solver::Options options = budget_.take(site_choice_time_share);
        options.gap = std::min(options.gap, widest_site_choice_gap);
        solver::HorizonOutcome chosen = solver::solve(*remaining, options);
        if (chosen.plan && chosen.stop != solver::StopReason::gap_reached)
            result_.could_save = chosen.cost - chosen.lower_bound;
        result_.has_every_periods_sites = !chosen.plan;
        for (std::size_t period = 0; period < decided_.size(); ++period) {
            model::Plan plan = chosen.plan ? std::move((*chosen.plan)[period]) : every_periods_sites();
            if (chosen.plan) decided_[period].renumber_sizes(plan);
            decided_[period].take_sites_of(plan);
        }
    }

    /// Each at the largest size that any period gives it.
    [[nodiscard]] model::Plan every_periods_sites() const {
        model::Plan all;
        std::map<model::SiteId, int> sizes;
        for (const model::Plan& plan : first_plans_) {
            all.open_sites.insert(all.open_sites.end(), plan.open_sites.begin(), plan.open_sites.end());
            for (const model::ChosenSize& chosen : plan.sizes) {
                const std::vector<model::SiteSize>& terms = horizon_.base().site(chosen.site).sizes;
                int& size = sizes.try_emplace(chosen.site, chosen.size).first->second;
                if (terms[chosen.size].capacity_per_year > terms[size].capacity_per_year) size = chosen.size;
            }
        }
        for (const auto& [site, size] : sizes) all.sizes.push_back({site, size});
        return all;
    }

    void finish_each() {
        const auto periods = static_cast<double>(decided_.size());
        for (std::size_t period = 0; period < decided_.size(); ++period) {
            const SolveBudget share(budget_.take(1 / (periods - static_cast<double>(period))));
            FinishedPlan finished = finish_plan(network(period), decided_[period], share, 1 / periods);
            if (!finished.plan) return fail(period, finished.failure);
            result_.plans.push_back(std::move(*finished.plan));
            result_.could_save += horizon_.periods()[period].weight * finished.could_save;
        }
    }

    const model::Horizon& horizon_;
    std::vector<PartialPlan> decided_;
    const SolveBudget& budget_;
    model::HorizonPlan first_plans_;
    std::vector<Relaxation> relaxations_;  // by period
    Relaxation shared_;
    FinishedPlans result_;
};

}  // namespace

FinishedPlans finish_plans(const model::Horizon& horizon, std::vector<PartialPlan> decided, const SolveBudget& budget) {
    return HorizonFinisher(horizon, std::move(decided), budget).run();
}

}  // namespace entrepot::etl
