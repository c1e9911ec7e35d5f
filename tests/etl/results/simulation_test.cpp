#include <fmt/core.h>
#include <gmock/gmock.h>

#include "tests/etl/networks.hpp"

namespace entrepot::planning_tests {
namespace {

using testing::HasSubstr;

class SimulateRun : public PlannedNetwork {
protected:
    /// Gives both towns a line on each of 364 days. The quantity is an expression in the day n.
    void order(const std::string& quantity) {
        sql("DELETE FROM entrepot.orders");
        sql(
            fmt::format("INSERT INTO entrepot.orders SELECT 'net', c, 'F', date '2027-01-01' + n, {} "
                        "FROM generate_series(0, 363) n, unnest(ARRAY['C1', 'C2']) c",
                        quantity));
    }

    std::string of_trial(const std::string& trial, const std::string& columns) {
        return sql(fmt::format("SELECT {} FROM entrepot.current_simulation WHERE trial = '{}'", columns, trial));
    }
};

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

TEST_F(SimulateRun, FlagsAStockThatLaterOrderLinesWouldHaveEmptied) {
    store(two_towns());
    plan();
    // The same mean as C1's demand row, in one order every twenty days.
    sql("INSERT INTO entrepot.orders SELECT 'net', 'C1', 'F', date '2027-01-01' + 20 * n, 200 FROM generate_series(0, "
        "30) n");
    EXPECT_THAT(succeed({"simulate", "--network", "net"}), HasSubstr("beyond doubt"));
    EXPECT_EQ(of_trial("history", "history_share, is_shortfall, short_of, reorder_point_needed > 200"), "0.5|t|both|t");
    EXPECT_EQ(sql("SELECT history_to - history_from + 1 FROM entrepot.simulations"), "365");
}

TEST_F(SimulateRun, PoliciesHoldInBothTiersWithEveryKindOfRisk) {
    store(with(hub_and_spoke(),
               {{"items", "item,kind,unit_value,weight_kg,order_cost,common_variation\nF,product,40,10,5,0.3"},
                {"stocking",
                 "warehouse,product,review_days,lead_days_std,service_level,fill_rate\n"
                 "H,F,1,2,0.8,\nW,F,3,0.5,,0.97"}}));
    plan();
    succeed({"simulate", "--network", "net", "--cycles", "20000"});
    EXPECT_EQ(sql("SELECT warehouse, trial, s.review_days, s.target_measure, is_shortfall, "
                  "s.reorder_point = p.reorder_point, abs(reorder_point_needed - p.reorder_point) <= 3, "
                  "abs(service_level - expected_service_level) < 0.02, abs(fill_rate - expected_fill_rate) < 0.01, "
                  "abs(s.average_stock / p.average_stock - 1) < 0.03 "
                  "FROM entrepot.simulation_results s JOIN entrepot.plan_policies p USING (run_id, warehouse, product) "
                  "ORDER BY 1"),
              "H|daily|1|service_level|f|t|t|t|t|t\nW|daily|3|fill_rate|f|t|t|t|t|t");
    EXPECT_EQ(sql("SELECT review_days IS NULL FROM entrepot.simulations"), "t");

    succeed({"simulate", "--network", "net", "--review-days", "14"});
    EXPECT_EQ(of_trial("daily", "DISTINCT review_days, is_shortfall"), "14|t");
}

TEST_F(SimulateRun, ASplitDemandGivesEachWarehouseItsShareOfTheLines) {
    store(with(two_towns(), {{"sites", "site,kind,capacity_per_year\nW1,warehouse,5475\nW2,warehouse\nC1,customer"},
                             {"demand", "customer,product,mean_per_day,std_per_day\nC1,F,20,0"},
                             {"lanes", "origin,destination,mode,cost_per_unit\nW1,C1,van,1\nW2,C1,van,9"},
                             {"settings", "setting,value\nlead_days,4\ncustomer_sourcing,split"}}));
    plan();
    order("20");
    succeed({"simulate", "--network", "net", "--cycles", "200"});
    EXPECT_EQ(sql("SELECT warehouse, history_share, round(order_cycles * order_quantity / 364) "
                  "FROM entrepot.simulation_results JOIN entrepot.plan_policies USING (run_id, warehouse, product) "
                  "WHERE trial = 'history' ORDER BY 1"),
              "W1|1|15\nW2|1|5");
}

TEST_F(SimulateRun, ARunWithNoPoliciesPlaysItsInventoryAndAPeakIsFlaggedThoughItMayBeChance) {
    store(with(two_towns(), {{"settings", "setting,value\nlead_days,40"}}));
    plan();
    sql("DELETE FROM entrepot.plan_policies");
    order("CASE WHEN n < 28 THEN 34 ELSE 8 END");
    EXPECT_THAT(succeed({"simulate", "--network", "net"}), HasSubstr("has no policies"));
    EXPECT_EQ(sql("SELECT string_agg(trial, ',' ORDER BY trial) FROM entrepot.simulation_results "
                  "JOIN entrepot.plan_inventory USING (run_id, warehouse, product, reorder_point)"),
              "daily,history,normal");
    EXPECT_EQ(of_trial("history", "fill_rate < 0.9, is_shortfall, short_of, certainty"), "t|t|both|may be chance");
}

TEST_F(SimulateRun, TheBacktestDoesNotSeeTheDaysThatItPlays) {
    store(two_towns());
    order("5 + n % 11");
    plan();
    succeed({"simulate", "--network", "net", "--cycles", "200"});
    EXPECT_EQ(sql("SELECT history_to - backtest_from + 1 FROM entrepot.simulations"), "119");
    EXPECT_EQ(of_trial("backtest", "is_shortfall"), "f");
    const std::string planned = of_trial("backtest", "reorder_point, promised_fill_rate");

    order("(5 + n % 11) * CASE WHEN n >= 364 - 119 THEN 3 ELSE 1 END");
    succeed({"simulate", "--network", "net", "--cycles", "200"});
    EXPECT_EQ(of_trial("backtest", "reorder_point, promised_fill_rate"), planned);
    EXPECT_EQ(of_trial("backtest", "short_of, certainty"), "both|beyond doubt");
}

TEST_F(SimulateRun, OneLargeOrderIsWarnedOfAndRandomDaysDoNotJudgeItsPolicy) {
    store(with(two_towns(), {{"demand", "customer,product"}}));
    order("CASE WHEN n = 100 THEN 500 ELSE 0 END");
    plan();
    EXPECT_THAT(sql("SELECT row_key, message FROM entrepot.latest_problems"),
                HasSubstr("product=F|the policy rests on orders of 5 days or fewer"));
    succeed({"simulate", "--network", "net", "--cycles", "200"});
    EXPECT_EQ(of_trial("daily", "DISTINCT is_shortfall, reorder_point_needed IS NULL, fill_rate > 0"), "f|t|t");
}

TEST_F(SimulateRun, AScenarioPlaysTheLinesAtItsOwnDemand) {
    store(
        with_changes(with(two_towns(), {{"demand", "customer,product"}}), "down,1,demand,,mean_per_day,multiply,0.5"));
    order("10 + n * 7 % 11");
    plan({"--scenario", "down"});
    succeed({"simulate", "--network", "net", "--scenario", "down", "--cycles", "200"});
    EXPECT_EQ(of_trial("history", "DISTINCT is_shortfall, service_level > 0.9"), "f|t");
}

TEST_F(SimulateRun, SaysWhyItCannotBacktest) {
    store(with(two_towns(), {{"demand", "customer,product,mean_per_day,std_per_day\nC1,F,1,5\nC2,F,1,5"}}));
    plan();
    order("CASE WHEN n >= 330 THEN 10 ELSE 0 END");
    const auto warnings = [&](const std::string& days) {
        const support::Finished finished =
            entrepot({"simulate", "--run", "1", "--cycles", "200", "--backtest-days", days});
        EXPECT_EQ(finished.exit_code, 0) << finished;
        EXPECT_EQ(of_trial("backtest", "count(*)"), "0");
        return finished.errors;
    };
    EXPECT_EQ(warnings("0"), "");
    EXPECT_THAT(warnings("350"), HasSubstr("it needs 28 to plan on"));
    EXPECT_THAT(warnings("50"), HasSubstr("nothing was ordered before the days that are held back"));
}

}  // namespace
}  // namespace entrepot::planning_tests
