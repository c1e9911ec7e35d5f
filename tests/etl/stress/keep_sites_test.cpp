#include <gmock/gmock.h>

#include "tests/etl/networks.hpp"

namespace entrepot::planning_tests {
namespace {

using testing::AllOf;
using testing::HasSubstr;

/// Run 1 opens W1 alone. In the scenario dear, W2 alone is cheaper.
class KeptSites : public PlannedNetwork {
protected:
    void SetUp() override {
        store(with(
            with_changes(two_towns(),
                         "dear,1,lanes,origin=W1,cost_per_unit,multiply,2\nshut,1,sites,site=W1,status,set,closed\n"
                         "small,1,sites,site=W1,capacity_per_year,set,4000\nboth,1,sites,site=W2,status,set,open\n"
                         "two,1,settings,setting=min_warehouses,value,set,2"),
            {{"baseline", "site,customer\nW2,C1\nW2,C2"}}));
        plan();
    }

    support::Finished keeping(const std::string& run, const std::string& scenario) {
        return entrepot({"run", "--network", "net", "--scenario", scenario, "--keep-sites", run, "--gap", "1e-9"});
    }

    std::string newest(const std::string& columns) {
        return sql("SELECT " + columns +
                   ", (SELECT string_agg(site, ' ' ORDER BY site) FROM entrepot.plan_sites s WHERE s.run_id = r.run_id "
                   "AND is_open) FROM entrepot.runs r ORDER BY run_id DESC LIMIT 1");
    }
};

TEST_F(KeptSites, NeitherACheaperBaselineNorTheLastPlanTakesTheirPlace) {
    plan({"--scenario", "dear"});
    const support::Finished kept = keeping("1", "dear");
    EXPECT_THAT(kept.output, AllOf(HasSubstr("No plan on those sites can cost less"),
                                   HasSubstr("more, on the sites that it must keep")));
    EXPECT_EQ(newest("status, kept_sites_run_id"), "optimal|1|W1");
    EXPECT_NEAR(number("SELECT lower_bound FROM entrepot.runs WHERE run_id = 3"), 18520 + town_stock_cost(2), 1e-3);
    EXPECT_EQ(sql("SELECT note FROM entrepot.scenario_summary WHERE scenario = 'dear'"), "on the sites of run 1");
    EXPECT_THAT(succeed({"compare", "--run", "3"}), HasSubstr("scenario dear, on the sites of run 1"));
    succeed({"export", "--run", "3", "--to", "out"});
    EXPECT_THAT(support::read_file(folder / "out/report.html"), HasSubstr("The sites are kept from run 1"));
}

TEST_F(KeptSites, CountAsInputForIfChangedAndAreReplayedAfterTheirRunIsGone) {
    plan({"--scenario", "dear"});
    const std::vector<std::string> flags{"--scenario", "dear", "--if-changed", "--keep-sites", "1"};
    EXPECT_THAT(plan(flags), testing::StartsWith("Run 3 "));
    EXPECT_THAT(plan(flags), testing::StartsWith("Skipped"));
    plan();
    succeed({"prune", "--keep", "0"});
    EXPECT_EQ(sql("SELECT count(*) FROM entrepot.runs WHERE run_id = 1"), "1");
    sql("DELETE FROM entrepot.runs WHERE run_id = 1");
    succeed({"run", "--replay", "3"});
    EXPECT_EQ(newest("kept_sites_run_id"), "1|W1");
    plan({"--scenario", "dear", "--if-changed"});
    EXPECT_EQ(newest("kept_sites_run_id"), "|W2");
}

TEST_F(KeptSites, GiveWayToAStatusAndSaySo) {
    EXPECT_THAT(keeping("1", "both").errors, HasSubstr("the sites of run 1 are kept with the addition of it"));
    EXPECT_THAT(keeping("2", "shut").errors, HasSubstr("the sites of run 2 are kept without it"));
    EXPECT_EQ(newest("status"), "optimal|W2");
}

TEST_F(KeptSites, OfAnotherNetworkAreDoubted) {
    sql("UPDATE entrepot.runs SET network = 'other'");
    EXPECT_THAT(keeping("1", "base").errors, HasSubstr("--keep-sites 1 is a run of network \"other\""));
    EXPECT_EQ(entrepot({"run", "--network", "net", "--keep-sites", "1", "--strict"}).exit_code, 2);
}

TEST_F(KeptSites, SayWhyTheyCannotServe) {
    const support::Finished small = keeping("1", "small");
    EXPECT_EQ(small.exit_code, 3);
    EXPECT_THAT(small.errors,
                AllOf(HasSubstr("about 50% of demand"), HasSubstr("entrepot stress"), HasSubstr("capacity")));
    EXPECT_THAT(sql("SELECT message FROM entrepot.runs WHERE run_id = 2"), HasSubstr("about 50% of demand"));
    EXPECT_THAT(keeping("1", "two").errors, HasSubstr("on the kept sites, 1 warehouses are open, and at least 2"));
    EXPECT_THAT(keeping("2", "base").errors, HasSubstr("run 2 has no sites to keep: its status is infeasible"));
    EXPECT_THAT(keeping("99", "base").errors, HasSubstr("there is no run 99"));
    sql("DELETE FROM entrepot.sites WHERE site = 'W1'; DELETE FROM entrepot.lanes WHERE origin = 'W1'");
    const support::Finished gone = keeping("1", "base");
    EXPECT_EQ(gone.exit_code, 2);
    EXPECT_THAT(gone.errors, HasSubstr("is no longer listed, even as closed, so the sites of run 1 cannot be kept"));
}

TEST_F(KeptSites, NameACandidateThatIsNeededTooWithoutBlamingItsStatus) {
    sql("DELETE FROM entrepot.lanes WHERE origin = 'W1' AND destination = 'C2'");
    const std::string errors = keeping("1", "base").errors;
    EXPECT_THAT(errors, AllOf(HasSubstr("W2"), testing::Not(HasSubstr("make it a candidate"))));
}

using KeptSchedule = PlannedNetwork;

TEST_F(KeptSchedule, HoldsEachYearsSitesAndSizes) {
    store(with(with_changes(two_towns(),
                            "grown,1,demand,,mean_per_day,multiply,2\n"
                            "roomy,1,site_sizes,site=W1,capacity_per_year,set,20000"),
               {{"site_sizes",
                 "site,size,capacity_per_year,fixed_cost_per_year\nW1,small,7300\nW1,large,7301,2000\n"
                 "W2,only,7300"},
                {"periods", "period,year,scenario\nnow,2030\nlater,2032,grown"}}));
    plan();
    plan({"--scenario", "roomy", "--keep-sites", "1"});
    EXPECT_EQ(sql("SELECT year, site, size FROM entrepot.plan_site_years WHERE run_id = 2 AND is_open ORDER BY 1, 2"),
              "2030|W1|small\n2032|W1|small\n2032|W2|only");
    sql("UPDATE entrepot.periods SET year = year - 2029");
    EXPECT_THAT(entrepot({"run", "--network", "net", "--scenario", "roomy", "--keep-sites", "1"}).errors,
                HasSubstr("no year is one of those of run 1, which begin in 2030"));
}

}  // namespace
}  // namespace entrepot::planning_tests
