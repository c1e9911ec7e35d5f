#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "tests/etl/networks.hpp"

namespace entrepot::planning_tests {
namespace {

using testing::AllOf;
using testing::HasSubstr;

class StressTest : public PlannedNetwork {
protected:
    support::Finished stress(std::vector<std::string> flags = {}) {
        flags.insert(flags.begin(), {"stress", "--network", "net", "--gap", "1e-9"});
        return entrepot(flags);
    }

    double figure(const std::string& column, const std::string& name) {
        return number("SELECT " + column + " FROM entrepot.current_stress WHERE case_name = '" + name + "'");
    }

    std::string cases(const std::string& columns) {
        return sql("SELECT " + columns + " FROM entrepot.current_stress ORDER BY case_number");
    }

    static constexpr const char* dear = "dear,1,lanes,origin=W1,cost_per_unit,multiply,2";
};

TEST_F(StressTest, GivesEachCaseItsCostShortageAndRegretAndPublishesNothing) {
    store(with_changes(two_towns(), std::string(dear) + "\nsmall,1,sites,site=W1,capacity_per_year,set,4000"));
    plan();
    const support::Finished finished = stress({"--lose-each-site", "--jobs", "2"});
    EXPECT_EQ(finished.exit_code, 0) << finished;
    EXPECT_THAT(finished.output, HasSubstr("they serve all that they must in 2 of 4 cases"));
    EXPECT_EQ(cases("case_name, status, unserved_share, regret IS NULL, verdict"),
              "base|optimal|0|f|holds\ndear|optimal|0|f|holds\nsmall|optimal|0.5|t|falls short; other sites serve all\n"
              "lose W1|optimal|1|t|falls short; other sites serve all");
    EXPECT_NEAR(figure("least_regret", "dear"), 18520 - 10125, 1e-3);
    EXPECT_NEAR(figure("total_cost", "small"), 1000 + 3650 + town_stock_cost(1), 1e-6);
    EXPECT_NEAR(figure("total_cost", "lose W1"), 1000, 1e-9);
    EXPECT_EQ(sql("SELECT customer, units_per_year FROM entrepot.current_stress_unserved WHERE case_name = 'small'"),
              "C2|3650");
    EXPECT_EQ(sql("SELECT count(*) FROM entrepot.runs"), "1");

    const auto shown = nlohmann::json::parse(succeed({"show", "stress", "--network", "net", "--json"}))["stress"];
    EXPECT_EQ(shown["cases"][1]["afresh_changes"], "adds W2; drops W1");
    EXPECT_EQ(shown["unserved"].size(), 3U);
    succeed({"export", "--network", "net", "--to", "out"});
    EXPECT_THAT(support::read_file(folder / "out/stress_unserved.csv"), HasSubstr("small,1,3,,1,C2,F,3650"));
    EXPECT_THAT(support::read_file(folder / "out/report.html"), HasSubstr("in which 100% of demand goes short"));
}

TEST_F(StressTest, ALostSiteStillCountsAndAClosedOneBreaksTheCount) {
    Tables tables = with_changes(two_towns(), "shut,1,sites,site=W1,status,set,closed");
    tables["sites"] += "\nW3,warehouse,5000";
    tables["settings"] += "\nmin_warehouses,2";
    store(tables);
    plan();
    EXPECT_EQ(stress({"--lose-each-site"}).exit_code, 0);
    EXPECT_EQ(cases("case_name, rules_broken, regret IS NULL"), "base|0|f\nshut|1|t\nlose W1|0|f\nlose W2|0|f");
    EXPECT_NEAR(figure("total_cost", "shut"), 10125 + town_stock_cost(2), 1e-6);
    EXPECT_NEAR(figure("total_cost", "lose W1"), 11125 + town_stock_cost(2), 1e-6);
}

TEST_F(StressTest, WeighsThePeriodsAndComparesEqualShortages) {
    Tables tables = with_changes(two_towns(), "tight,1,sites,kind=warehouse,capacity_per_year,set,7300");
    tables["periods"] = "period,weight\nusual,3\npeak,1";
    tables["period_demand"] = "period,customer,product,mean_per_day,std_per_day\npeak,C2,F,30,5";
    store(tables);
    plan();
    EXPECT_EQ(stress().exit_code, 0);
    EXPECT_NEAR(figure("short_share", "tight"), 0.25 * 30 / (0.75 * 20 + 0.25 * 40), 1e-9);
    EXPECT_EQ(sql("SELECT period, customer FROM entrepot.current_stress_unserved"), "peak|C2");
    EXPECT_EQ(cases("verdict"), "holds\nfalls short; so does planning afresh");
}

TEST_F(StressTest, TellsTheDoubtsOfACaseThatTheBaseLacks) {
    Tables tables = with_changes(two_towns(), std::string(dear) + "\ngrowth,1,demand,,mean_per_day,multiply,1.2");
    tables["periods"] = "period,weight\nusual,3\npeak,1";
    tables["period_demand"] = "period,customer,product,mean_per_day,std_per_day\npeak,C2,F,30,5";
    tables["sites"] += "\nW3,warehouse,5000";  // it has no lanes, which is a doubt in every case
    store(tables);
    plan();
    EXPECT_THAT(stress().output, AllOf(HasSubstr("1 case is in doubt"), HasSubstr("no effect where period_demand")));
    EXPECT_EQ(cases("doubts, verdict"), "0|holds\n0|holds\n1|holds; in doubt: see its note");
}

TEST_F(StressTest, SaysWhatIsLeftUnservedAtAPriceAndWhoPaysForALostSite) {
    store(with_changes(two_towns(), "priced,1,demand,,unserved_cost_per_unit,set,100"));
    plan({"--scenario", "priced"});
    EXPECT_THAT(stress().errors, HasSubstr("--scenario from those that have one: priced"));
    EXPECT_THAT(stress({"--scenario", "priced", "--lose-each-site"}).output,
                AllOf(HasSubstr("than in the base or the tested plan: 100% of demand, in lose W1"),
                      HasSubstr("Only the tested sites go on paying for W1, whose fixed cost is 1000 a year")));
    EXPECT_EQ(cases("verdict"), "holds\nholds\nleaves 100.0% unserved at a price");
}

TEST_F(StressTest, HoldsTheBaseTooAgainstWhatTheTestedPlanServes) {
    store(with(with_changes(two_towns(), "slump,1,demand,,mean_per_day,multiply,0.5"),
               {{"sites",
                 "site,kind,fixed_cost_per_year,capacity_per_year\nW1,warehouse,1000,4000\nW2,warehouse,9000,4000\nC1,"
                 "customer\nC2,customer"}}));
    sql("UPDATE entrepot.demand SET unserved_cost_per_unit = 100");
    plan({"--scenario", "slump"});
    stress({"--scenario", "slump"});
    EXPECT_EQ(cases("case_name, verdict"), "base|leaves 50.0% unserved at a price\nslump|holds");
}

TEST_F(StressTest, IsStaleOnceTheScenarioTheInputOrTheSitesHaveChanged) {
    store(with_changes(two_towns(), dear));
    plan();
    stress();
    plan();
    EXPECT_EQ(cases("is_stale"), "f\nf");
    sql("UPDATE entrepot.scenario_changes SET value = '3'");
    EXPECT_EQ(cases("is_stale, why_stale"), "f|\nt|its scenario has changed");
    sql("UPDATE entrepot.demand SET mean_per_day = 11");
    plan();
    EXPECT_THAT(succeed({"show", "stress", "--network", "net"}), HasSubstr("stale: a later run has read other input"));
    sql("UPDATE entrepot.sites SET status = 'closed' WHERE site = 'W1'");
    plan();
    EXPECT_THAT(succeed({"show", "stress", "--network", "net"}), HasSubstr("stale: the current plan has other sites"));

    // Its batch must go with it, or resuming that would publish the cases as runs.
    succeed({"prune", "--keep", "1"});
    EXPECT_EQ(sql("SELECT count(*) FROM entrepot.batches"), "0");
}

TEST_F(StressTest, AnInvalidCaseFailsAloneAndAMissingOneIsResumed) {
    store(with_changes(two_towns(), std::string(dear) + "\nwrong,1,demand,,mean_per_day,set,-1"));
    EXPECT_EQ(stress().exit_code, 2);
    plan();
    const support::Finished finished = stress();
    EXPECT_EQ(finished.exit_code, 2);
    EXPECT_THAT(finished.errors, AllOf(HasSubstr("net, case wrong: "), HasSubstr("mean_per_day")));
    sql("DELETE FROM entrepot.stress_results WHERE case_number = 2");
    EXPECT_THAT(entrepot({"resume", "--batch", "1"}).errors, HasSubstr("1 case to run"));
    EXPECT_EQ(cases("status"), "optimal\noptimal\ninvalid");
}

}  // namespace
}  // namespace entrepot::planning_tests
