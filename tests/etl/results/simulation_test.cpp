#include <gmock/gmock.h>

#include <cmath>

#include "model/analysis/volumes.hpp"
#include "model/network/inventory.hpp"
#include "model/simulation/trials.hpp"
#include "tests/etl/networks.hpp"

namespace entrepot::planning_tests {
namespace {

using namespace model::simulation;

/// A stock with the reorder point that the model would give it.
TrialStock modelled(double mean, double deviation, double lead_days, double order_quantity, double service_level) {
    const double safety = model::safety_stock(model::safety_factor(service_level), lead_days, deviation * deviation);
    return {{order_quantity, mean * lead_days + safety, lead_days}, {mean, deviation * deviation}, service_level};
}

double safety_stock_of(const TrialStock& stock) {
    return stock.policy.reorder_point - stock.demand.mean * stock.policy.lead_days;
}

double promised_fill_rate(const TrialStock& stock) {
    return model::expected_fill_rate(stock.policy.order_quantity, safety_stock_of(stock),
                                     std::sqrt(stock.demand.variance * stock.policy.lead_days));
}

Estimate known(const std::optional<Estimate>& estimate) {
    EXPECT_TRUE(estimate);
    return estimate.value_or(Estimate());
}

/// Within the interval's whole width, which is about four standard errors, and that interval must be narrow.
void expect_agreement(const std::optional<Estimate>& achieved, double promised, double widest) {
    const double width = known(achieved).high - known(achieved).low;
    EXPECT_NEAR(known(achieved).value, promised, width);
    EXPECT_LT(width, widest);
}

TEST(NormalTrial, AgreesWithTheModel) {
    RandomStream random(1, "agreement");
    for (const TrialStock& stock :
         {modelled(100, 20, 9, 1500, 0.95), modelled(100, 3, 0.3, 400, 0.5), modelled(40, 30, 20, 90, 0.9),
          modelled(2, 6, 7, 60, 0.98), modelled(1e7, 1e6, 4, 1e8, 0.8), modelled(1e-3, 1e-3, 5, 0.05, 0.9),
          modelled(50, 20, 6, 0, 0.9), modelled(50, 20, 6, 1e-3, 0.9)}) {
        SCOPED_TRACE(testing::Message() << "mean " << stock.demand.mean << ", Q " << stock.policy.order_quantity);
        const Achieved achieved = try_normal_demand(stock, 40'000, random);
        expect_agreement(achieved.service_level, stock.service_level, 0.015);
        expect_agreement(achieved.fill_rate, promised_fill_rate(stock), 0.01);
        EXPECT_NEAR(achieved.extra_stock_needed.value_or(1e99), 0,
                    0.06 * std::sqrt(stock.demand.variance * stock.policy.lead_days));
    }
}

TEST(NormalTrial, AverageStockIsTheModelsPlusTheReturnsOfNegativeDemand) {
    RandomStream random(1, "stock");
    for (const TrialStock& stock : {modelled(100, 20, 9, 1500, 0.999), modelled(10, 15, 5, 150, 0.999)}) {
        const double modelled_stock = stock.policy.order_quantity / 2 + safety_stock_of(stock);
        expect_agreement(try_normal_demand(stock, 40'000, random).average_stock,
                         modelled_stock + stock.demand.variance / (2 * stock.demand.mean), 0.02 * modelled_stock);
    }
}

TEST(NormalTrial, IntervalsCoverTheTruthNineteenTimesInTwentyAndSoundStockIsNotFlagged) {
    const TrialStock stock = modelled(40, 25, 10, 300, 0.9);
    int service_covered = 0;
    int fill_covered = 0;
    int flagged = 0;
    for (int seed = 0; seed < 400; ++seed) {
        RandomStream random(seed, "coverage");
        const Achieved achieved = try_normal_demand(stock, 1000, random);
        const auto covers = [](const Estimate& estimate, double truth) {
            return estimate.low <= truth && truth <= estimate.high;
        };
        service_covered += covers(known(achieved.service_level), 0.9) ? 1 : 0;
        fill_covered += covers(known(achieved.fill_rate), promised_fill_rate(stock)) ? 1 : 0;
        flagged += falls_short(achieved.service_level, 0.9) ? 1 : 0;
    }
    EXPECT_NEAR(service_covered, 380, 15);
    EXPECT_NEAR(fill_covered, 380, 15);
    EXPECT_LE(flagged, 3);
}

TEST(NormalTrial, FindsAReorderPointThatIsTooLow) {
    TrialStock stock = modelled(100, 20, 9, 1500, 0.95);
    stock.policy.reorder_point -= 30;
    RandomStream random(1, "low");
    const Achieved achieved = try_normal_demand(stock, 10'000, random);
    EXPECT_TRUE(falls_short(achieved.service_level, 0.95));
    EXPECT_NEAR(achieved.extra_stock_needed.value_or(0), 30, 4);
}

TEST(Trials, NeverRunShortWithSteadyDemandOrNoLeadTime) {
    RandomStream random(1, "steady");
    for (const TrialStock& stock :
         {modelled(0.7, 0, 3.3, 11.1, 0.9), modelled(7, 5, 0, 30, 0.9), modelled(7, 0, 0, 0, 0.9),
          modelled(7, 0, 2.5, 0, 0.9), modelled(7, 5, 0, 0, 0.9), modelled(700, 0, 2, 0.3, 0.9)}) {
        SCOPED_TRACE(testing::Message() << "lead " << stock.policy.lead_days << ", Q " << stock.policy.order_quantity);
        EXPECT_EQ(known(try_normal_demand(stock, 400, random).service_level).value, 1);
        EXPECT_EQ(known(try_daily_demand(stock, 400, 0, random).service_level).value, 1);
    }
}

TEST(DailyTrial, AgreesWithTheModelWhenDemandIsSmoothAndStockIsWatched) {
    const TrialStock stock = modelled(100, 10, 30, 4000, 0.9);
    RandomStream random(1, "smooth");
    const Achieved achieved = try_daily_demand(stock, 10'000, 0, random);
    expect_agreement(achieved.service_level, 0.9, 0.02);
    EXPECT_NEAR(achieved.average_stock.value, 2000 + safety_stock_of(stock), 10);
}

// The figures in docs/simulation.md.
TEST(DailyTrial, PartsFromTheModelByUndershootAndByLumps) {
    const auto service = [](double deviation, int review_days) {
        RandomStream random(1, "parting");
        return known(
                   try_daily_demand(modelled(100, deviation, 9, 3000, 0.98), 40'000, review_days, random).service_level)
            .value;
    };
    EXPECT_NEAR(service(30, 0), 0.974, 0.006);
    EXPECT_NEAR(service(30, 1), 0.906, 0.006);
    EXPECT_NEAR(service(30, 7), 0.266, 0.006);
    EXPECT_NEAR(service(300, 0), 0.900, 0.006);
    EXPECT_NEAR(service(300, 1), 0.890, 0.006);
}

TEST(HistoryTrial, CountsWhatTheOrdersDid) {
    // One order of 100 every tenth day meets a stock of at most 60 + 20: 20 to 40 units wait each time.
    History history{std::vector<double>(100)};
    for (int day = 0; day < 100; day += 10) history.units_by_day[day] = 100;
    RandomStream random(1, "history");
    const Achieved achieved = try_history({{20, 60, 3}, {}, 0.9}, history, 1, random);
    EXPECT_EQ(achieved.order_cycles, 10);
    EXPECT_EQ(known(achieved.service_level).value, 0);
    EXPECT_NEAR(known(achieved.service_level).high, 0.28, 0.01);
    EXPECT_NEAR(known(achieved.fill_rate).value, 0.7, 0.04);
}

TEST(HistoryTrial, PromisesNothingIfNoDeliveryEverComes) {
    RandomStream random(1, "idle");
    const Achieved achieved = try_history({{20, 60, 3}, {}, 0.9}, {std::vector<double>(30)}, 1, random);
    EXPECT_FALSE(achieved.service_level);
    EXPECT_FALSE(falls_short(achieved.service_level, 0.9));
}

using SimulateRun = PlannedNetwork;

TEST_F(SimulateRun, StoresAchievedBesidePromisedAndRepeatsWithItsSeed) {
    store(four_echelons());
    plan();
    const auto results = [&](const std::string& seed) {
        succeed({"simulate", "--network", "net", "--seed", seed});
        return sql("SELECT * FROM entrepot.current_simulation ORDER BY warehouse, product, trial");
    };
    const std::string first = results("7");
    EXPECT_EQ(sql("SELECT count(*), bool_or(is_shortfall), max(abs(service_level - promised_service_level)) < 0.015, "
                  "max(abs(fill_rate - promised_fill_rate)) < 0.003, max(abs(average_stock / promised_average_stock - "
                  "1)) < 0.05 "
                  "FROM entrepot.current_simulation WHERE trial = 'normal'"),
              sql("SELECT count(*) FROM entrepot.current_inventory") + "|f|t|t|t");
    EXPECT_EQ(sql("SELECT string_agg(DISTINCT trial, ',') FROM entrepot.current_simulation"), "daily,normal");
    EXPECT_NE(results("8"), first);
    EXPECT_EQ(results("7"), first);
}

TEST_F(SimulateRun, FlagsAStockThatTheOrderHistoryWouldHaveEmptied) {
    store(two_towns());
    // The same mean as C1's demand row, in one order every twenty days.
    sql("INSERT INTO entrepot.orders SELECT 'net', 'C1', 'F', date '2027-01-01' + 20 * n, 200 FROM generate_series(0, "
        "30) n");
    plan();
    EXPECT_THAT(succeed({"simulate", "--network", "net"}), testing::HasSubstr("Shortfalls"));
    EXPECT_EQ(sql("SELECT history_share, is_shortfall, reorder_point_needed > 200 FROM entrepot.current_simulation "
                  "WHERE trial = 'history'"),
              "0.5|t|t");
    EXPECT_EQ(sql("SELECT history_to - history_from + 1 FROM entrepot.simulations"), "365");
}

}  // namespace
}  // namespace entrepot::planning_tests
