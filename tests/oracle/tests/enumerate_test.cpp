#include <gtest/gtest.h>

#include <cmath>

#include "model/evaluator/evaluate.hpp"
#include "tests/oracle/oracle.hpp"

namespace entrepot::oracle {
namespace {

// The standard normal quantile of this level is 1.
constexpr double one_sigma = 0.8413447460685429;

// A year of one day, so that a demand's mean is its units a year.
Builder one_day_year() {
    return Builder().setting("days_per_year", 1);
}

double optimum_of(const Builder& builder) {
    const model::Network network = builder.network();
    const std::optional<Optimum> optimum = enumerate(network);
    if (!optimum) return model::unlimited;
    EXPECT_TRUE(model::evaluate(network, optimum->plan).keeps_rules());
    return optimum->cost;
}

Builder two_shops(double std_per_day) {
    Builder builder = one_day_year();
    builder.setting("lead_days", 1).product("F", {{"unit_value", 40}, {"service_level", one_sigma}});
    builder.warehouse("W1").warehouse("W2").customer("C1").customer("C2");
    builder.demand("C1", "F", 10, 3 * std_per_day).demand("C2", "F", 10, 4 * std_per_day);
    builder.lane("W1", "C1").lane("W2", "C2").lane("W1", "C2", {{"cost_per_unit", 1}});
    return builder;
}

TEST(Enumerate, PoolsDemandOnlyWhereTheSafetyStockSavedPaysForTheDetour) {
    EXPECT_NEAR(optimum_of(two_shops(1)), 10 * 5 + 10, 1e-9);
    EXPECT_NEAR(optimum_of(two_shops(0.1)), 10 * (0.3 + 0.4), 1e-9);
}

Builder one_stock(double storage_m3) {
    Builder builder = one_day_year();
    builder.setting("lead_days", 4).warehouse("W", {{"storage_m3", storage_m3}}).customer("C").lane("W", "C");
    builder.product("F", {{"unit_value", 8}, {"order_cost", 25}, {"volume_m3", 1}, {"service_level", one_sigma}});
    return builder.demand("C", "F", 100, 5);
}

TEST(Enumerate, ShrinksTheOrderQuantityToTheSpaceThatSafetyStockLeaves) {
    EXPECT_NEAR(optimum_of(one_stock(1000)), 2500.0 / 50 + 50 + 2 * 10, 1e-9);
    EXPECT_NEAR(optimum_of(one_stock(30)), 2500.0 / 20 + 20 + 2 * 10, 1e-9);
    EXPECT_TRUE(std::isinf(optimum_of(one_stock(9.9))));
}

// The cheap plant is slow, and can make only 60 of the 100 units.
Builder two_plants(double std_per_day) {
    Builder builder = one_day_year();
    builder.product("F", {{"unit_value", 4}, {"service_level", one_sigma}});
    builder.plant("cheap").plant("quick").warehouse("W").customer("C").demand("C", "F", 100, std_per_day);
    builder.source("cheap", "F", {{"unit_cost", 1}, {"lead_days", 9}, {"capacity_per_year", 60}});
    builder.source("quick", "F", {{"unit_cost", 2}, {"lead_days", 1}});
    return builder.lane("cheap", "W").lane("quick", "W").lane("W", "C");
}

TEST(Enumerate, ChargesTheSlowestLaneThatFeedsAStock) {
    EXPECT_NEAR(optimum_of(two_plants(10)), 60 + 80 + 3 * 10, 1e-7);
    EXPECT_NEAR(optimum_of(two_plants(40)), 200 + 40, 1e-7);
}

TEST(Enumerate, KeepsToSingleSourcingAndToPlantCounts) {
    EXPECT_NEAR(optimum_of(two_plants(10).setting("inbound_sourcing", "single")), 210, 1e-7);
    EXPECT_NEAR(optimum_of(two_plants(10).setting("max_plants", 1)), 210, 1e-7);
    EXPECT_NEAR(optimum_of(two_plants(10).plant("idle", {{"fixed_cost_per_year", 7}}).setting("min_plants", 3)), 177,
                1e-7);
}

TEST(Enumerate, BuysMaterialsThroughTheBomAndPaysFixedCostsOnce) {
    Builder builder = one_day_year();
    builder.product("F").material("R", {{"weight_kg", 1000}}).bom("F", "R", 2).demand("C", "F", 10);
    builder.supplier("S", {{"fixed_cost_per_year", 3}}).plant("P").warehouse("W").customer("C");
    builder.source("S", "R", {{"unit_cost", 1}, {"fixed_cost_per_year", 5}}).source("P", "F");
    builder.lane("S", "P", {{"cost_per_tonne", 4}}).lane("P", "W").lane("W", "C");
    builder.lane("S", "P", {{"mode", "rail"}, {"fixed_cost_per_year", 11}, {"capacity_tonnes_per_year", 15}});
    EXPECT_NEAR(optimum_of(builder), 3 + 5 + 20 + 11 + 5 * 4, 1e-7);
}

TEST(Enumerate, KeepsACustomerAtOneWarehouseWhenAsked) {
    Builder builder = one_day_year();
    builder.product("F").product("G").customer("C").demand("C", "F", 6).demand("C", "G", 6);
    builder.warehouse("W1", {{"capacity_per_year", 10}}).warehouse("W2", {{"capacity_per_year", 10}});
    builder.lane("W1", "C", {{"cost_per_unit", 1}}).lane("W2", "C", {{"cost_per_unit", 2}});
    EXPECT_NEAR(optimum_of(builder), 18, 1e-9);
    EXPECT_TRUE(std::isinf(optimum_of(builder.setting("customer_sourcing", "one_warehouse"))));
}

TEST(Enumerate, DeliversDirectOnlyIfTheSourceAndTheLaneTogetherAreInTime) {
    const auto allowing = [](double days) {
        Builder builder = one_day_year();
        builder.product("F")
            .plant("P")
            .source("P", "F", {{"lead_days", 2}})
            .warehouse("W", {{"fixed_cost_per_year", 50}});
        builder.customer("C", {{"max_delivery_days", days}}).demand("C", "F", 10).lane("P", "W").lane("W", "C");
        return builder.lane("P", "C", {{"cost_per_unit", 1}, {"transit_days", 1}});
    };
    EXPECT_NEAR(optimum_of(allowing(3)), 10, 1e-9);
    EXPECT_NEAR(optimum_of(allowing(2.9)), 50, 1e-9);
}

TEST(Enumerate, PoolsTheStocksThatAHubFeedsAndTransfersOnlyOnce) {
    Builder builder = one_day_year();
    builder.product("F", {{"unit_value", 4}, {"service_level", one_sigma}}).supplier("S").warehouse("H").lane("S", "H");
    builder.source("S", "F", {{"lead_days", 9}}).customer("C1").customer("C2").warehouse("W1").warehouse("W2");
    builder.demand("C1", "F", 1, 3).demand("C2", "F", 1, 4).lane("W1", "C1").lane("W2", "C2");
    builder.lane("H", "W1", {{"transit_days", 1}}).lane("W1", "W2");
    EXPECT_TRUE(std::isinf(optimum_of(builder)));
    // Safety stock at the hub and at each warehouse, and the stock in transit.
    EXPECT_NEAR(optimum_of(builder.lane("H", "W2", {{"transit_days", 4}})), 3 * 5 + 1 * 3 + 2 * 4 + (1 + 4), 1e-9);
}

Builder cheap_but_small(Builder::Cells cheap) {
    Builder builder = one_day_year();
    builder.setting("lead_days", 1).product("F", {{"unit_value", 4}, {"service_level", one_sigma}, {"volume_m3", 1}});
    builder.warehouse("W1", cheap).warehouse("W2").customer("C").demand("C", "F", 100, 10);
    return builder.lane("W1", "C", {{"cost_per_unit", 1}}).lane("W2", "C", {{"cost_per_unit", 2}});
}

TEST(Enumerate, SplitsTheVarianceWithTheDemandOrLeavesPartUnserved) {
    Builder builder = cheap_but_small({{"capacity_per_year", 64}});
    EXPECT_NEAR(optimum_of(builder), 200 + 10, 1e-9);
    EXPECT_NEAR(optimum_of(builder.setting("customer_sourcing", "split")), 64 + 72 + 8 + 6, 1e-7);
    EXPECT_NEAR(optimum_of(builder.setting("unserved_cost_per_unit", 2.1)), 64 + 36 * 2.1 + 8, 1e-7);
}

TEST(Enumerate, BracketsTheBestSplitWhereStorageBinds) {
    const Builder builder = cheap_but_small({{"storage_m3", 8}}).setting("customer_sourcing", "split");
    const Optimum optimum = enumerate(builder.network()).value_or(Optimum());
    EXPECT_LE(optimum.lower_bound, 150 + 1e-7);
    EXPECT_GE(optimum.cost, 150 - 1e-7);
    EXPECT_NEAR(optimum.lower_bound, optimum.cost, 1e-3);
}

TEST(Enumerate, KeepsAnIdleSiteOpenIfClosingItCostsMore) {
    const auto closing_at = [](double cost) {
        Builder builder = cheap_but_small({}).setting("horizon_years", 2).setting("discount_rate", 0.25);
        return builder.warehouse("idle", {{"fixed_cost_per_year", 15}, {"closing_cost", cost}});
    };
    EXPECT_NEAR(optimum_of(closing_at(18)), 110 + 18 / 1.8, 1e-9);
    EXPECT_NEAR(optimum_of(closing_at(36)), 110 + 15, 1e-9);
}

TEST(Enumerate, TakesOneSizeAndKeepsToItsMinimum) {
    Builder builder = cheap_but_small({}).size("W1", "small", {{"capacity_per_year", 99}});
    builder.size("W1", "large", {{"fixed_cost_per_year", 30}}).size("W1", "vast", {{"min_per_year", 101}});
    EXPECT_NEAR(optimum_of(builder), 110 + 30, 1e-9);
}

TEST(Enumerate, CoversTheReviewPeriodAndTheDeviationThatCustomersShare) {
    Builder builder = one_stock(1e6).setting("review_days", 5).setting("lead_days_std", 0.2);
    EXPECT_NEAR(optimum_of(builder), 100 + 2 * (250 + 25), 1e-9);
    builder.rows("items")[0].set({{"common_variation", 0.2}});
    EXPECT_NEAR(optimum_of(builder), 100 + 2 * (250 + 65), 1e-9);
}

TEST(Enumerate, OrdersAtLeastTheMinimumIfThatFits) {
    const auto ordering = [](double storage_m3, double order_cost) {
        return one_stock(storage_m3).stocking("W", "F", {{"min_order_quantity", 80}, {"order_cost", order_cost}});
    };
    EXPECT_NEAR(optimum_of(ordering(1000, 25)), 2500.0 / 80 + 80 + 2 * 10, 1e-9);
    EXPECT_NEAR(optimum_of(ordering(1000, 0)), 80 + 2 * 10, 1e-9);
    EXPECT_NEAR(optimum_of(ordering(90, 100)), 10000.0 / 80 + 80 + 2 * 10, 1e-9);
    EXPECT_TRUE(std::isinf(optimum_of(ordering(89.9, 0))));
}

TEST(Enumerate, TakesTheLeadTimeFromOneFeedAndItsVarianceFromAnother) {
    Builder builder = two_plants(10);
    builder.rows("sources")[1].set({{"lead_days_std", 0.4}, {"capacity_per_year", 60}});
    EXPECT_NEAR(optimum_of(builder), 60 + 80 + 50, 1e-7);
}

// At W1 the cost is convex in the share, and at W2 it is linear.
TEST(Enumerate, FindsABestSplitThatNoLimitSets) {
    Builder builder = one_day_year().setting("customer_sourcing", "split");
    builder.product("F", {{"unit_value", 4}, {"service_level", one_sigma}}).warehouse("W1").warehouse("W2");
    builder.stocking("W1", "F", {{"lead_days", 1}, {"lead_days_std", 1}}).customer("C1").customer("C2");
    builder.demand("C1", "F", 10, 40).demand("C2", "F", 100, 0).lane("W1", "C1").lane("W1", "C2");
    builder.lane("W2", "C2", {{"cost_per_unit", 0.6}});
    EXPECT_NEAR(optimum_of(builder), 50 + 0.6 * 80, 1e-6);
}

TEST(Enumerate, PlansOfRandomNetworksKeepTheRulesAndCostWhatTheEvaluatorSays) {
    for (std::uint64_t seed = 0; seed < seed_count(600); ++seed) {
        const model::Input input = random_input(seed);
        const model::Network network = network_of(input);
        const std::optional<Optimum> optimum = enumerate(network);
        if (!optimum) continue;
        const model::Evaluation evaluation = model::evaluate(network, optimum->plan);
        ASSERT_TRUE(evaluation.keeps_rules()) << evaluation.violations[0].message << ", seed " << seed << "\n"
                                              << to_text(input);
        ASSERT_NEAR(evaluation.costs.total(), optimum->cost, 1e-8 * optimum->cost) << "seed " << seed;
        ASSERT_NEAR(evaluation.co2_tonnes, optimum->co2_tonnes, 1e-8 * optimum->co2_tonnes) << "seed " << seed;
    }
}

}  // namespace
}  // namespace entrepot::oracle
