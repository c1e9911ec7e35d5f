// Hubs, direct delivery, sizes, unserved demand and CO2, from the tables to the views and commands.

#include <gmock/gmock.h>

#include "etl/input/extract.hpp"
#include "tests/etl/networks.hpp"

namespace entrepot::planning_tests {
namespace {

using testing::HasSubstr;

class HubRun : public PlannedNetwork {
protected:
    void store_with_baseline(const std::string& rows) {
        store(with(hub_and_spoke(), {{"baseline", "site,customer,size\n" + rows}}));
    }
};

TEST_F(HubRun, PublishesSizesUnservedDemandAndCo2) {
    store(hub_and_spoke());
    EXPECT_THAT(plan(), testing::AllOf(HasSubstr("size large"), HasSubstr("hub for 1 warehouse"),
                                       HasSubstr("100 units a year unserved"), HasSubstr("3.40 tonnes of CO2")));
    EXPECT_NEAR(number("SELECT total_cost FROM entrepot.current_runs"), hub_and_spoke_cost, 1e-6);
    EXPECT_EQ(sql("SELECT site, is_open, size, one_off_cost FROM entrepot.current_sites ORDER BY 1"),
              "H|t||0\nOLD|f||2000\nP|t||0\nW|t|large|1000");
    EXPECT_EQ(sql("SELECT customer, units_per_year, cost_per_year FROM entrepot.current_unserved"), "D|100|300");
    EXPECT_EQ(sql("SELECT leg, round(units_per_year) FROM entrepot.current_transport ORDER BY 1"),
              "direct|200\ninbound|1500\noutbound|1500\ntransfer|1000");
    EXPECT_NEAR(number("SELECT co2_tonnes FROM entrepot.current_runs"), 3.4, 1e-9);
    EXPECT_NEAR(number("SELECT sum(cost_per_year) FROM entrepot.current_cost_to_serve"), hub_and_spoke_cost, 1e-6);
    EXPECT_EQ(sql("SELECT customer, warehouse, leg, delivery_days FROM entrepot.current_cost_to_serve ORDER BY 1"),
              "A|W|outbound|0\nB|H|outbound|0\nC|P|direct|4\nD|||");
    EXPECT_EQ(sql("SELECT within_days, round(18 * cumulative_share) FROM entrepot.current_delivery_times ORDER BY 1"),
              "0|15\n4|17");
    EXPECT_EQ(sql("SELECT fed_by FROM entrepot.current_stock ORDER BY warehouse"), "P by van (100%)\nH by van (100%)");
    succeed({"export", "--network", "net", "--to", "out"});
    EXPECT_THAT(support::read_file(folder / "out/plan_unserved.csv"), HasSubstr("D,F,100,300"));
}

TEST_F(HubRun, KeepsItsLastPlanAndReplays) {
    store(hub_and_spoke());
    plan();
    plan();
    sql("UPDATE entrepot.demand SET mean_per_day = mean_per_day * 1.01");
    plan();
    succeed({"run", "--replay", "2"});
    EXPECT_EQ(sql("SELECT kept_plan FROM entrepot.runs ORDER BY run_id"), "f\nt\nt\nt");
    EXPECT_NEAR(number("SELECT total_cost FROM entrepot.runs WHERE run_id = 4"), hub_and_spoke_cost, 1e-6);
}

TEST_F(HubRun, ShowsTheOneOffCostAndThePaybackBesideTheSaving) {
    store_with_baseline("OLD,A\nOLD,B\nOLD,C\nOLD,D");
    EXPECT_THAT(plan(), HasSubstr("after the 3,000.00 that the plan pays once beyond what the baseline pays. Before "
                                  "it, the plan saves 4,220.65 a year, and so pays back in 0.7 years."));
    EXPECT_NEAR(number("SELECT saving_per_year FROM entrepot.current_savings"), 3670 - 30 * z_95, 1e-6);
    EXPECT_NEAR(number("SELECT payback_years FROM entrepot.current_savings"), 3000 / (4270 - 30 * z_95), 1e-9);
    EXPECT_NEAR(number("SELECT co2_tonnes_saved FROM entrepot.current_savings"), 0.2, 1e-9);
    EXPECT_THAT(succeed({"show", "savings", "--network", "net"}), HasSubstr("pays back in 0.7 years"));
}

TEST_F(HubRun, BothOneOffCostsHaveTheFormatOfTheYearlyCost) {
    store_with_baseline("OLD,A\nOLD,B\nOLD,C\nOLD,D");
    sql("UPDATE entrepot.sites SET fixed_cost_per_year = 200000 WHERE site = 'P'");
    EXPECT_THAT(plan(), testing::AllOf(HasSubstr("It pays 3,000 once"), HasSubstr("after the 3,000 that")));
}

TEST_F(HubRun, AResizedSiteIsAChangeAndTheSequentialPlanKeepsItsSizes) {
    store_with_baseline("H,W\nH,B\nW,A,small\nP,C");
    plan({"--sequential"});
    EXPECT_EQ(sql("SELECT alternative, site, change, from_size, to_size FROM entrepot.current_site_changes"),
              "baseline|W|resized|small|large");
    EXPECT_EQ(
        sql("SELECT saving_per_year, rules_broken FROM entrepot.current_savings WHERE alternative = 'sequential'"),
        "0|0");
}

TEST_F(HubRun, ComparesSplitAndUnservedDemandOnceEach) {
    Tables tables = with_changes(hub_and_spoke(),
                                 "s,1,settings,,customer_sourcing,set,split\ns,2,site_sizes,size=large,opening_cost,"
                                 "set,1e6\ns,3,demand,customer=D,unserved_cost_per_unit,set,99");
    tables["lanes"] += "\nH,A,van,5,0";
    store(tables);
    plan();
    plan({"--scenario", "s"});
    const std::string pair = " WHERE from_run = 1 AND to_run = 2 ORDER BY 1";
    EXPECT_EQ(sql("SELECT customer, change, from_warehouse, to_warehouse, round(units_per_year) FROM "
                  "entrepot.compare_customers" +
                  pair),
              "A|moved|W|H + W|1000\nD|served||H|100");
    EXPECT_EQ(sql("SELECT site, change, to_size FROM entrepot.compare_sites" + pair), "W|resized|small");
    EXPECT_THAT(succeed({"compare", "--network", "net", "--scenario", "s"}), HasSubstr("co2_tonnes"));
    succeed({"simulate", "--network", "net", "--scenario", "s", "--cycles", "200"});
}

TEST_F(HubRun, SweepsCostAgainstCoverageAndAgainstCo2) {
    store(hub_and_spoke());
    succeed({"sweep", "--network", "net", "--vary", "coverage", "--filter", "within_days=1", "--values", "0.8,0.88",
             "--gap", "1e-9"});
    succeed({"sweep", "--network", "net", "--vary", "co2", "--values", "3,4", "--gap", "1e-9"});
    EXPECT_EQ(sql("SELECT scenario, round(total_cost), round(10 * co2_tonnes), unserved_units FROM "
                  "entrepot.sweep_curves ORDER BY sweep, value"),
              "co2=3|||\nco2=4|9904|34|100\ncoverage=0.8|9904|34|100\ncoverage=0.88|10774|36|0");
    EXPECT_THAT(entrepot({"sweep", "--network", "net", "--vary", "coverage", "--values", "0.9"}).errors,
                HasSubstr("--filter within_days="));
}

TEST_F(HubRun, AFreightSweepScalesEveryChargeOnce) {
    store(
        with(two_towns(),
             {{"items", "item,kind,weight_kg\nF,product,100"},
              {"rates", "leg,mode,cost_per_tonne_km,cost_per_shipment,max_shipment_kg\noutbound,van,0.1,40,2000"},
              {"lanes",
               "origin,destination,mode,distance_km,min_charge,max_shipment_kg\nW1,C1,van,300\nW1,C2,van,,10,1000"}}));
    succeed({"sweep", "--network", "net", "--vary", "freight", "--values", "2"});
    EXPECT_NEAR(number("SELECT cost_per_year FROM entrepot.current_costs WHERE component = 'transport'"),
                2 * 365 * (50 + 10), 1e-6);
}

TEST_F(HubRun, TheSimulationGivesAHubItsWarehousesOrderLines) {
    store(with(
        hub_and_spoke(),
        {{"orders", "customer,product,order_date,quantity\nA,F,2027-01-01,10\nA,F,2027-03-01,10\nC,F,2027-01-01,2"}}));
    plan();
    const support::Finished simulated = entrepot({"simulate", "--network", "net", "--cycles", "200"});
    EXPECT_EQ(simulated.exit_code, 0) << simulated;
    EXPECT_EQ(sql("SELECT warehouse, round(3 * history_share) FROM entrepot.simulation_results WHERE trial = 'history' "
                  "ORDER BY 1"),
              "H|2\nW|3");
}

TEST_F(HubRun, AHubsPolicyCoversTheLargeLotsThatItsWarehousesOrder) {
    store(with(hub_and_spoke(), {{"stocking", "warehouse,product,order_cost\nW,F,50"}}));
    plan();
    EXPECT_EQ(sql("SELECT DISTINCT basis FROM entrepot.current_policies"), "played_days");
    const double lot = number("SELECT order_quantity FROM entrepot.current_policies WHERE warehouse = 'W'");
    EXPECT_GT(number("SELECT reorder_point FROM entrepot.current_policies WHERE warehouse = 'H'"),
              number("SELECT reorder_point FROM entrepot.current_inventory WHERE warehouse = 'H'") + lot / 2);
}

TEST_F(HubRun, ACustomersShipmentWeighsAMeanDayOfItsOrdersOnlyWhereThatMatters) {
    store(with_changes(
        with(two_towns(), {{"sites", "site,kind,shipment_kg\nW1,warehouse\nW2,warehouse\nC1,customer\nC2,customer,7"},
                           {"items", "item,kind,weight_kg\nF,product,2\nG,product,10"},
                           {"orders",
                            "customer,product,order_date,quantity\nC1,F,2027-01-01,5\nC1,G,2027-01-01,1\nC1,G,2027-03-"
                            "01,4\nC2,F,2027-01-01,1"}}),
        "s,1,lanes,,min_charge,set,5"));
    const auto weights = [&](const std::string& scenario) {
        const model::Input input = etl::extract_input(connection, {"net"}, scenario).input;
        return std::string(input["sites"].cell(0, "shipment_kg")) + "|" +
               std::string(input["sites"].cell(1, "shipment_kg"));
    };
    EXPECT_EQ(weights("base"), "|7");
    EXPECT_EQ(weights("s"), "30|7");
    sql("UPDATE entrepot.lanes SET cost_per_shipment = 1");
    EXPECT_EQ(weights("base"), "30|7");
}

}  // namespace
}  // namespace entrepot::planning_tests
