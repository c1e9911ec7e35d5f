// Whole solves, on networks too large to enumerate.

#include "solver/solve.hpp"

#include <gtest/gtest.h>

#include "etl/generate/generate.hpp"
#include "model/evaluator/evaluate.hpp"
#include "tests/oracle/builder.hpp"

namespace entrepot::solver {
namespace {

using etl::generate::Shape;

/// The bits of `variant` switch on tight capacities, storage limits and rules.
model::Network generated(Shape shape, std::uint64_t seed, unsigned variant = 0) {
    shape.tight = (variant & 1U) != 0;
    shape.storage = (variant & 2U) != 0;
    shape.rules = (variant & 4U) != 0;
    return oracle::network_of(etl::generate::make_network(shape, seed));
}

model::Network generated(std::string_view size, std::uint64_t seed, unsigned variant = 0) {
    return generated(etl::generate::preset(size), seed, variant);
}

Outcome proven(const model::Network& network, const Options& options) {
    Outcome outcome = solve(network, options);
    EXPECT_EQ(outcome.stop, StopReason::gap_reached) << outcome.detail;
    EXPECT_TRUE(outcome.plan && model::evaluate(network, *outcome.plan).keeps_rules());
    return outcome;
}

auto decisions(const model::Plan& plan) {
    std::vector<std::tuple<int, int, int, int, double>> flows;
    for (const model::Flow& flow : plan.flows)
        flows.emplace_back(flow.origin, flow.destination, flow.mode, flow.item, flow.units_per_year);
    return std::pair(plan.open_sites, flows);
}

class EachVariant : public testing::TestWithParam<unsigned> {};
INSTANTIATE_TEST_SUITE_P(Solve, EachVariant, testing::Range(0U, 8U));

TEST_P(EachVariant, CostsTheSameByBothMethods) {
    Shape shape = etl::generate::preset("xs");
    shape.customers = 6;
    const model::Network network = generated(shape, 1 + GetParam(), GetParam());
    const Outcome fast = proven(network, {.gap = 1e-7});
    const Outcome plain = proven(network, {.gap = 1e-6, .method = Method::outer_approximation});
    EXPECT_NEAR(fast.cost, plain.cost, 1e-6 * plain.cost);
    EXPECT_LE(fast.lower_bound, plain.cost * (1 + 1e-9));
    EXPECT_LE(plain.lower_bound, fast.cost * (1 + 1e-9));
}

/// The same network with money multiplied by one factor, and each item counted in units so many times smaller.
model::Network rescaled(const model::Network& network, double money, double units) {
    model::NetworkRecords records = network.records();
    for (model::Site& site : records.sites) {
        site.fixed_cost_per_year *= money;
        site.handling_cost_per_unit *= money / units;
        site.capacity_per_year *= units;
    }
    for (model::Item& item : records.items) {
        item.unit_value *= money / units;
        item.weight_kg /= units;
        item.volume_m3 /= units;
        item.order_cost *= money;
    }
    for (model::Demand& demand : records.demands)
        demand = {demand.customer, demand.product, demand.mean_per_day * units, demand.std_per_day * units};
    for (model::Source& source : records.sources) {
        source.unit_cost *= money / units;
        source.capacity_per_year *= units;
        source.fixed_cost_per_year *= money;
    }
    for (model::Rate& rate : records.rates) {
        rate.cost_per_tonne *= money;
        rate.cost_per_tonne_km *= money;
    }
    for (model::Lane& lane : records.lanes) {
        lane.cost_per_unit *= money / units;
        lane.cost_per_tonne *= money;
        lane.fixed_cost_per_year *= money;
    }
    for (auto& [key, stocking] : records.stocking) {
        stocking.order_cost *= money;
        stocking.holding_cost_per_year *= money / units;
        stocking.fixed_cost_per_year *= money;
    }
    return model::Network(std::move(records));
}

TEST_P(EachVariant, DoesNotDependOnCurrencyOrUnit) {
    const model::Network network = generated("s", 1, GetParam());
    const double cost = proven(network, {.gap = 1e-7}).cost;
    for (const auto& [money, units] : {std::pair(1e-9, 1e6), std::pair(1e7, 1e-5)}) {
        EXPECT_NEAR(proven(rescaled(network, money, units), {.gap = 1e-7}).cost / money, cost, 2e-7 * cost);
    }
}

TEST(Solve, GivesTheSamePlanAtAnyThreadCount) {
    Shape shape = etl::generate::preset("l");
    shape.customers = 700;  // enough for every loop to be shared out
    for (const unsigned variant : {0U, 6U}) {
        const model::Network network = generated(shape, 2, variant);
        const Outcome alone = proven(network, {.gap = 0.005, .threads = 1});
        const Outcome together = proven(network, {.gap = 0.005, .threads = 3});
        EXPECT_EQ(alone.lower_bound, together.lower_bound);
        EXPECT_TRUE(decisions(alone.plan.value_or(model::Plan())) == decisions(together.plan.value_or(model::Plan())));
    }
}

TEST(Solve, KeepsItsFirstPlanWhenStopped) {
    const model::Network network = generated("l", 1, 7);
    std::atomic<bool> stop = false;
    const Outcome outcome =
        solve(network,
              {.gap = 0, .stop = &stop, .on_progress = [&](const Progress& step) { stop = stop || step.best_cost; }});
    EXPECT_EQ(outcome.stop, StopReason::interrupted);
    EXPECT_TRUE(outcome.plan && model::evaluate(network, *outcome.plan).keeps_rules());
    EXPECT_GT(outcome.lower_bound, 0);
    EXPECT_LT(outcome.lower_bound, outcome.cost);
}

TEST(Solve, ProvesALargeNetworkInfeasibleByItsPrices) {
    // 600 customers can be reached only from two warehouses, which have room for 500 between them.
    oracle::Builder input;
    input.product("F", {{"unit_value", 5}, {"order_cost", 9}, {"volume_m3", 1}}).setting("days_per_year", 1);
    input.warehouse("NEAR", {{"capacity_per_year", 300}, {"storage_m3", 1000}});
    for (int far = 0; far < 10; ++far)
        input.warehouse("W" + std::to_string(far), {{"fixed_cost_per_year", 10.0 + far}});
    for (int number = 0; number < 3000; ++number) {
        const std::string customer = "C" + std::to_string(number);
        input.customer(customer).demand(customer, "F", 1, 1).lane("NEAR", customer);
        for (int far = 0; far < (number % 5 == 0 ? 0 : 10); ++far)
            input.lane("W" + std::to_string(far), customer, {{"cost_per_unit", 1.0 * (number * far % 7)}});
        if (number % 5 == 0) input.lane("ALSO_NEAR", customer);
    }
    input.warehouse("ALSO_NEAR", {{"capacity_per_year", 200}});
    EXPECT_EQ(solve(input.network(), {}).stop, StopReason::infeasible);
}

TEST(Solve, OpensOnlyWhatItMustWhenNothingIsDemanded) {
    oracle::Builder input;
    input.warehouse("A", {{"fixed_cost_per_year", 7}})
        .warehouse("B", {{"fixed_cost_per_year", 5}})
        .customer("C")
        .product("F");
    input.demand("C", "F", 0).lane("A", "C");
    EXPECT_EQ(proven(input.network(), {}).cost, 0);
    EXPECT_EQ(proven(input.setting("min_warehouses", 1).network(), {}).cost, 5);
}

TEST(Bound, PaysForAllOfASiteThatCoverageNeedsOnlyASliverOf) {
    // NEAR reaches 98 of the 100 units in time, and 99 must be. Half of another site would do, if halves were allowed.
    oracle::Builder input;
    input.product("F").setting("days_per_year", 1).row("coverage", {{"within_days", 1}, {"share", 0.99}});
    input.warehouse("NEAR", {{"fixed_cost_per_year", 10}}).warehouse("FAR", {{"fixed_cost_per_year", 1000}});
    input.customer("CITY").demand("CITY", "F", 98).lane("NEAR", "CITY", {{"transit_days", 1}});
    input.customer("ISLAND").demand("ISLAND", "F", 2).lane("NEAR", "ISLAND", {{"transit_days", 5}});
    const model::Network network = input.lane("FAR", "ISLAND", {{"transit_days", 1}}).network();
    const Outcome outcome = proven(network, {});
    EXPECT_EQ(outcome.cost, 1010);
    EXPECT_NEAR(outcome.history.front().lower_bound, 1010, 1e-6);
}

TEST(Solve, KeepsIdleSitesThatCostMoreToCloseAndRingsNoAlarm) {
    oracle::Builder input;
    input.product("F").customer("C").demand("C", "F", 1).setting("horizon_years", 7).setting("discount_rate", 0.03);
    for (const char* site : {"A", "B", "D", "E"})
        input.warehouse(site, {{"closing_cost", 1000.1 * site[0]}}).lane(site, "C");
    const Outcome outcome = proven(input.network(), {});
    EXPECT_EQ(outcome.cost, 0);
    EXPECT_EQ(outcome.plan.value_or(model::Plan()).open_sites.size(), 4U);
}

TEST(Solve, StopsAtAGapInMoney) {
    const Outcome outcome = proven(generated("l", 1, 1), {.gap = 0, .gap_money = 500000});
    EXPECT_LE(outcome.cost - outcome.lower_bound, 500000);
    EXPECT_GT(outcome.cost - outcome.lower_bound, 1000);
}

TEST(Solve, StartsFromAnEarlierPlan) {
    const model::Network network = generated("m", 3, 1);
    const Outcome earlier = proven(network, {.gap = 1e-4});
    const Outcome later = proven(network, {.gap = 0.9, .start = earlier.plan});
    EXPECT_LT(earlier.cost * 1.001, proven(network, {.gap = 0.9}).cost) << "otherwise the start is not put to the test";
    EXPECT_LE(later.cost, earlier.cost * (1 + 1e-5));
}

TEST(Refit, KeepsSitesAndAssignmentsWhenDemandChanges) {
    const model::Network network = generated("m", 1);
    const model::Plan earlier = proven(network, {}).plan.value_or(model::Plan());
    model::NetworkRecords records = network.records();
    for (model::Demand& demand : records.demands) demand.mean_per_day *= demand.customer % 2 == 0 ? 0.1 : 1;
    const model::Network changed(records);
    const model::Plan later =
        refit(model::Horizon(changed), {earlier}, model::unlimited).value_or(model::HorizonPlan(1)).front();

    const auto deliveries = [&](const model::Plan& plan) {
        std::vector<std::tuple<int, int, int>> kept;
        for (const model::Flow& flow : plan.flows) {
            if (network.site(flow.destination).kind == model::SiteKind::customer)
                kept.emplace_back(flow.origin, flow.destination, flow.item);
        }
        return kept;
    };
    EXPECT_TRUE(model::evaluate(changed, later).keeps_rules());
    EXPECT_EQ(later.open_sites, earlier.open_sites);
    EXPECT_EQ(deliveries(later), deliveries(earlier));

    records.sites[earlier.open_sites.back()].status = model::SiteStatus::closed;
    EXPECT_FALSE(refit(model::Horizon(model::Network(records)), {earlier}, model::unlimited));
}

}  // namespace
}  // namespace entrepot::solver
