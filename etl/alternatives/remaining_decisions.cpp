#include "etl/alternatives/remaining_decisions.hpp"

#include <algorithm>
#include <array>

#include "model/evaluator/evaluate.hpp"

namespace entrepot::etl {
namespace {

// Any closer, and the search would fill capacities up to their tolerance to get there.
constexpr double polish_gap = 5e-7;
constexpr double most_polish_seconds = 2;
/// Up to here a polish is left to end by itself, so that the cost does not depend on the machine's speed.
constexpr std::size_t most_demands_to_polish_fully = 200;

constexpr Relaxation own_sites_only{.storage = 1,
                                    .service = 1,
                                    .site_capacity = capacity_lifted,
                                    .source_capacity = capacity_lifted,
                                    .lane_capacity = capacity_lifted,
                                    .minimums = 1,
                                    .groups = 1,
                                    .coverage = 1,
                                    .co2 = 1};
constexpr Relaxation fully_relaxed = [] {
    Relaxation all = own_sites_only;
    all.other_warehouses = all.other_plants = all.other_suppliers = all.other_feeders = 1;
    return all;
}();

/// The order in which rules are put back: an overloaded site is closer to what was decided than another site is.
constexpr std::array relaxed_rules{&Relaxation::other_warehouses,
                                   &Relaxation::other_plants,
                                   &Relaxation::other_suppliers,
                                   &Relaxation::other_feeders,
                                   &Relaxation::storage,
                                   &Relaxation::service,
                                   &Relaxation::site_capacity,
                                   &Relaxation::source_capacity,
                                   &Relaxation::lane_capacity,
                                   &Relaxation::minimums,
                                   &Relaxation::groups,
                                   &Relaxation::coverage,
                                   &Relaxation::co2};

class PlanFinisher {
public:
    PlanFinisher(const model::Network& network, const PartialPlan& decided, const SolveBudget& budget)
        : network_(network), decided_(decided), budget_(budget) {}

    FinishedPlan first() {
        if (!relax_until_there_is_a_plan()) return {.failure = failure_};
        return {.plan = whole_plan(), .relaxation = relaxation_};
    }

    FinishedPlan cheapest(double polish_seconds) {
        if (!relax_until_there_is_a_plan()) return {.failure = failure_};
        const solver::Options asked = budget_.take(1);
        improve(asked);
        const bool is_close = has_reached(asked.gap) || best_.cost - best_.lower_bound <= asked.gap_money;
        if (is_close && !has_reached(polish_gap)) polish(polish_seconds);
        return {whole_plan(), "", is_close ? 0 : best_.cost - best_.lower_bound, relaxation_};
    }

private:
    bool relax_until_there_is_a_plan() {
        if (finds_plan({})) return true;
        if (!finds_plan(own_sites_only) && !finds_plan(fully_relaxed)) return false;
        put_rules_back();
        return true;
    }

    /// Keeps the first plan found under this relaxation, if there is one.
    bool finds_plan(const Relaxation& relaxation) {
        if (budget_.is_spent()) return false;
        const model::Network remaining = remaining_network(network_, decided_, relaxation);
        if (best_.plan && model::evaluate(remaining, *best_.plan).keeps_rules()) {
            relaxation_ = relaxation;
            return true;
        }
        solver::Options options = budget_.take(0.5);
        options.gap = 1;
        solver::Outcome outcome = solver::solve(remaining, options);
        if (!outcome.plan) {
            failure_ = decided_.holds_sites && outcome.stop == solver::StopReason::infeasible
                           ? "today's sites cannot serve all demand, even with every limit lifted. With an "
                             "unserved_cost_per_unit, what they cannot serve would be costed"
                           : why_no_plan(outcome);
            return false;
        }
        best_ = std::move(outcome);
        relaxation_ = relaxation;
        return true;
    }

    void put_rules_back() {
        for (int Relaxation::*rule : relaxed_rules) {
            Relaxation stricter = relaxation_;
            stricter.*rule = 0;
            while (stricter.*rule < relaxation_.*rule && !finds_plan(stricter)) ++(stricter.*rule);
        }
    }

    [[nodiscard]] bool has_reached(double gap) const {
        return solver::relative_gap(best_.cost, best_.lower_bound) <= gap + 1e-9;
    }

    /// Whatever a loose gap leaves in this plan would be reported as a saving.
    void polish(double seconds) {
        solver::Options options = budget_.take(0.5);
        options.gap = polish_gap;
        options.gap_money = 0;
        if (remaining_network(network_, decided_, relaxation_).demands().size() > most_demands_to_polish_fully)
            options.time_limit_seconds = std::min(options.time_limit_seconds, seconds);
        improve(options);
    }

    void improve(solver::Options options) {
        if (budget_.is_spent()) return;
        options.start = best_.plan;
        solver::Outcome outcome = solver::solve(remaining_network(network_, decided_, relaxation_), options);
        const double lower_bound = std::max(best_.lower_bound, outcome.lower_bound);
        if (outcome.plan && outcome.cost <= best_.cost) best_ = std::move(outcome);
        best_.lower_bound = lower_bound;
    }

    /// The plan found, with the decided deliveries in place of those to the stand-ins.
    [[nodiscard]] model::Plan whole_plan() const {
        model::Plan plan = best_.plan.value_or(model::Plan());
        const auto real_sites = static_cast<model::SiteId>(network_.sites().size());
        std::erase_if(plan.flows, [&](const model::Flow& flow) { return flow.destination >= real_sites; });
        plan.flows.insert(plan.flows.end(), decided_.deliveries.begin(), decided_.deliveries.end());
        plan.unserved.insert(plan.unserved.end(), decided_.unserved.begin(), decided_.unserved.end());
        decided_.renumber_sizes(plan);
        plan.order_quantities = model::best_order_quantities(network_, plan);
        return plan;
    }

    const model::Network& network_;
    const PartialPlan& decided_;
    const SolveBudget& budget_;
    Relaxation relaxation_;
    solver::Outcome best_;
    std::string failure_ = "the run ended before its turn came";
};

}  // namespace

bool SolveBudget::is_spent() const {
    return deadline_.passed() || (options_.stop != nullptr && options_.stop->load());
}

solver::Options SolveBudget::take(double share) const {
    return {.time_limit_seconds = share * std::max(0.0, deadline_.seconds_left()),
            .gap = options_.gap,
            .gap_money = options_.gap_money,
            .threads = options_.threads,
            .memory_limit_mb = options_.memory_limit_mb,
            .method = options_.method,
            .stop = options_.stop,
            .stop_early_within = options_.stop_early_within};
}

std::string why_no_plan(const solver::SearchResult& outcome) {
    switch (outcome.stop) {
        case solver::StopReason::infeasible:
            return "its warehouses cannot be supplied, even with every limit lifted";
        case solver::StopReason::time_limit:
            return "its share of the time ran out; a longer --time-limit gives it more";
        case solver::StopReason::interrupted:
            return "the run was interrupted";
        default:
            return "the solver gave up: " + outcome.detail;
    }
}

FinishedPlan finish_plan(const model::Network& network, const PartialPlan& decided, const SolveBudget& budget,
                         double share) {
    return PlanFinisher(network, decided, budget).cheapest(share * most_polish_seconds);
}

FinishedPlan find_first_plan(const model::Network& network, const PartialPlan& decided, const SolveBudget& budget) {
    return PlanFinisher(network, decided, budget).first();
}

}  // namespace entrepot::etl
