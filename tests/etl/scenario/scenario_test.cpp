#include "etl/scenario/scenario.hpp"

#include <gmock/gmock.h>

#include "etl/scenario/filter.hpp"
#include "tests/etl/networks.hpp"

namespace entrepot::planning_tests {
namespace {

using etl::apply_scenario;
using etl::parse_filter;
using testing::HasSubstr;

/// One column after scenario "s" of these changes to four_echelons, with commas between its cells.
std::string column_after(const std::string& changes, const std::string& table, const std::string& column) {
    model::Input input = input_of(with_changes(four_echelons(), changes));
    for (const model::Problem& problem : apply_scenario(input, "s")) ADD_FAILURE() << model::describe(problem);
    std::string cells;
    for (std::size_t row = 0; row < input[table].size(); ++row)
        (cells += row > 0 ? "," : "") += input[table].cell(row, column);
    return cells;
}

std::string problems_of(const std::string& changes, const std::string& scenario = "s") {
    model::Input input = input_of(with_changes(four_echelons(), changes));
    std::string text;
    for (const model::Problem& problem : apply_scenario(input, scenario)) {
        text +=
            (problem.severity == model::Severity::error ? "error: " : "warning: ") + model::describe(problem) + "\n";
    }
    return text;
}

TEST(Filter, IgnoresSpacesAndTheCaseOfColumnsButKeepsValues) {
    const auto conditions = parse_filter(" Kind = warehouse ;; name=\"A;\"\"b\"\" \"; site=x=1;mode=");
    ASSERT_EQ(conditions.size(), 4);
    EXPECT_EQ(conditions[0].column, "kind");
    EXPECT_EQ(conditions[0].value, "warehouse");
    EXPECT_EQ(conditions[1].value, "A;\"b\" ");
    EXPECT_EQ(conditions[2].value, "x=1");
    EXPECT_EQ(conditions[3].value, "");
}

TEST(Filter, RefusesWhatIsNotColumnEqualsValue) {
    for (const char* filter : {"W2", "=W2", "site=W2;open", "site=\"W2", "site=\"W\"2", "site=\""}) {
        EXPECT_THROW(static_cast<void>(parse_filter(filter)), etl::BadChange) << filter;
    }
}

TEST(Scenario, StepsApplyInNumericOrder) {
    EXPECT_EQ(column_after("s,10,bom,,quantity,multiply,3\ns,9,bom,,quantity,add,1\nother,1,bom,,quantity,set,0", "bom",
                           "quantity"),
              "15,6");
}

TEST(Scenario, ResultsAreWhatAPlannerWouldType) {
    EXPECT_EQ(column_after("s,1,items,item=F1,volume_m3,multiply,3", "items", "volume_m3"), "0.3,0.02,");
    EXPECT_EQ(
        column_after("s,1,items,item=F1,volume_m3,add,0.2\ns,2,items,item=F1,volume_m3,add,-0.3", "items", "volume_m3"),
        "0,0.02,");
}

TEST(Scenario, BlankCellsTakeTheirDefaultsFirst) {
    EXPECT_EQ(column_after("s,1,items,,capacity_use,multiply,2", "items", "capacity_use"), "2,1,2");
    EXPECT_EQ(column_after("s,1,items,,order_cost,add,5", "items", "order_cost"), "205,155,5");
    EXPECT_EQ(column_after("s,1,items,,service_level,add,0.01", "items", "service_level"), "0.99,0.96,");
    EXPECT_EQ(column_after("s,1,stocking,,order_cost,multiply,2", "stocking", "order_cost"), "400,300");
    EXPECT_EQ(column_after("s,1,settings,setting=holding_rate,value,set,0.5\ns,2,stocking,,holding_cost_per_year,add,1",
                           "stocking", "holding_cost_per_year"),
              "46,5");
}

/// The network and the warnings after scenario "s" of these changes.
std::pair<model::Network, std::vector<model::Problem>> changed(const Tables& tables, const std::string& changes) {
    model::Input input = input_of(with_changes(tables, changes));
    std::vector<model::Problem> problems = apply_scenario(input, "s");
    return {network_of(input), std::move(problems)};
}

TEST(Scenario, ASizeStartsFromItsSitesValueAndADemandFromItsItems) {
    const model::Network network =
        changed(hub_and_spoke(),
                "s,1,site_sizes,,fixed_cost_per_year,multiply,2\ns,2,site_sizes,size=large,storage_m3,multiply,0\n"
                "s,3,settings,,unserved_cost_per_unit,set,10\ns,4,items,,unserved_cost_per_unit,add,1\n"
                "s,5,demand,,unserved_cost_per_unit,multiply,2\ns,6,sites,exists_today=yes,name,set,today")
            .first;
    const model::Site& sized = network.sites().back();
    EXPECT_EQ(sized.sizes.at(0).fixed_cost_per_year, 1000);
    EXPECT_EQ(sized.sizes.at(0).storage_m3, 0);
    EXPECT_EQ(sized.sizes.at(1).fixed_cost_per_year, 600);
    EXPECT_EQ(network.demands().front().unserved_cost_per_unit, 22);
    EXPECT_EQ(network.demands().back().unserved_cost_per_unit, 6);
    for (const model::Site& site : network.sites()) EXPECT_EQ(site.name == "today", site.code == "OLD");
}

TEST(Scenario, SaysWhenSizesOverrideAChangeToTheirSite) {
    const std::string dearer = "s,1,sites,kind=warehouse,fixed_cost_per_year,multiply,2";
    const std::vector<model::Problem> said = changed(hub_and_spoke(), dearer).second;
    ASSERT_EQ(said.size(), 1);
    EXPECT_THAT(said[0].message, HasSubstr("no effect on the sizes of W"));
    EXPECT_TRUE(
        changed(hub_and_spoke(), dearer + "\ns,2,site_sizes,size=large,fixed_cost_per_year,multiply,2").second.empty());
    EXPECT_TRUE(changed(hub_and_spoke(), "s,1,sites,site=W,handling_cost_per_unit,add,2").second.empty());
}

TEST(Scenario, ALaneThatFollowsItsRateKeepsTheRestOfItWhenItGainsAPrice) {
    const Tables tables = with(two_towns(), {{"rates", "leg,mode,cost_per_tonne_km,km_per_day\noutbound,van,0.2,100"},
                                             {"lanes", "origin,destination,mode,distance_km\nW1,C1,van,300"}});
    const auto lane_after = [&](const std::string& change) {
        const model::Lane lane = changed(tables, "s,1,lanes,," + change).first.records().lanes.at(0);
        return std::array{lane.cost_per_unit, lane.cost_per_tonne, lane.transit_days};
    };
    EXPECT_THAT(lane_after("cost_per_tonne,multiply,1.5"), testing::ElementsAre(0, 90, 3));
    EXPECT_THAT(lane_after("cost_per_unit,add,2"), testing::ElementsAre(2, 60, 3));
    EXPECT_THAT(lane_after("fixed_cost_per_year,multiply,2"), testing::ElementsAre(0, 60, 3));
    EXPECT_THAT(lane_after("transit_days,add,1"), testing::ElementsAre(0, 60, 4));
    EXPECT_THAT(lane_after("distance_km,multiply,2"), testing::ElementsAre(0, 120, 6));
}

TEST(Scenario, SettingOnePriceOfALaneKeepsTheRestOfItsRate) {
    const Tables tables = with(
        two_towns(),
        {{"rates", "leg,mode,cost_per_tonne_km,km_per_day,co2_kg_per_tonne_km,days_std\noutbound,van,0.2,100,0.5,1"},
         {"lanes", "origin,destination,mode,distance_km\nW1,C1,van,300"}});
    const auto after = [&](const std::string& change) {
        const auto [network, said] = changed(tables, "s,1,lanes,," + change);
        const model::Lane lane = network.records().lanes.at(0);
        EXPECT_THAT((std::array{lane.transit_days, lane.transit_days_std, lane.co2_kg_per_tonne}),
                    testing::ElementsAre(3, 1, 150));
        return std::tuple(lane.cost_per_unit, lane.cost_per_tonne, !said.empty());
    };
    EXPECT_EQ(after("cost_per_tonne,set,45"), std::tuple(0.0, 45.0, false));
    EXPECT_EQ(after("fixed_cost_per_year,set,900"), std::tuple(0.0, 60.0, false));
    EXPECT_EQ(after("cost_per_unit,set,2"), std::tuple(2.0, 60.0, true));
    EXPECT_EQ(after("cost_per_unit,set,2\ns,2,lanes,,cost_per_tonne,set,0"), std::tuple(2.0, 0.0, false));
    EXPECT_EQ(after("cost_per_tonne,multiply,2"), std::tuple(0.0, 120.0, false));
}

TEST(Scenario, MakesTheCoverageRowOrGroupThatItNames) {
    const model::Network network =
        changed(two_towns(),
                "s,1,coverage,within_days=2,share,set,90%\ns,2,coverage,within_days=2.0,share,add,0.05\n"
                "s,3,sites,site=W1,site_group,set,west\ns,4,site_groups,site_group=west,max_open,set,0")
            .first;
    ASSERT_EQ(network.records().coverage.size(), 1);
    EXPECT_EQ(network.records().coverage[0].share, 0.95);
    EXPECT_EQ(network.records().groups.at(0).open.most, 0);
}

TEST(Scenario, ABlankCapacityStaysUnlimitedUnlessMultipliedByZero) {
    EXPECT_EQ(column_after("s,1,lanes,,capacity_tonnes_per_year,multiply,0.5", "lanes", "capacity_tonnes_per_year"),
              "50,");
    EXPECT_EQ(column_after("s,1,lanes,,capacity_tonnes_per_year,add,7", "lanes", "capacity_tonnes_per_year"), "107,");
    EXPECT_EQ(column_after("s,1,lanes,,capacity_tonnes_per_year,multiply,0", "lanes", "capacity_tonnes_per_year"),
              "0,0");
    EXPECT_THAT(problems_of("s,1,sites,site=P2,capacity_per_year,multiply,0.5"), testing::StartsWith("warning: "));
}

TEST(Scenario, SetWithNoValueBlanksTheCell) {
    EXPECT_EQ(column_after("s,1,lanes,,capacity_tonnes_per_year,set", "lanes", "capacity_tonnes_per_year"), ",");
}

TEST(Scenario, TakesPercentagesAndInfinityAsTheInputDoes) {
    EXPECT_EQ(column_after("s,1,items,item=F1,service_level,set,99.9 %", "items", "service_level"), "0.999,,");
    EXPECT_EQ(column_after("s,1,items,item=F1,order_cost,multiply,110%", "items", "order_cost"), "220,150,");
    EXPECT_EQ(column_after("s,1,lanes,,capacity_tonnes_per_year,set,Infinity", "lanes", "capacity_tonnes_per_year"),
              ",");
}

TEST(Scenario, FiltersSeeDefaultsAndCompareByType) {
    EXPECT_EQ(column_after("s,1,sites,kind=Warehouse;status=candidate,status,set,CLOSED", "sites", "status"),
              ",,,,closed,closed,open,,,,");
    EXPECT_EQ(column_after("s,1,items,abc_class=a,order_cost,set,1", "items", "order_cost"), "1,150,");
    EXPECT_EQ(column_after("s,1,items,capacity_use=1.0,order_cost,set,1", "items", "order_cost"), "1,150,1");
    EXPECT_EQ(column_after("s,1,items,volume_m3=,order_cost,set,1", "items", "order_cost"), "200,150,1");
    EXPECT_EQ(column_after("s,1,stocking,allowed=yes;product=F2,allowed,set,No", "stocking", "allowed"), ",false");
}

TEST(Scenario, SettingsNeedNoRow) {
    EXPECT_EQ(column_after("s,1,settings,setting=holding_rate,value,multiply,2", "settings", "value"), "3,0.5");
    EXPECT_EQ(column_after("s,1,settings,,max_warehouses,add,-1\ns,2,settings,,min_plants,set,2", "settings", "value"),
              "2,2");
}

TEST(Scenario, SettingsAreKnownBeforeTheOtherChanges) {
    const model::Input input = input_of(with_changes(
        two_towns(), "s,1,demand,customer=new,mean_per_day,set,1\ns,2,settings,,orders_window_days,set,30"));
    EXPECT_EQ(etl::table_after(input, "s", "settings").cell(1, "value"), "30");
    EXPECT_EQ(etl::table_after(input, "base", "settings").size(), 1);
}

TEST(Scenario, EachFaultNamesItsStepColumnAndValue) {
    const std::vector<std::pair<std::string, std::string>> faults{
        {"sites,site=W9,status,set,closed", "filter = \"site=W9\": matches no row of sites"},
        {"sites,site=w1,status,set,closed", "matches no row of sites; did you mean site=W1?"},
        {"sites,site='W1',status,set,closed", "did you mean site=W1?"},
        {"stocking,warehouse=W9,allowed,set,no", "a scenario changes rows and adds none"},
        {"sites,,fixed_cost_per_year,add,5%", "add needs a number"},
        {"sites,,fixed_cost_per_year,multiply,+5%", "multiply needs a number"},
        {"sites,,fixed_cost_per_year,set,Infinity", "must be a finite number"},
        {"sites,site=W1' OR '1'='1,status,set,closed", "matches no row"},
        {"sites,town=X,status,set,closed", "filter = \"town=X\": sites has no column town"},
        {"sites,,rent,set,1", "column_name = \"rent\": sites has no column rent"},
        {"sites,,status,multiply,2", "operation = \"multiply\": status does not hold numbers"},
        {"sites,,status,set,shut", "value = \"shut\": status must be"},
        {"sites,,storage_m3,multiply,ten", "value = \"ten\": multiply needs a number"},
        {"sites,,storage_m3,add", "add needs a number"},
        {"sites,,storage_m3,multiply,-1", "would make storage_m3 negative"},
        {"sites,,fixed_cost_per_year,multiply,1e308", "too large"},
        {"sites,,storage_m3,divide,2", "operation = \"divide\""},
        {"orders,,quantity,add,2", "table_name = \"orders\""},
        {"settings,setting=max_depots,value,set,2", "there is no setting max_depots"}};
    for (const auto& [change, message] : faults) {
        const std::string problems = problems_of("s,7," + change);
        EXPECT_THAT(problems, testing::StartsWith("error: scenario_changes [scenario=s, step=7]")) << change;
        EXPECT_THAT(problems, HasSubstr(message));
    }
}

TEST(Scenario, AllFaultsAreListedAtOnce) {
    EXPECT_THAT(problems_of("s,1,sites,site=X,status,set,open\ns,2,items,item=Y,order_cost,set,1"),
                testing::AllOf(HasSubstr("step=1"), HasSubstr("step=2")));
}

TEST(Scenario, TheNameMustExistAndTheBaseHasNoChanges) {
    EXPECT_THAT(problems_of("s,1,bom,,quantity,add,1", "t"), HasSubstr("no such scenario; this network has base, s"));
    EXPECT_EQ(problems_of("s,1,bom,,nothing,add,1", "base"), "");
    EXPECT_THAT(problems_of("base,1,bom,,quantity,add,1", "base"), HasSubstr("another name"));
}

using ScenarioRun = PlannedNetwork;

TEST_F(ScenarioRun, CostsWhatTheSameEditsCostByHand) {
    store(with_changes(four_echelons(),
                       "s,1,demand,product=F1,mean_per_day,multiply,1.1\ns,2,sites,site=W3,status,set,closed\n"
                       "s,3,items,,capacity_use,multiply,0.5\ns,4,settings,setting=holding_rate,value,add,0.05"));
    plan({"--scenario", "s"});
    EXPECT_EQ(sql("SELECT status FROM entrepot.sites WHERE site = 'W3'"), "open");
    sql("UPDATE entrepot.demand SET mean_per_day = mean_per_day::numeric * 1.1 WHERE product = 'F1';"
        "UPDATE entrepot.sites SET status = 'closed' WHERE site = 'W3';"
        "UPDATE entrepot.items SET capacity_use = coalesce(capacity_use, 1) * 0.5;"
        "INSERT INTO entrepot.settings VALUES ('net', 'holding_rate', '0.3')");
    plan();
    EXPECT_EQ(sql("SELECT count(*), count(DISTINCT total_cost), count(DISTINCT input_fingerprint) FROM entrepot.runs"),
              "2|1|1");
}

TEST_F(ScenarioRun, ChangesDemandThatComesFromOrders) {
    store(with_changes(
        with(two_towns(), {{"demand", "customer"},
                           {"orders", "customer,product,order_date,quantity\nC1,F,2027-01-01,10\nC1,F,2027-01-04,30"}}),
        "more,1,demand,customer=C1,mean_per_day,multiply,3\nrecent,1,settings,,orders_window_days,set,2"));
    succeed({"run", "--network", "net", "--all-scenarios"});
    EXPECT_EQ(sql("SELECT scenario, mean_per_day FROM entrepot.current_stock ORDER BY 1"),
              "base|10\nmore|30\nrecent|15");
}

TEST_F(ScenarioRun, TheChangedInputIsValidatedAgain) {
    store(with_changes(two_towns(), "s,1,items,,service_level,add,0.1"));
    const support::Finished run = entrepot({"run", "--network", "net", "--scenario", "s"});
    EXPECT_EQ(run.exit_code, 2);
    EXPECT_THAT(run.errors, HasSubstr("items [item=F] service_level = \"1.05\""));
    EXPECT_EQ(entrepot({"run", "--network", "net", "--scenario", "unknown"}).exit_code, 2);
    EXPECT_EQ(sql("SELECT string_agg(status, ',') FROM entrepot.runs"), "invalid,invalid");
}

}  // namespace
}  // namespace entrepot::planning_tests
