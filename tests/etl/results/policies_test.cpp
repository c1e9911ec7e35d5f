#include <fmt/core.h>
#include <gmock/gmock.h>

#include "tests/etl/networks.hpp"
#include "tests/support/files.hpp"

namespace entrepot::planning_tests {
namespace {

using testing::HasSubstr;

class PoliciesTest : public PlannedNetwork {
protected:
    /// Four shops that one warehouse serves, with four days' lead time. The items' columns follow their usual ones.
    void store_shops(const std::string& columns = "service_level", const std::string& values = "0.95") {
        store({{"sites", "site,kind\nW,warehouse\nS1,customer\nS2,customer\nS3,customer\nS4,customer"},
               {"items", fmt::format("item,kind,unit_value,order_cost,{}\nF,product,10,50,{}", columns, values)},
               {"lanes", "origin,destination,mode,cost_per_unit\nW,S1,van,1\nW,S2,van,1\nW,S3,van,1\nW,S4,van,1"},
               {"settings", "setting,value\nlead_days,4"}});
    }

    /// 52 weeks of lines. The quantity is SQL, in which noise(text) is between 0 and 1.
    void add_orders(const std::string& quantity) {
        sql(fmt::format(R"(
            CREATE FUNCTION pg_temp.noise(text) RETURNS numeric
                LANGUAGE sql AS $$SELECT ('x' || left(md5($1), 4))::bit(16)::integer / 65536.0$$;
            INSERT INTO entrepot.orders (network, customer, product, order_date, quantity)
            SELECT 'net', 'S' || shop, 'F', date '2026-01-05' + day, round({})
            FROM generate_series(1, 4) shop, generate_series(0, 363) day)",
                        quantity));
    }

    /// Each of the shops beside a warehouse of its own. The scenario `one` allows a single warehouse.
    void store_depots(const std::string& periods = "period") {
        std::string sites = "site,kind";
        std::string lanes = "origin,destination,mode,cost_per_unit";
        for (int shop = 1; shop <= 4; ++shop) {
            sites += fmt::format("\nW{0},warehouse\nS{0},customer", shop);
            for (int depot = 1; depot <= 4; ++depot)
                lanes += fmt::format("\nW{},S{},van,{}", depot, shop, depot == shop ? 1 : 9);
        }
        store({{"sites", sites},
               {"lanes", lanes},
               {"items", "item,kind,unit_value,service_level\nF,product,10,0.98"},
               {"settings", "setting,value\nlead_days,14\nreview_days,1"},
               {"periods", periods}});
        sql("INSERT INTO entrepot.scenario_changes VALUES ('net', 'one', 1, 'settings', 'setting=max_warehouses', "
            "'value', 'set', '1')");
        add_orders(
            "CASE WHEN pg_temp.noise(shop || ' ' || day) < 0.1 THEN 400 * pg_temp.noise(day || '/' || shop) ^ 2 "
            "ELSE 0 END");
    }

    double cost_over_modelled_in(int run_id) {
        return number(
            fmt::format("SELECT sum(weight * cost_per_year) / sum(weight * modelled_cost_per_year) "
                        "FROM entrepot.plan_policies WHERE run_id = {}",
                        run_id));
    }

    std::string warnings() { return sql("SELECT concat_ws(' ', column_name, message) FROM entrepot.latest_problems"); }

    double cost_over_modelled() {
        return number("SELECT sum(cost_per_year) / sum(modelled_cost_per_year) FROM entrepot.current_policy_totals");
    }
};

constexpr const char* in_step = "10 + 20 * pg_temp.noise(day::text)";

TEST_F(PoliciesTest, ThePlanCostsEveryNewTermAndThePolicyOrdersWholePacks) {
    store({{"sites", "site,kind\nS,supplier\nW,warehouse\nC,customer"},
           {"items",
            "item,kind,unit_value,order_cost,service_level,common_variation,min_order_quantity,pack_size\n"
            "F,product,100,5,0.95,0.3,100,24"},
           {"demand", "customer,product,mean_per_day,std_per_day\nC,F,10,4"},
           {"sources", "site,item,lead_days,lead_days_std\nS,F,6,1"},
           {"lanes", "origin,destination,mode,cost_per_unit,transit_days,transit_days_std\nS,W,van,1,3,2\nW,C,van,1,1"},
           {"stocking", "warehouse,product,review_days\nW,F,7"},
           {"settings", "setting,value\nlead_days_std,0.5"}});
    EXPECT_THAT(plan(), HasSubstr("Stock, for 1 reorder point"));
    // Over 9 + 7 days the variance is 16 x (16 + 9) + (1 + 4 + 0.25) x 100 = 925.
    const double safety = 35 + 1.6448536269514722 * std::sqrt(925);
    EXPECT_NEAR(number("SELECT safety_stock FROM entrepot.current_inventory"), safety, 1e-6);
    EXPECT_NEAR(number("SELECT reorder_point FROM entrepot.current_inventory"), 125 + safety, 1e-6);
    EXPECT_EQ(sql("SELECT order_quantity FROM entrepot.current_inventory"), "100");
    EXPECT_EQ(sql("SELECT review_days, lead_days, lead_days_std ^ 2 BETWEEN 5.249 AND 5.251, order_quantity, basis, "
                  "target_measure, reorder_point = round(reorder_point), expected_service_level >= 0.95 "
                  "FROM entrepot.current_policies"),
              "7|9|t|120|played_days|service_level|t|t");
    EXPECT_THAT(succeed({"show", "policies", "--network", "net"}), HasSubstr("played_days"));
    succeed({"export", "--network", "net", "--to", "plan", "--format", "csv"});
    EXPECT_THAT(support::read_file(folder / "plan/plan_policies.csv"), HasSubstr("1,W,F,7,9,"));
}

TEST_F(PoliciesTest, ShopsThatMoveTogetherPoolNothing) {
    store_shops();
    add_orders(in_step);
    plan({"--strict"});
    const double daily = number(
        "SELECT stddev(units) FROM (SELECT sum(quantity) AS units FROM entrepot.orders GROUP BY order_date) days");
    EXPECT_NEAR(number("SELECT safety_stock FROM entrepot.current_inventory"), 1.645 * 2 * daily, 0.1);
    EXPECT_THAT(warnings(), HasSubstr("common_variation is blank, so it is estimated"));
    EXPECT_EQ(sql("SELECT basis FROM entrepot.current_policies"), "order_lines");
    EXPECT_NEAR(cost_over_modelled(), 1, 0.05);

    sql("UPDATE entrepot.items SET common_variation = 0");
    plan();
    EXPECT_NEAR(number("SELECT safety_stock FROM entrepot.current_inventory"), 1.645 * daily, 0.1);
    EXPECT_EQ(warnings(), "");
}

TEST_F(PoliciesTest, ShopsThatDoNotGetNoEstimate) {
    store_shops();
    add_orders("10 + 20 * pg_temp.noise(shop || ' ' || day)");
    plan();
    EXPECT_EQ(warnings(), "");
}

TEST_F(PoliciesTest, AFillRateGetsAServiceLevelThatCostsAsMuchAndIsRecorded) {
    store_shops("fill_rate", "0.999");
    add_orders("CASE WHEN pg_temp.noise(shop || ' ' || day) < 0.05 THEN 400 ELSE 0 END");
    plan();
    EXPECT_THAT(warnings(), HasSubstr("service_level is blank, so it is estimated"));
    EXPECT_NEAR(cost_over_modelled(), 1, 0.03);
    EXPECT_EQ(sql("SELECT target_measure, target, expected_fill_rate >= 0.999 FROM entrepot.current_policies"),
              "fill_rate|0.999|t");
    succeed({"export", "--input", "--run", "1", "--to", "input"});
    EXPECT_THAT(support::read_file(folder / "input/items.csv"),
                HasSubstr(sql("SELECT service_level FROM entrepot.current_inventory")));
    EXPECT_EQ(sql("SELECT service_level IS NULL FROM entrepot.items"), "t");
}

TEST_F(PoliciesTest, LumpyLinesAreCostedRightAtOneWarehouseAndAtMany) {
    store_depots();
    plan();
    EXPECT_THAT(warnings(), HasSubstr("std_per_day is estimated"));
    plan({"--scenario", "one"});
    EXPECT_EQ(sql("SELECT count(*) FROM entrepot.plan_policies GROUP BY run_id ORDER BY run_id"), "4\n1");
    EXPECT_NEAR(cost_over_modelled_in(1), 1, 0.12);
    EXPECT_NEAR(cost_over_modelled_in(2), 1, 0.12);

    sql("UPDATE entrepot.items SET common_variation = 0");
    plan();
    EXPECT_EQ(sql("SELECT count(*) FROM entrepot.run_problems WHERE run_id = 3 AND message LIKE '%estimated%'"), "0");
    EXPECT_GT(cost_over_modelled_in(3), 1.25);
    EXPECT_EQ(sql("SELECT count(DISTINCT (warehouse, reorder_point)) FROM entrepot.plan_policies WHERE run_id <> 2"),
              "4");
}

TEST_F(PoliciesTest, ASeasonKeepsItsLinesAndTheUsersRowsWhenItsDeviationsAreScaled) {
    store_depots("period,months\nfirst,1-6\nsecond,7-12");
    sql("INSERT INTO entrepot.demand (network, customer, product, mean_per_day, std_per_day) "
        "VALUES ('net', 'S4', 'F', 2, 3)");
    plan();
    EXPECT_THAT(warnings(), HasSubstr("std_per_day in period first: is estimated"));
    EXPECT_EQ(sql("SELECT DISTINCT warehouse, basis FROM entrepot.current_policies ORDER BY 1"),
              "W1|order_lines\nW2|order_lines\nW3|order_lines\nW4|formula");
    EXPECT_EQ(sql("SELECT DISTINCT std_per_day FROM entrepot.current_inventory WHERE warehouse = 'W4'"), "3");
    succeed({"run", "--replay", "1"});
    EXPECT_EQ(sql("SELECT count(*), count(DISTINCT (period, warehouse, reorder_point)) FROM entrepot.plan_policies"),
              "16|8");
}

TEST_F(PoliciesTest, AStockWithNoFillRateKeepsItsClassLevel) {
    store(with(two_towns(), {{"items", "item,kind,unit_value,order_cost,fill_rate\nF,product,100,50,0.9"},
                             {"sites", "site,kind\nW1,warehouse\nW2,warehouse\nC1,customer\nC2,customer"},
                             {"lanes", "origin,destination,mode,cost_per_unit\nW1,C1,van,1\nW2,C2,van,1"},
                             {"stocking", "warehouse,product,fill_rate\nW2,F,0"}}));
    plan();
    EXPECT_EQ(sql("SELECT warehouse, target_measure, target FROM entrepot.current_policies ORDER BY 1"),
              "W1|fill_rate|0.9\nW2|service_level|0.98");
}

TEST_F(PoliciesTest, AReplayAndAnIdleScenarioGiveTheSamePoliciesAfterTheLinesHaveGone) {
    store_shops("fill_rate", "0.99");
    add_orders(in_step);
    sql(R"(INSERT INTO entrepot.scenario_changes VALUES ('net', 'freight', 1, 'lanes', NULL, 'cost_per_unit', 'add', '1'),
               ('net', 'wild', 1, 'demand', NULL, 'std_per_day', 'multiply', '3'))");
    plan();
    plan({"--scenario", "freight"});
    plan({"--scenario", "wild"});
    EXPECT_EQ(sql("SELECT count(*) FROM entrepot.stale_runs"), "0");
    EXPECT_EQ(sql("SELECT basis FROM entrepot.plan_policies WHERE run_id = 3"), "formula");
    sql("DELETE FROM entrepot.orders");
    succeed({"run", "--replay", "1"});
    EXPECT_EQ(sql("SELECT count(*), count(DISTINCT (reorder_point, average_stock, basis)) FROM entrepot.plan_policies "
                  "WHERE run_id <> 3"),
              "3|1");
}

TEST_F(PoliciesTest, LinesShapeADemandRowOnlyIfTheyAreOfItsSize) {
    store_shops();
    add_orders(in_step);
    sql("INSERT INTO entrepot.demand (network, customer, product, mean_per_day, std_per_day) "
        "SELECT 'net', 'S' || shop, 'F', 30, 5 FROM generate_series(1, 4) shop");
    plan();
    EXPECT_EQ(sql("SELECT basis, reorder_point > 4.5 * 120 FROM entrepot.current_policies"), "order_lines|t");
    EXPECT_THAT(warnings(), testing::Not(HasSubstr("estimated")));
    sql("UPDATE entrepot.demand SET mean_per_day = 300");
    plan();
    EXPECT_EQ(sql("SELECT basis FROM entrepot.current_policies"), "formula");
}

TEST_F(PoliciesTest, APeakIsCoveredAndWarnedOfUntilTheWindowIsChosen) {
    store_shops();
    add_orders("CASE WHEN day BETWEEN 280 AND 335 THEN 60 ELSE 20 END");
    plan();
    EXPECT_THAT(warnings(), HasSubstr("the lines show a season: four weeks' demand runs from 76% to 229% of the mean, "
                                      "and is highest from week 41 after 2026-01-05"));
    EXPECT_GT(number("SELECT reorder_point FROM entrepot.current_policies"), 4 * 240);
    EXPECT_EQ(entrepot({"run", "--network", "net", "--strict"}).exit_code, 2);
    sql("INSERT INTO entrepot.settings VALUES ('net', 'orders_window_days', 364)");
    plan({"--strict"});
}

TEST_F(PoliciesTest, WarnsIfTheyCostOrTakeFarMoreThanThePlanCountsOn) {
    // Orders are free and take no time, so the model holds nothing. A policy holds a day's demand and its variation.
    store(with(two_towns(), {{"items", "item,kind,unit_value,volume_m3,service_level\nF,product,100,1,0.95"},
                             {"sites", "site,kind,storage_m3\nW1,warehouse,5\nC1,customer\nC2,customer"},
                             {"lanes", "origin,destination,mode,cost_per_unit\nW1,C1,van,1\nW1,C2,van,1"},
                             {"settings", "setting,value\nlead_days,0"}}));
    plan();
    EXPECT_THAT(warnings(), HasSubstr("chosen with a stock cost of 0, so other sites may be cheaper"));
    EXPECT_THAT(warnings(), HasSubstr("set review_days to 1"));
    EXPECT_THAT(warnings(), HasSubstr("m3 and it has 5"));
    EXPECT_EQ(sql("SELECT may_change_plan FROM entrepot.latest_problems WHERE message LIKE 'the policies cost%'"), "t");
    sql("UPDATE entrepot.sites SET storage_m3 = NULL; UPDATE entrepot.items SET volume_m3 = 0; "
        "INSERT INTO entrepot.settings VALUES ('net', 'review_days', 1)");
    plan();
    EXPECT_EQ(sql("SELECT count(*) FROM entrepot.latest_problems WHERE table_name = 'plan_policies'"), "0");
}

TEST_F(PoliciesTest, WarnsOfOneOutsizeDayAmongOrdinaryOnes) {
    store_shops();
    add_orders("CASE WHEN shop = 1 AND day = 200 THEN 9000 ELSE 5 + day % 3 END");
    plan();
    EXPECT_THAT(warnings(), HasSubstr("rests on one day's orders of 9021 units, where no other day has over 28"));
}

TEST_F(PoliciesTest, AFillRateIsCostedOnTheStocksOfARoughPlan) {
    // One stock of the sixteen that there could be. A typical one would have a quarter of its demand.
    std::string sites = "site,kind,fixed_cost_per_year";
    std::string lanes = "origin,destination,mode,cost_per_unit";
    std::string demand = "customer,product,mean_per_day,std_per_day";
    for (int town = 1; town <= 16; ++town) {
        sites += fmt::format("\nW{0},warehouse,1000000\nC{0},customer", town);
        demand += fmt::format("\nC{},F,5,30", town);
        for (int depot = 1; depot <= 16; ++depot) lanes += fmt::format("\nW{},C{},van,1", depot, town);
    }
    store({{"sites", sites},
           {"lanes", lanes},
           {"demand", demand},
           {"items", "item,kind,unit_value,order_cost,fill_rate\nF,product,100,50,0.99"},
           {"settings", "setting,value\nlead_days,7"}});
    plan();
    EXPECT_NEAR(cost_over_modelled(), 1, 0.01);
}

TEST_F(PoliciesTest, APlanWithoutThemIsNotSkippedAsUnchanged) {
    store(two_towns());
    plan();
    EXPECT_THAT(plan({"--if-changed"}), HasSubstr("Skipped"));
    sql("DELETE FROM entrepot.plan_policies");
    plan({"--if-changed"});
    EXPECT_EQ(sql("SELECT DISTINCT run_id > 1 FROM entrepot.current_policies"), "t");
}

}  // namespace
}  // namespace entrepot::planning_tests
