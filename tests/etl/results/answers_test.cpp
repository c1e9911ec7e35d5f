#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "model/analysis/volumes.hpp"
#include "tests/etl/networks.hpp"
#include "tests/support/doc_examples.hpp"

namespace entrepot::planning_tests {
namespace {

using testing::HasSubstr;
using Answers = PlannedNetwork;

TEST_F(Answers, CostToServeAddsUpToEveryComponent) {
    store(four_echelons());
    plan();
    ASSERT_EQ(sql("SELECT units_per_year FROM entrepot.current_sites WHERE site = 'W3' AND is_open"), "0");
    for (const etl::db::Row& cost : connection.query("SELECT component, cost_per_year FROM entrepot.current_costs "
                                                     "WHERE component NOT IN ('unserved', 'one_off', 'carbon')")) {
        EXPECT_GT(cost[1].number(), 0) << cost[0].text();
        EXPECT_NEAR(number("SELECT sum(" + cost[0].string() + ") FROM entrepot.current_cost_to_serve"),
                    cost[1].number(), 1e-6)
            << cost[0].text();
    }
    EXPECT_NEAR(number("SELECT sum(cost_per_year) FROM entrepot.current_cost_to_serve"),
                number("SELECT total_cost FROM entrepot.runs"), 1e-6);
}

TEST_F(Answers, CostToServeFollowsTheStatedAllocation) {
    store(with(two_towns(), {{"demand", "customer,product,mean_per_day,std_per_day\nC1,F,30,3\nC2,F,10,4"}}));
    plan();
    EXPECT_EQ(
        sql("SELECT customer, warehouse, site_fixed, round(transport), round(100 * ordering / sum(ordering) OVER ()),"
            "       round(100 * safety_stock / sum(safety_stock) OVER ()) FROM entrepot.current_cost_to_serve ORDER BY "
            "1"),
        "C1|W1|750|10950|75|36\nC2|W1|250|5110|25|64");
}

TEST_F(Answers, VolumesAgreeWithTheFlowsAndCosts) {
    store(four_echelons());
    plan();
    const auto cost_of = [&](const std::string& components) {
        return number("SELECT sum(cost_per_year) FROM entrepot.current_costs WHERE component IN (" + components + ")");
    };
    EXPECT_NEAR(number("SELECT sum(cost_per_year) FROM entrepot.current_transport"),
                cost_of("'transport', 'lane_fixed'"), 1e-6);
    EXPECT_NEAR(number("SELECT sum(cost_per_year) FROM entrepot.current_sourcing WHERE activity = 'production'"),
                cost_of("'production'"), 1e-6);
    EXPECT_NEAR(number("SELECT sum(cost_per_year) FROM entrepot.current_sourcing WHERE activity = 'purchasing'"),
                cost_of("'purchasing'"), 1e-6);
    EXPECT_NEAR(number("SELECT sum(tonnes_per_year) FROM entrepot.current_transport WHERE leg = 'outbound'"),
                365 * (65 * 0.02 + 49 * 0.005), 1e-9);
    EXPECT_EQ(
        sql("SELECT bool_and(abs(share - 1) < 1e-7 AND slowest = s.lead_days AND fed_by <> '') FROM "
            "entrepot.current_stock s JOIN "
            "(SELECT warehouse, product, sum(share) AS share, min(lead_days) FILTER (WHERE sets_lead_time) AS slowest "
            " FROM entrepot.current_stock_feeds GROUP BY 1, 2) f USING (warehouse, product)"),
        "t");
}

TEST_F(Answers, StockFiguresMatchTheHandCalculation) {
    store(two_towns());
    plan();
    // Q = sqrt(2 x 50 x 7300 / 25) = 170.880, and SS = 1.64485 x sqrt(4 x 50) = 23.262.
    EXPECT_NEAR(number("SELECT orders_per_year FROM entrepot.current_stock"), 42.720, 1e-3);
    EXPECT_NEAR(number("SELECT average_stock FROM entrepot.current_stock"), 108.702, 1e-3);
    EXPECT_NEAR(number("SELECT days_of_cover FROM entrepot.current_stock"), 5.4351, 1e-3);
    EXPECT_NEAR(number("SELECT average_stock_value FROM entrepot.current_stock"), 10870.2, 0.1);
    EXPECT_NEAR(number("SELECT expected_fill_rate FROM entrepot.current_stock"), 1 - 14.1421 * 0.020893 / 170.880,
                1e-6);
}

TEST(FillRate, HoldsForSmallOrdersAndSteadyDemand) {
    using model::expected_fill_rate;
    EXPECT_NEAR(model::expected_fill_rate(0, 1.6448536, 1), 0.95, 1e-7);
    EXPECT_NEAR(model::expected_fill_rate(1, 0, 1), 1 - (0.398942 - 0.083315), 1e-6);
    EXPECT_EQ(model::expected_fill_rate(10, 0, 0), 1);
}

TEST_F(Answers, DeliveryTimesAreRoundedUpToDays) {
    store(with(two_towns(), {{"demand", "customer,product,mean_per_day\nC1,F,30\nC2,F,10"},
                             {"lanes", "origin,destination,mode,transit_days\nW1,C1,van,1\nW1,C2,van,2.1"}}));
    plan();
    EXPECT_EQ(sql("SELECT within_days, share, cumulative_share FROM entrepot.current_delivery_times ORDER BY 1"),
              "1|0.75|0.75\n3|0.25|1");
}

TEST_F(Answers, EveryKindOfLimitIsListedAndTheFullOnesBind) {
    store(four_echelons());
    plan();
    EXPECT_EQ(sql("SELECT string_agg(DISTINCT limit_kind, ',') FROM entrepot.current_capacity_use"),
              "lane,site,site_count,source,storage");
    EXPECT_EQ(
        sql("SELECT used, use_share, is_binding FROM entrepot.current_capacity_use WHERE limit_kind = 'site_count'"),
        "3|1|t");
    EXPECT_EQ(
        sql("SELECT round(used), is_binding FROM entrepot.current_capacity_use WHERE subject = 'P1 > W1 by shuttle'"),
        "100|t");
    EXPECT_EQ(sql("SELECT is_binding FROM entrepot.current_capacity_use WHERE subject = 'W2'"), "f");
}

TEST_F(Answers, AWarehouseBindsBeforeItIsFullIfItTurnsDemandAway) {
    store(
        with(two_towns(),
             {{"sites", "site,kind,capacity_per_year\nW1,warehouse,5000\nW2,warehouse,5000\nC1,customer\nC2,customer"},
              {"lanes", "origin,destination,mode,cost_per_unit\nW1,C1,van,1\nW1,C2,van,1\nW2,C1,van,9\nW2,C2,van,2"}}));
    plan();
    EXPECT_EQ(sql("SELECT subject, use_share, is_binding FROM entrepot.current_capacity_use ORDER BY 1"),
              "W1|0.73|t\nW2|0.73|f");
}

TEST_F(Answers, RoundingDoesNotShowAsAnOverload) {
    store({{"sites", "site,kind,capacity_per_year\nW,warehouse,0.3\nA,customer,\nB,customer,"},
           {"items", "item,kind\nF,product"},
           {"demand", "customer,product,mean_per_day\nA,F,0.1\nB,F,0.2"},
           {"lanes", "origin,destination,mode\nW,A,van\nW,B,van"},
           {"settings", "setting,value\ndays_per_year,1"}});
    plan();
    EXPECT_EQ(sql("SELECT used, use_share FROM entrepot.current_capacity_use"), "0.3|1");
}

TEST_F(Answers, StayAsTheyWereWhenTheInputChanges) {
    store(four_echelons());
    plan({"--sequential"});
    const auto everything = [&] {
        std::string text;
        for (const char* topic :
             {"savings", "cost-to-serve", "capacity", "sourcing", "transport", "stock", "delivery"}) {
            const nlohmann::json answer = nlohmann::json::parse(succeed({"show", topic, "--network", "net", "--json"}));
            EXPECT_GT(answer.size(), 1) << topic;
            text += answer.dump();
        }
        return text + succeed({"simulate", "--network", "net", "--cycles", "200"});
    };
    const std::string before = everything();
    store(two_towns());
    EXPECT_EQ(everything(), before);
}

TEST_F(Answers, GoWithTheirRun) {
    store(with(four_echelons(), {{"baseline", "site,customer\nW1,C1\nW1,C2\nW1,C3\nW1,C4"}}));
    succeed({"run", "--network", "net", "--all-scenarios"});
    succeed({"simulate", "--network", "net", "--cycles", "200"});
    const auto tables_with_rows = [&] {
        std::size_t count = 0;
        for (const etl::db::Row& table : connection.query(
                 "SELECT attrelid::regclass::text FROM pg_attribute JOIN pg_class c ON c.oid = attrelid "
                 "WHERE attname = 'run_id' AND relkind = 'r' AND relname ~ '^(plan|alternative|simulation|batch)'")) {
            count += connection.query("SELECT FROM " + table[0].string() + " WHERE run_id = 1").empty() ? 0 : 1;
        }
        return count;
    };
    EXPECT_EQ(tables_with_rows(), 21);
    plan();
    succeed({"prune", "--keep", "1"});
    EXPECT_EQ(tables_with_rows(), 0);
}

TEST_F(Answers, CompareAnyTwoRuns) {
    store(with_changes(two_towns(),
                       "shut,1,sites,site=W1,status,set,closed\nlost,1,demand,customer=C2,mean_per_day,set,0"));
    plan();
    plan({"--scenario", "shut"});
    plan({"--scenario", "lost"});
    const std::string pair = " WHERE from_run = 1 AND to_run = 2";
    EXPECT_EQ(
        sql("SELECT component, round(cost_change) FROM entrepot.compare_costs" + pair + " AND abs(cost_change) > 1e-6"),
        "transport|365");
    EXPECT_EQ(sql("SELECT site, change FROM entrepot.compare_sites" + pair + " ORDER BY 1"), "W1|closed\nW2|opened");
    EXPECT_EQ(sql("SELECT customer, change, from_warehouse, to_warehouse FROM entrepot.compare_customers" + pair +
                  " ORDER BY 1"),
              "C1|moved|W1|W2\nC2|moved|W1|W2");
    EXPECT_EQ(
        sql("SELECT warehouse, change, round(stock_value_change) FROM entrepot.compare_stock" + pair + " ORDER BY 1"),
        "W1|removed|-10870\nW2|added|10870");
    EXPECT_EQ(sql("SELECT customer, change FROM entrepot.compare_customers WHERE from_run = 3 AND to_run = 1"),
              "C2|added");
    EXPECT_EQ(sql("SELECT warehouse, change FROM entrepot.compare_stock WHERE from_run = 1 AND to_run = 3"),
              "W1|changed");
    EXPECT_EQ(sql("SELECT round(cost_change) FROM entrepot.scenario_summary WHERE scenario = 'shut'"), "365");

    const std::string printed = succeed({"compare", "--network", "net", "--scenario", "shut"});
    EXPECT_THAT(printed, HasSubstr("up by 365.00 (2.5%)"));
    EXPECT_EQ(succeed({"compare", "--run", "2", "--against-run", "1"}), printed);
    EXPECT_THAT(succeed({"compare", "--run", "1"}), HasSubstr("No customer moves."));
    EXPECT_EQ(nlohmann::json::parse(succeed({"compare", "--network", "net", "--json"}))["scenarios"].size(), 3);
    EXPECT_EQ(entrepot({"compare", "--run", "9"}).exit_code, 2);
    EXPECT_EQ(entrepot({"compare"}).exit_code, 2);
}

TEST_F(Answers, EachShippedQueryHasSomethingToSayAboutTheExample) {
    succeed({"import", support::source_path("examples/europe"), "--network", "example"});
    succeed({"run", "--network", "example", "--all-scenarios", "--jobs", "2", "--gap", "0.01"});
    succeed({"simulate", "--network", "example", "--cycles", "200"});
    sql("SET ROLE entrepot_reader");
    int count = 0;
    for (const auto& file : std::filesystem::directory_iterator(support::source_path("sql/queries"))) {
        EXPECT_NE(sql(support::read_file(file.path())), "") << file.path();
        ++count;
    }
    EXPECT_EQ(count, 10);
}

class PlanningDocs : public support::DatabaseTest, public testing::WithParamInterface<const char*> {};

TEST_P(PlanningDocs, ExamplesRun) {
    const support::Finished finished = support::run_doc_examples(GetParam(), test_database.conninfo());
    EXPECT_EQ(finished.exit_code, 0) << finished;
}

INSTANTIATE_TEST_SUITE_P(Pages, PlanningDocs,
                         testing::Values("docs/tutorial.md", "docs/scenarios.md", "docs/policies.md",
                                         "docs/questions.md", "docs/simulation.md", "docs/stress.md"));

}  // namespace
}  // namespace entrepot::planning_tests
