#include "etl/alternatives/alternative.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "etl/alternatives/cost_alternatives.hpp"
#include "model/network/limits.hpp"
#include "tests/etl/networks.hpp"

namespace entrepot::planning_tests {
namespace {

using Alternative = etl::HorizonAlternative;
using etl::SolveBudget;
using testing::ElementsAre;
using testing::HasSubstr;

Tables with_baseline(const Tables& tables, const std::string& rows) {
    return with(tables, {{"baseline", "site,customer,product,mode,size,share\n" + rows}});
}

Alternative baseline_of(const Tables& tables, const std::string& rows, const solver::Options& options = {.gap = 1e-9}) {
    const model::Input input = input_of(with_baseline(tables, rows));
    const model::Horizon horizon(network_of(input));
    return cost_baseline(horizon, etl::read_baseline(input["baseline"], horizon), SolveBudget(options));
}

std::vector<std::string> rules_broken(const Alternative& alternative) {
    std::vector<std::string> rules;
    for (const model::Violation& violation : alternative.evaluation.violations)
        rules.push_back(violation.rule + " " + violation.subject);
    return rules;
}

/// two_towns with a plant behind each warehouse. P1 is the cheaper, and can make 7,000 of the 7,300 units.
Tables towns_with_plants() {
    Tables tables = two_towns();
    tables["sites"] += "\nP1,plant,100\nP2,plant,200";
    tables["sources"] = "site,item,unit_cost,capacity_per_year\nP1,F,1,7000\nP2,F,2";
    tables["lanes"] += "\nP1,W1,truck\nP2,W1,truck\nP2,W2,truck";
    return tables;
}

TEST(Baseline, KeepsTodaysAssignmentsHoweverPoor) {
    const Alternative crossed = baseline_of(two_towns(), "W1,C2\nW2,C1");
    EXPECT_NEAR(crossed.cost.value_or(0), 2000 + 3650 * 2.9 + 2 * town_stock_cost(1), 1e-6);
    EXPECT_THAT(rules_broken(crossed), ElementsAre());
    EXPECT_EQ(crossed.note, "");
}

TEST(Baseline, WithSitesAloneGetsTheBestAssignmentsAndPaysForEverySite) {
    const Alternative sites = baseline_of(two_towns(), "W1\nW2");
    EXPECT_NEAR(sites.cost.value_or(0), 1000 + 9760 + town_stock_cost(2), 1e-6);
    EXPECT_THAT(sites.note, HasSubstr("2 of 2 demands"));
}

TEST(Baseline, PoolsAssignedAndUnassignedDemand) {
    EXPECT_NEAR(baseline_of(two_towns(), "W2,C1\nW1").cost.value_or(0), 1000 + 10125 + town_stock_cost(2), 1e-6);
}

TEST(Baseline, ARowForAProductGoesBeforeTheCustomersRow) {
    EXPECT_NEAR(baseline_of(two_towns(), "W2,C1\nW1,C1,F\nW2,C2").cost.value_or(0), 9300 + 2 * town_stock_cost(1),
                1e-6);
}

TEST(Baseline, TakesTheCheapestModeThatIsInTimeUnlessOneIsNamed) {
    const Tables tables =
        with(two_towns(), {{"sites", "site,kind,max_delivery_days\nW1,warehouse\nC1,customer,1\nC2,customer"},
                           {"lanes",
                            "origin,destination,mode,cost_per_unit,transit_days\nW1,C1,air,3\nW1,C1,van,1,2\nW1,C2,air,"
                            "3\nW1,C2,van,1,2"}});
    EXPECT_EQ(baseline_of(tables, "W1,C1\nW1,C2").evaluation.costs[model::Component::transport], 3650 * 4);
    const Alternative slow = baseline_of(tables, "W1,C1,,van\nW1,C2");
    EXPECT_EQ(slow.evaluation.costs[model::Component::transport], 3650 * 2);
    EXPECT_THAT(rules_broken(slow), ElementsAre("delivery_days C1 F"));
}

TEST(Baseline, IsCostedWhateverRulesItBreaks) {
    const Tables tables = with(
        two_towns(), {{"sites",
                       "site,kind,fixed_cost_per_year,status,capacity_per_year,storage_m3\n"
                       "W1,warehouse,1000,closed,3000\nW2,warehouse,1000,,,1\nC1,customer\nC2,customer"},
                      {"items", "item,kind,unit_value,order_cost,service_level,volume_m3\nF,product,100,50,0.95,1"},
                      {"stocking", "warehouse,product,allowed\nW1,F,false"},
                      {"settings", "setting,value\nlead_days,4\nmax_warehouses,1"}});
    const Alternative today = baseline_of(tables, "W1,C1\nW2,C2");
    EXPECT_NEAR(today.cost.value_or(0), 9300 + 2 * town_stock_cost(1), 1e-6);
    EXPECT_THAT(rules_broken(today),
                testing::UnorderedElementsAre("site_status W1", "site_capacity W1", "storage W2",
                                              "stocking_allowed W1 F", "site_count max_warehouses"));
}

TEST(Baseline, ChoosesPlantsIfItNamesNone) {
    const Alternative today = baseline_of(towns_with_plants(), "W1,C1\nW1,C2");
    const double at_capacity = 9760 + town_stock_cost(2) + 300 + 7000 + 2 * 300;
    EXPECT_LE(today.cost.value_or(0), at_capacity + 1e-4);
    // To close so small a gap, P1 may pass its capacity by the rules' tolerance, which saves 1 a unit.
    EXPECT_GE(today.cost.value_or(0), at_capacity - 7000 * model::rule_tolerance - 1e-4);
    EXPECT_THAT(rules_broken(today), ElementsAre());
}

TEST(Baseline, OverloadsItsOwnPlantBeforeUsingAnother) {
    const Alternative today = baseline_of(towns_with_plants(), "W1,C1\nW1,C2\nP1");
    EXPECT_NEAR(today.cost.value_or(0), 9760 + town_stock_cost(2) + 100 + 7300, 1e-4);
    EXPECT_THAT(rules_broken(today), ElementsAre("source_capacity P1 F"));
}

TEST(Baseline, UsesAnotherSiteOnlyIfItMustAndSaysSo) {
    EXPECT_THAT(rules_broken(baseline_of(towns_with_plants(), "W1,C1\nW2,C2\nP1")), ElementsAre("other_sites P2"));
}

TEST(Baseline, ADeliveryWithNoLaneIsReportedAndCostedFromElsewhere) {
    const Tables tables =
        with(two_towns(), {{"lanes", "origin,destination,mode,cost_per_unit\nW1,C1,van,1\nW2,C2,van,1"}});
    const Alternative today = baseline_of(tables, "W1,C1\nW1,C2\nW2");
    EXPECT_NEAR(today.cost.value_or(0), 9300 + 2 * town_stock_cost(1), 1e-6);
    EXPECT_THAT(rules_broken(today), ElementsAre("flow C2 F"));
}

/// hub_and_spoke in which P can also feed W, and H can also serve A.
Tables with_short_cuts() {
    Tables tables = hub_and_spoke();
    tables["lanes"] += "\nP,W,van,1,0\nH,A,van,3,0";
    return tables;
}

TEST(Baseline, KeepsTodaysHubsSizesAndDirectDeliveries) {
    const Alternative today = baseline_of(with_short_cuts(), "H,W\nH,B\nW,A,,,large\nP,C");
    EXPECT_NEAR(today.cost.value_or(0), hub_and_spoke_cost, 1e-6);
    EXPECT_THAT(rules_broken(today), ElementsAre());
    const Alternative from_plant = baseline_of(with_short_cuts(), "P,W\nH,B\nW,A,,,large\nP,C");
    EXPECT_NEAR(from_plant.cost.value_or(0), 9690 - 1600 + (80 + 60) * z_95, 1e-6);
}

TEST(Baseline, TakesNoExtensionForTodaysSizeAndSaysWhenItAssumesHubs) {
    const Alternative today = baseline_of(hub_and_spoke(), "H,B\nW,A\nP,C");
    EXPECT_NEAR(today.cost.value_or(0), hub_and_spoke_cost - 200 - 200, 1e-6);
    EXPECT_THAT(rules_broken(today), ElementsAre("site_capacity W"));
    EXPECT_THAT(today.note, HasSubstr("best hubs"));
}

TEST(Baseline, UsesAnotherFeederOnlyIfItMustAndSaysSo) {
    EXPECT_THAT(rules_broken(baseline_of(hub_and_spoke(), "P,H\nH,B\nW,A,,,large\nP,C")),
                ElementsAre("other_lanes H W"));
}

TEST(Baseline, SharesADemandAndLeavesTheRestUnserved) {
    Tables tables = with_short_cuts();
    tables["settings"] += "\ncustomer_sourcing,split";
    const Alternative today = baseline_of(tables, "H,W\nH,B\nW,A,,,small,0.4\nH,A\nP,C\nH,D,,,,0.25");
    EXPECT_THAT(rules_broken(today), ElementsAre());
    EXPECT_NEAR(today.evaluation.costs[model::Component::transport], 1525 + 400 + 400 + 1800 + 500 + 400 + 225, 1e-6);
    EXPECT_NEAR(today.evaluation.costs[model::Component::unserved], 225, 1e-9);
    EXPECT_NEAR(today.evaluation.costs[model::Component::safety_stock], 10 * z_95 * (10 + std::sqrt(3.6)), 1e-6);
}

TEST(Baseline, IsCostedWhenItMissesMinimumsCoverageAndTheCo2Limit) {
    Tables tables = with(hub_and_spoke(), {{"coverage", "within_days,share\n1,0.9"},
                                           {"site_sizes", "site,size,min_per_year\nW,only,1500"}});
    tables["settings"] += "\nmax_co2_tonnes,1";
    const Alternative today = baseline_of(tables, "H,B\nW,A\nP,C");
    EXPECT_THAT(rules_broken(today),
                testing::UnorderedElementsAre("coverage 1", "site_minimum W", "co2 max_co2_tonnes"));
}

TEST(Baseline, ServesWhatItLeavesUnsaidSoAsToMeetCoverage) {
    // C's direct delivery is late, so the target needs D too.
    const Alternative today =
        baseline_of(with(hub_and_spoke(), {{"coverage", "within_days,share\n1,0.88"}}), "H,B\nW,A,,,large\nP,C");
    EXPECT_THAT(rules_broken(today), ElementsAre());
    EXPECT_NEAR(today.cost.value_or(0), hub_and_spoke_cost + 100 * (1.2 + 1 + 0.5 + 9 - 3), 1e-6);
}

TEST(Baseline, EasesOnlyTheTargetThatItCannotMeet) {
    Tables tables = with(hub_and_spoke(), {{"coverage", "within_days,share\n1,0.88"}});
    tables["settings"] += "\nmax_co2_tonnes,1";
    EXPECT_THAT(rules_broken(baseline_of(tables, "H,B\nW,A,,,large\nP,C")), ElementsAre("co2 max_co2_tonnes"));
}

TEST(Baseline, NamesTheRowThatMakesNoSense) {
    const std::vector<std::pair<std::string, std::string>> cases{{"W,,,,huge", "is not one of this site's sizes"},
                                                                 {"W,,,,small\nW,A,,,large", "another size"},

                                                                 {"H,W,F\nW", "must be blank"},
                                                                 {"W,W", "cannot feed itself"},
                                                                 {"W,A,,,,0.7\nOLD,A,,,,0.7", "more than 1"},
                                                                 {"W,A,,,,0.7", "less than 1"},
                                                                 {"W,,,,,0.5", "is needed with"}};
    for (const auto& [rows, words] : cases) EXPECT_THAT(baseline_of(hub_and_spoke(), rows).note, HasSubstr(words));
}

std::vector<model::Problem> warnings_about(const Tables& tables, const std::string& rows) {
    const model::Input input = input_of(with_baseline(tables, rows));
    return etl::check_baseline(input, model::Horizon(network_of(input)));
}

TEST(Baseline, DoubtsAnOpeningCostOnTodaysSize) {
    EXPECT_TRUE(warnings_about(hub_and_spoke(), "W,A,,,small").empty());
    EXPECT_TRUE(warnings_about(hub_and_spoke(), "W,A").empty());
    const auto named = warnings_about(hub_and_spoke(), "W,A,,,large");
    ASSERT_EQ(model::count_doubts(named), 1U);
    EXPECT_THAT(model::describe(named[0]), HasSubstr("site_sizes [site=W, size=large] opening_cost = \"1000\""));
    const auto unnamed =
        warnings_about(with(hub_and_spoke(), {{"site_sizes", "site,size,opening_cost\nW,a,5\nW,b,9"}}), "W,A");
    ASSERT_EQ(model::count_doubts(unnamed), 1U);
    EXPECT_THAT(unnamed[0].message, HasSubstr("every size of W"));
}

TEST(Baseline, AFaultThatVoidsItIsADoubt) {
    for (const char* rows : {"W,,,,Small", "W,W", "W,A,,barge", "W,A,,,,0.7"})
        EXPECT_EQ(model::count_doubts(warnings_about(hub_and_spoke(), rows)), 1U) << rows;
}

TEST(Baseline, AWarehouseThatIsFedIsOpen) {
    const std::string rows = "H,W\nH,A\nH,B\nP,C";
    const Alternative fed = baseline_of(with_short_cuts(), rows);
    const Alternative listed = baseline_of(with_short_cuts(), rows + "\nW");
    EXPECT_EQ(fed.given_sites, listed.given_sites);
    EXPECT_NEAR(fed.cost.value_or(0), listed.cost.value_or(-1), 1e-6);
}

TEST(Baseline, DoubtsTheOpeningCostOfAWarehouseThatIsOnlyFed) {
    const Tables tables = with(hub_and_spoke(), {{"site_sizes", "site,size,opening_cost\nW,a,5"}});
    const auto fed = warnings_about(tables, "H,W");
    ASSERT_EQ(model::count_doubts(fed), 1U);
    EXPECT_THAT(fed[0].message, HasSubstr("Add a row that has it as the site"));
}

TEST(Baseline, SaysWhyWhenThereIsNoTimeForIt) {
    const std::atomic<bool> stop = true;
    for (const solver::Options& options : {solver::Options{.time_limit_seconds = 0}, solver::Options{.stop = &stop}}) {
        const Alternative today = baseline_of(two_towns(), "W1", options);
        EXPECT_FALSE(today.cost);
        EXPECT_THAT(today.note, testing::StartsWith("Not costed"));
    }
}

TEST(Alternatives, TakeTheirTimeOutOfTheRunsLimit) {
    const model::Input with_today = input_of(with_baseline(two_towns(), "W1"));
    const auto seconds_for_alternatives = [](const model::Input& input, const etl::AlternativeOptions& options) {
        return etl::seconds_for_alternatives(input, model::Horizon(network_of(input)), options);
    };
    EXPECT_EQ(seconds_for_alternatives(input_of(two_towns()), {.time_limit_seconds = 100}), 0);
    EXPECT_EQ(seconds_for_alternatives(with_today, {.time_limit_seconds = 100}), 10);
    EXPECT_EQ(seconds_for_alternatives(with_today, {.time_limit_seconds = 100, .sequential = true}), 50);
    EXPECT_EQ(seconds_for_alternatives(with_today, {.time_limit_seconds = model::unlimited, .sequential = true}), 0);
}

TEST(Alternatives, GetTheirTimeOnlyOnceTheSearchHasAPlan) {
    const model::Horizon horizon(network_of(input_of(four_echelons())));
    const solver::HorizonOutcome search = etl::solve_before_alternatives(horizon, {.gap = 0}, {}, 0);
    EXPECT_TRUE(search.plan);
    EXPECT_NE(search.stop, solver::StopReason::interrupted);
}

TEST(Alternatives, ASearchThatWasCutShortTakesACheaperAlternativeIfThatKeepsTheRules) {
    const auto cost_after = [](const Tables& tables, solver::StopReason stop) {
        const model::Input input = input_of(with_baseline(tables, "W1,C1\nW1,C2"));
        solver::HorizonOutcome search;
        search.stop = stop;
        search.cost = 20000;
        auto alternatives = etl::cost_alternatives(input, model::Horizon(network_of(input)), search, {}, {});
        take_cheaper_plan(search, alternatives);
        EXPECT_EQ(search.plan.has_value(), search.cost < 20000);
        return search.cost;
    };
    EXPECT_NEAR(cost_after(two_towns(), solver::StopReason::time_limit), 9760 + town_stock_cost(2), 1e-6);
    EXPECT_EQ(cost_after(two_towns(), solver::StopReason::gap_reached), 20000);
    EXPECT_EQ(cost_after(with(two_towns(), {{"settings", "setting,value\nmin_warehouses,2"}}),
                         solver::StopReason::time_limit),
              20000);
}

using SavingsRun = PlannedNetwork;

TEST_F(SavingsRun, ShowsTheSavingAgainstTheBaseline) {
    store(with_baseline(two_towns(), "W1,C2\nW2,C1"));
    EXPECT_THAT(plan(), HasSubstr("The baseline costs 19,448.95 a year. This plan saves 4,835.40 (24.9%)."));
    const double saving = 12585 + 2 * town_stock_cost(1) - 9760 - town_stock_cost(2);
    EXPECT_NEAR(number("SELECT saving_per_year FROM entrepot.current_savings"), saving, 1e-6);
    EXPECT_NEAR(number("SELECT sum(saving_per_year) FROM entrepot.current_component_savings"), saving, 1e-6);
    EXPECT_EQ(sql("SELECT site, change FROM entrepot.current_site_changes"), "W2|closed");
    EXPECT_EQ(sql("SELECT customer FROM entrepot.current_cost_to_serve WHERE baseline_warehouse <> warehouse"), "C1");
    EXPECT_THAT(succeed({"show", "savings", "--network", "net"}), HasSubstr("closed  warehouse  W2"));
}

TEST_F(SavingsRun, SitesThatTheBaselineLeavesUnsaidAreNotCalledOpenedOrClosed) {
    store(with_baseline(towns_with_plants(), "W2,C1\nW2,C2"));
    plan();
    EXPECT_EQ(sql("SELECT site, is_assumed FROM entrepot.alternative_sites ORDER BY 1"), "P2|t\nW2|f");
    EXPECT_EQ(sql("SELECT site, change FROM entrepot.current_site_changes ORDER BY 1"), "W1|opened\nW2|closed");
}

TEST_F(SavingsRun, ABaselineThatIsCheaperByBreakingRulesIsSaidToBe) {
    store(with_baseline(with(two_towns(), {{"stocking", "warehouse,product,allowed\nW1,F,false"}}), "W1,C1\nW1,C2"));
    EXPECT_THAT(plan(), HasSubstr("breaks 1 rule. This plan saves nothing: it costs 365.00 more"));
    EXPECT_EQ(sql("SELECT rule, subject FROM entrepot.current_violations"), "stocking_allowed|W1 F");
}

TEST_F(SavingsRun, AFaultyBaselineCostsAWarningAndNotThePlan) {
    for (const char* rows : {"W1,C1\nW2,C1", "W1,C1,,barge", "W1,,F"}) {
        store(with_baseline(two_towns(), rows));
        const support::Finished run = entrepot({"run", "--network", "net"});
        EXPECT_EQ(run.exit_code, 0) << run;
        EXPECT_THAT(run.errors, HasSubstr("so the baseline is not costed"));
        EXPECT_EQ(sql("SELECT alternative_cost IS NULL, note LIKE 'Not costed%' FROM entrepot.current_savings"), "t|t");
    }
}

TEST_F(SavingsRun, PlanningJointlySavesByPoolingStock) {
    store(two_towns());
    plan({"--sequential"});
    EXPECT_NEAR(number("SELECT alternative_cost FROM entrepot.current_savings"), 9300 + 2 * town_stock_cost(1), 1e-6);
    EXPECT_NEAR(number("SELECT plan_cost FROM entrepot.current_savings"), 9760 + town_stock_cost(2), 1e-6);
}

TEST_F(SavingsRun, SaysSoWhenPlanningJointlySavesNothing) {
    store(with(two_towns(), {{"settings", "setting,value\nmax_warehouses,1"}}));
    EXPECT_THAT(plan({"--sequential"}), HasSubstr("Planning jointly saves nothing."));
    EXPECT_EQ(sql("SELECT alternative, saving_per_year FROM entrepot.current_savings"), "sequential|0");
}

TEST_F(SavingsRun, AWideGapDoesNotSwellTheBaseline) {
    succeed({"import", support::source_path("examples/europe"), "--network", "net"});
    const auto cost_at = [&](const char* gap) {
        succeed({"run", "--network", "net", "--gap", gap});
        return number("SELECT alternative_cost FROM entrepot.current_savings");
    };
    const double exact = cost_at("1e-4");
    EXPECT_NEAR(cost_at("0.2"), exact, 1e-6 * exact);
}

TEST_F(SavingsRun, ThePlanAsItsOwnBaselineSavesNothing) {
    store(four_echelons());
    plan();
    sql("INSERT INTO entrepot.baseline SELECT network, warehouse, customer, product, mode FROM "
        "entrepot.current_cost_to_serve "
        "UNION ALL SELECT network, site, NULL, NULL, NULL FROM entrepot.current_sites WHERE is_open");
    plan({"--sequential"});
    EXPECT_NEAR(number("SELECT saving_share FROM entrepot.current_savings WHERE alternative = 'baseline'"), 0, 1e-8);
    EXPECT_GE(number("SELECT saving_share FROM entrepot.current_savings WHERE alternative = 'sequential'"), -1e-8);
    EXPECT_EQ(sql("SELECT count(*) FROM entrepot.current_violations"), "0");
}

}  // namespace
}  // namespace entrepot::planning_tests
