// Figures that are right, and would mislead without what stands beside them.

#include <gmock/gmock.h>

#include "etl/run/verify.hpp"
#include "model/analysis/demand_totals.hpp"
#include "model/analysis/service.hpp"
#include "tests/etl/networks.hpp"

namespace entrepot::planning_tests {
namespace {

using testing::HasSubstr;
using testing::Not;

class MarkedAnswers : public PlannedNetwork {
protected:
    /// The decision at the top of the report.
    std::string first_screen(std::vector<std::string> flags = {}) {
        flags.insert(flags.begin(), {"report", "--network", "net", "--to", "r.html"});
        succeed(flags);
        const std::string page = support::read_file(folder / "r.html");
        const std::size_t start = page.find("<h1>");
        return page.substr(start, page.find("</section>", start) - start);
    }

    std::string summary_of(const std::string& scenario, const std::string& columns) {
        return sql("SELECT " + columns + " FROM entrepot.scenario_summary WHERE scenario = '" + scenario + "'");
    }
};

TEST_F(MarkedAnswers, AScenarioFromOlderInputIsStaleAndSavesNothing) {
    store(with_changes(two_towns(), "dear,1,lanes,,cost_per_unit,multiply,1.1"));
    plan({"--all-scenarios"});
    EXPECT_EQ(summary_of("dear", "is_stale, round(cost_change), is_proven"), "f|876|t");
    sql("UPDATE entrepot.demand SET mean_per_day = 20");
    plan();
    EXPECT_EQ(summary_of("dear", "is_stale, cost_change, cost_change_share"), "t||");
    EXPECT_EQ(sql("SELECT count(cost_change) FROM entrepot.compare_costs WHERE from_run = 3 AND to_run = 2"), "0");
    EXPECT_THAT(succeed({"compare", "--network", "net"}), HasSubstr("stale: made from older input"));
    EXPECT_THAT(succeed({"compare", "--network", "net", "--scenario", "dear"}), HasSubstr("no saving can be given"));
    const std::string page = first_screen({"--scenario", "dear", "--against", "base"});
    EXPECT_THAT(page, HasSubstr("<h1>Out of date: No saving can be given"));
    EXPECT_THAT(page, Not(HasSubstr("Saving a year")));
    plan({"--scenario", "dear"});
    EXPECT_EQ(summary_of("dear", "is_stale, cost_change > 0"), "f|t");
}

TEST_F(MarkedAnswers, InputThatWasRefusedMakesOnlyItsOwnPlansStale) {
    store(with_changes(two_towns(),
                       "dear,1,lanes,,cost_per_unit,multiply,1.1\nlate,1,lanes,,cost_per_unit,multiply,1.2"));
    plan({"--all-scenarios"});
    sql("UPDATE entrepot.demand SET mean_per_day = 2");
    EXPECT_EQ(entrepot({"run", "--network", "net", "--all-scenarios", "--max-change", "0.3"}).exit_code, 4);
    plan({"--scenario", "late"});
    EXPECT_EQ(sql("SELECT scenario, is_stale, round(cost_change) FROM entrepot.scenario_summary ORDER BY 1"),
              "base|f|0\ndear|f|876\nlate|t|");
    EXPECT_THAT(succeed({"compare", "--network", "net"}), HasSubstr("input that --max-change refused"));
    EXPECT_THAT(succeed({"compare", "--network", "net", "--scenario", "dear"}),
                testing::AllOf(HasSubstr("up by 876"), HasSubstr("Run 2 still stands"), Not(HasSubstr("stale"))));
    EXPECT_THAT(first_screen({"--scenario", "late", "--against", "base"}),
                testing::AllOf(HasSubstr("No saving can be given"), HasSubstr("refused in run 4 of the base")));
    plan();
    EXPECT_EQ(sql("SELECT scenario, is_stale, cost_change > 0 FROM entrepot.scenario_summary ORDER BY 1"),
              "base|f|f\ndear|t|\nlate|f|t");
}

TEST_F(MarkedAnswers, AScenarioThatHidesTheChangeOrHasItsOwnWindowIsNotStale) {
    store(with_changes(two_towns(),
                       "flat,1,lanes,,cost_per_unit,set,2\nshort,1,settings,setting=orders_window_days,value,set,2"));
    sql("DELETE FROM entrepot.demand WHERE customer = 'C1';"
        "INSERT INTO entrepot.orders SELECT 'net', 'C1', 'F', date '2026-01-01' + d, d FROM generate_series(1, 40) d");
    plan({"--all-scenarios"});
    sql("UPDATE entrepot.lanes SET cost_per_unit = 3");
    plan({"--all-scenarios", "--if-changed"});
    EXPECT_EQ(sql("SELECT scenario, run_id, is_stale FROM entrepot.scenario_summary ORDER BY 1"),
              "base|4|f\nflat|2|f\nshort|6|f");
}

TEST_F(MarkedAnswers, AScenarioWhoseNewestRunHasNoPlanIsListedAsSuch) {
    store(with_changes(two_towns(), "lose,1,sites,site=W1,status,set,closed"));
    plan({"--all-scenarios"});
    sql("UPDATE entrepot.sites SET capacity_per_year = 10 WHERE site = 'W2'");
    EXPECT_EQ(entrepot({"run", "--network", "net", "--all-scenarios"}).exit_code, 3);
    EXPECT_EQ(summary_of("lose", "total_cost, cost_change, latest_status"), "||infeasible");
    EXPECT_THAT(succeed({"compare", "--network", "net"}),
                testing::ContainsRegex("has no plan\n.*\n +lose +4 +infeasible"));
    EXPECT_THAT(first_screen({"--scenario", "lose"}), HasSubstr("run 4 ended as infeasible"));
}

TEST_F(MarkedAnswers, PlansWithinEachOthersGapsAreNotRanked) {
    store(two_towns());
    succeed({"sweep", "--network", "net", "--vary", "freight", "--values", "0.99,1.01,2"});
    plan();
    const std::string cheapest =
        "SELECT string_agg(value::text, ' ' ORDER BY value) FROM entrepot.sweep_curves WHERE may_be_cheapest";
    EXPECT_EQ(sql(cheapest), "0.99");
    sql("UPDATE entrepot.runs SET lower_bound = 0.95 * total_cost, gap = 0.05");
    EXPECT_EQ(sql(cheapest), "0.99 1.01");
    EXPECT_EQ(summary_of("freight=0.99", "is_proven, note"), "f|cannot be told from the base");
    EXPECT_THAT(succeed({"compare", "--run", "1", "--against-run", "4"}), HasSubstr("either may be the cheaper"));
    EXPECT_THAT(first_screen({"--against-run", "1"}), HasSubstr("at a cost that cannot be told from"));
}

TEST_F(MarkedAnswers, ServiceStandsBesideTheSaving) {
    store(with(
        two_towns(),
        {{"lanes", "origin,destination,mode,cost_per_unit,transit_days\nW1,C1,van,1,2\nW1,C2,van,1,5\nW2,C2,van,1,1"},
         {"baseline", "site,customer\nW1,C1\nW2,C2"}}));
    const std::string words =
        "Delivery within 1 day goes from 50.0% of demand to 0.0%, and the longest delivery goes from 2 days to 5 days.";
    EXPECT_THAT(plan(), HasSubstr(words));
    EXPECT_EQ(sql("SELECT within_days, alternative_share, plan_share FROM entrepot.current_service ORDER BY 1"),
              "1|0.5|0\n2|1|0.5\n5|1|1");
    EXPECT_THAT(first_screen(), HasSubstr("<span>Delivered within 1 day</span><b>0.0%</b><small>against 50.0% today"));
    EXPECT_THAT(first_screen(), HasSubstr(words));
}

TEST(DeliveryShares, ADirectDeliveryWaitsForItsSourceAndWhatIsUnservedIsLate) {
    const model::Network network =
        network_of(input_of(with(two_towns(), {{"sites", "site,kind\nP,plant\nC1,customer\nC2,customer"},
                                               {"sources", "site,item,lead_days\nP,F,3"},
                                               {"lanes", "origin,destination,mode,transit_days\nP,C1,van,1.5"}})));
    const model::Flow flow{network.find_site("P").value(), network.find_site("C1").value(), model::ModeId(0),
                           model::ItemId(0), 3650};
    EXPECT_THAT(model::delivery_shares(model::Horizon(network), {{.flows = {flow}}}),
                testing::ElementsAre(testing::Pair(5, 0.5)));
}

TEST_F(MarkedAnswers, ABaselineThatUsesALostSiteSaysSo) {
    store(with(with_changes(two_towns(), "lose,1,sites,site=W1,status,set,closed"), {{"baseline", "site\nW1"}}));
    EXPECT_THAT(plan({"--scenario", "lose"}), HasSubstr("It goes on using W1, which this input has closed"));
    EXPECT_THAT(first_screen({"--scenario", "lose"}), HasSubstr("against today as if it still had W1</h1>"));
}

TEST_F(MarkedAnswers, ASweepMarksAWarehouseThatShipsNothing) {
    store(
        with(two_towns(), {{"lanes", "origin,destination,mode,cost_per_unit\nW1,C1,van,1\nW1,C2,van,1\nW2,C2,van,9"}}));
    EXPECT_THAT(succeed({"sweep", "--network", "net", "--vary", "warehouses", "--values", "1,2"}),
                HasSubstr("1 of the warehouses shipping nothing"));
    EXPECT_EQ(sql("SELECT open_warehouses, idle_warehouses FROM entrepot.sweep_curves ORDER BY value"), "1|0\n2|1");
    EXPECT_THAT(first_screen({"--scenario", "warehouses=2"}), HasSubstr("Open, and shipping nothing: W2."));
}

// W2 saves 365 a year in freight, and costs 15,000 in stock that is on the way.
TEST_F(MarkedAnswers, TheSequentialPlanCountsStockInTransit) {
    store(with(two_towns(),
               {{"demand", "customer,product,mean_per_day\nC1,F,10"},
                {"lanes", "origin,destination,mode,cost_per_unit,transit_days\nW1,C1,van,1,0\nW2,C1,ship,0.9,60"}}));
    plan({"--sequential"});
    EXPECT_EQ(sql("SELECT saving_per_year FROM entrepot.current_savings"), "0");
}

TEST(UnavoidableCost, IsEachUnitAtItsCheapestSourceOrUnserved) {
    const Tables tables =
        with(two_towns(), {{"sites",
                            "site,kind,status\nS,supplier\nT,supplier,closed\nP,plant\nW1,warehouse\nW2,warehouse\nC1,"
                            "customer\nC2,customer"},
                           {"items", "item,kind\nF,product\nR,material"},
                           {"bom", "product,material,quantity\nF,R,2"},
                           {"sources", "site,item,unit_cost\nS,R,3\nT,R,1\nS,F,11\nP,F,4"},
                           {"demand", "customer,product,mean_per_day,unserved_cost_per_unit\nC1,F,1\nC2,F,2,7"}});
    EXPECT_DOUBLE_EQ(model::unavoidable_cost(network_of(input_of(tables))), 365 * (4 + 2 * 3) + 730 * 7);
}

TEST(GapInMoney, MakesAPlanOptimalAndKeepsTheLastOneWithinIt) {
    const etl::RunOptions options{.gap = 0, .gap_money = 100};
    EXPECT_TRUE(etl::is_optimal(1e6, 1e6 - 100, options));
    EXPECT_FALSE(etl::is_optimal(1e6, 1e6 - 101, options));
    EXPECT_TRUE(etl::keeps_last_plan(1e6, 1e6 - 50, 1e6 - 90, options));
    EXPECT_FALSE(etl::keeps_last_plan(1e6, 1e6 - 50, 1e6 - 120, options));
}

TEST_F(MarkedAnswers, TheGapIsAskedForAndStoredInMoney) {
    store(four_echelons());
    succeed({"run", "--network", "net", "--gap-money", "5000"});
    EXPECT_EQ(
        sql("SELECT status, target_gap, target_gap_money, gap_money <= 5000, unavoidable_cost > 0 FROM entrepot.runs"),
        "optimal|0|5000|t|t");
    sql("UPDATE entrepot.runs SET total_cost = 1000, lower_bound = 990, gap = 0.01, unavoidable_cost = 960");
    EXPECT_EQ(sql("SELECT gap_money, gap_of_avoidable FROM entrepot.current_runs"), "10|0.25");
    EXPECT_THAT(first_screen(), HasSubstr("That is 25% of the 40 that choices can change."));
    EXPECT_EQ(entrepot({"run", "--network", "net", "--gap-money", "-1"}).exit_code, 2);
}

}  // namespace
}  // namespace entrepot::planning_tests
