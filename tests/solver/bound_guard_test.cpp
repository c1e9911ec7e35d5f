// Limits that are met to the last digit, and the alarm for a false bound.

#include <gtest/gtest.h>

#include "etl/generate/generate.hpp"
#include "etl/run/search.hpp"
#include "model/evaluator/evaluate.hpp"
#include "solver/milp/dual_bound.hpp"
#include "solver/search/supervise.hpp"
#include "tests/solver/tiny_networks.hpp"

namespace entrepot::solver {
namespace {

constexpr std::array methods{Method::automatic, Method::outer_approximation};

/// The solver must prove a plan that is no dearer than one which the evaluator accepts.
void expect_no_worse_than(const model::Network& network, const model::Plan& lawful, Method method) {
    const model::Evaluation evaluation = model::evaluate(network, lawful);
    ASSERT_TRUE(evaluation.keeps_rules()) << evaluation.violations.front().message;
    const Outcome outcome = solve(network, {.gap = 1e-6, .threads = 1, .method = method});
    EXPECT_EQ(outcome.stop, StopReason::gap_reached) << outcome.detail;
    EXPECT_LE(outcome.lower_bound, evaluation.costs.total() * (1 + 1e-10));
    EXPECT_LE(outcome.cost, evaluation.costs.total() * (1 + 1.1e-6));
}

TEST(Tolerance, LetsARoundedDemandIntoTheSiteThatItFills) {
    for (const auto& [excess, cost] : {std::pair(1e-9, 2050.0), {9e-8, 2050}, {2e-7, 72000}}) {
        oracle::Builder input;
        input.product("F").customer("C").demand("C", "F", 2000.0 / 365 * (1 + excess));
        input.warehouse("SMALL", {{"capacity_per_year", 2000}, {"fixed_cost_per_year", 50}});
        input.warehouse("LARGE", {{"fixed_cost_per_year", 70000}});
        input.lane("SMALL", "C", {{"cost_per_unit", 1}}).lane("LARGE", "C", {{"cost_per_unit", 1}});
        for (const Method method : methods) {
            const Outcome outcome = solve(input.network(), {.gap = 1e-6, .method = method});
            EXPECT_EQ(outcome.stop, StopReason::gap_reached);
            EXPECT_NEAR(outcome.cost, cost, 1e-3) << excess;
        }
    }
}

/// The network with every capacity of a site, source or listed lane cut to what the plan uses, and less by `excess`.
model::Network cut_to_fit(const model::Network& network, const model::Plan& plan, double excess) {
    model::NetworkRecords records = network.records();
    const auto cut = [&](double& limit, auto amount_of) {
        double used = 0;
        for (const model::Flow& flow : plan.flows)
            used += flow.units_per_year * amount_of(flow, network.item(flow.item));
        if (used > 0) limit = used / (1 + excess);
    };
    for (model::Site& site : records.sites) {
        cut(site.capacity_per_year, [&](const model::Flow& flow, const model::Item& item) {
            return network.site(flow.origin).code == site.code ? item.capacity_use : 0;
        });
    }
    for (model::Source& source : records.sources) {
        cut(source.capacity_per_year, [&](const model::Flow& flow, const model::Item&) {
            return flow.origin == source.site && flow.item == source.item ? 1 : 0;
        });
    }
    for (model::Lane& lane : records.lanes) {
        cut(lane.capacity_tonnes_per_year, [&](const model::Flow& flow, const model::Item& item) {
            const bool on_it =
                flow.origin == lane.origin && flow.destination == lane.destination && flow.mode == lane.mode;
            return on_it ? item.tonnes() : 0;
        });
    }
    return model::Network(std::move(records));
}

TEST(Tolerance, NeverRulesOutAPlanThatMeetsItsCapacitiesToTheLastDigit) {
    constexpr std::array excesses{0.0, 3e-13, 1e-10, 2e-9, 3e-8, 9e-8};
    std::size_t tried = 0;
    for_tiny_networks(6000000, 200, [&](const model::Network& network, const std::optional<oracle::Optimum>& truth) {
        if (!truth) return;
        const Outcome first = solve(network, {.gap = 1e-6, .threads = 1});
        if (!first.plan) FAIL() << "no plan";
        const double excess = excesses.at(++tried % excesses.size());
        SCOPED_TRACE(excess);
        expect_no_worse_than(cut_to_fit(network, *first.plan, excess), *first.plan, methods.at(tried % 5 == 0 ? 1 : 0));
    });
    EXPECT_GE(static_cast<double>(tried), std::floor(100 * seed_factor()));
}

TEST(Tolerance, HoldsWhereSafetyStockAllButFillsTheStorage) {
    int tried = 0;
    for_tiny_networks(7000000, 200, [&](const model::Network& network, const std::optional<oracle::Optimum>& truth) {
        if (!truth) return;
        model::NetworkRecords records = network.records();
        std::map<model::SiteId, double> safety_m3;
        for (const model::Stock& stock : model::evaluate(network, truth->plan).stocks)
            safety_m3[stock.warehouse] += stock.safety_stock * network.item(stock.product).volume_m3;
        std::erase_if(safety_m3, [](const auto& entry) { return entry.second == 0; });
        if (safety_m3.empty()) return;
        const double free_share = std::pow(10, -2 - tried++ % 7);
        SCOPED_TRACE(free_share);
        for (const auto& [site, used_m3] : safety_m3) records.sites[site].storage_m3 = used_m3 * (1 + free_share);
        const model::Network cramped(std::move(records));
        model::Plan plan = truth->plan;
        plan.order_quantities = model::best_order_quantities(cramped, plan, 0.999 * model::rule_tolerance);
        const model::Evaluation evaluation = model::evaluate(cramped, plan);
        if (!evaluation.keeps_rules()) return;
        const Outcome outcome = solve(cramped, {.gap = 1e-4, .threads = 1});
        EXPECT_TRUE(outcome.stop == StopReason::gap_reached ||
                    (outcome.stop == StopReason::stalled && free_share < 1e-5))
            << outcome.detail;
        EXPECT_TRUE(outcome.plan);
        EXPECT_LE(outcome.lower_bound, evaluation.costs.total() * (1 + 1e-10));
    });
    EXPECT_GE(tried, std::floor(50 * seed_factor()));
}

TEST(DualBound, DoesNotMistakeASmallCoefficientForNone) {
    // 1e-12·x ≥ 1 has a solution, however faintly x shows in the ray.
    LinearProgram program;
    program.add_row({{program.add_column(0, infinity, 1), 1e-12}}, 1, infinity);
    EXPECT_FALSE(proves_infeasibility(program, std::array{1.0}));
    program.columns[0].upper = 1e11;
    EXPECT_TRUE(proves_infeasibility(program, std::array{1.0}));
}

TEST(DualBound, AllowsForRounding) {
    // x = y = 1 solves this, but in doubles 3e8 + 0.1 − 3e8 is more than 0.1.
    LinearProgram program;
    const int x = program.add_column(1, 1, 0);
    const int y = program.add_column(1, 1, 0);
    program.add_row({{x, 3e8}, {x, 0.1}, {y, -3e8}}, -infinity, 0.1);
    EXPECT_FALSE(proves_infeasibility(program, std::array{1.0}));
    program.rows[0].upper = 0.09;
    EXPECT_TRUE(proves_infeasibility(program, std::array{1.0}));
}

TEST(Alarm, RingsWhenTheSolverOverstatesACost) {
    const model::Network network = oracle::network_of(etl::generate::make_network(etl::generate::preset("xs"), 1));
    for (const Method method : methods) {
        const Options options{.gap = 1e-6, .method = method};
        const auto faulty_search = [&](const Deadline& deadline, const Incumbent::Listener& listener) {
            Instance instance = make_instance(network);
            for (const Warehouse& warehouse : instance.warehouses) instance.gates[warehouse.gate].cost *= 1.5;
            return search(instance, options, deadline, listener);
        };
        const HorizonOutcome outcome = supervise(faulty_search, options);
        EXPECT_EQ(outcome.stop, StopReason::refuted);
        EXPECT_TRUE(outcome.plan);
        EXPECT_EQ(outcome.lower_bound, 0);
        for (const Progress& step : outcome.history) EXPECT_EQ(step.lower_bound, 0);
    }
}

TEST(Alarm, RingsForTheLastPlanAndForALawfulBaseline) {
    oracle::Builder input;
    input.product("F").customer("C").demand("C", "F", 1).warehouse("W", {{"fixed_cost_per_year", 100}}).lane("W", "C");
    const model::Network network = input.network();
    const model::Plan plan = solve(network, {}).plan.value_or(model::Plan());
    const auto bound_after_check = [&](double claimed, bool as_last_plan, bool lawful) {
        etl::Search search{{{.stop = StopReason::gap_reached, .cost = claimed, .lower_bound = claimed}}};
        etl::HorizonAlternatives alternatives;
        if (as_last_plan) {
            search.last_plans.emplace_back(model::Horizon(network), model::HorizonPlan{plan});
        } else {
            alternatives.costed.push_back({.name = "baseline", .cost = 100});
            if (!lawful) alternatives.costed.back().evaluation.violations.emplace_back();
        }
        etl::check_bound(search, alternatives);
        EXPECT_EQ(search.breakdown.empty(), search.outcome.lower_bound == claimed);
        return search.outcome.lower_bound;
    };
    for (const bool as_last_plan : {true, false}) {
        EXPECT_EQ(bound_after_check(100, as_last_plan, true), 100);
        EXPECT_EQ(bound_after_check(100.00001, as_last_plan, true), 0);
    }
    EXPECT_EQ(bound_after_check(101, false, false), 101);
}

}  // namespace
}  // namespace entrepot::solver
