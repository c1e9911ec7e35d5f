#include <gmock/gmock.h>

#include "solver/explain/explain.hpp"
#include "tests/explain/said.hpp"
#include "tests/oracle/builder.hpp"

namespace entrepot::solver {
namespace {

using oracle::Builder;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

// C1 and C2 each take 36,500 units a year, and both warehouses reach both.
Builder two_by_two(Builder::Cells warehouse, Builder::Cells lane = {}) {
    Builder builder;
    builder.product("F", {{"weight_kg", 10}, {"volume_m3", 1}, {"service_level", 0.8413447460685429}});
    for (const char* code : {"W1", "W2"})
        builder.warehouse(code, warehouse).lane(code, "C1", lane).lane(code, "C2", lane);
    return builder.customer("C1").customer("C2").demand("C1", "F", 100, 30).demand("C2", "F", 100, 40);
}

std::string quickly(const Builder& builder) {
    return said(quick_conflicts(builder.network()));
}

// For conflicts that only the elastic model sees.
std::string elastically(const Builder& builder) {
    EXPECT_EQ(quickly(builder), "");
    return said(explain_infeasibility(builder.network(), 60));
}

TEST(QuickConflicts, SumWarehouseCapacityWithinTheCount) {
    EXPECT_EQ(quickly(two_by_two({{"capacity_per_year", 36500}})), "");
    EXPECT_EQ(quickly(two_by_two({{"capacity_per_year", 60600}}).setting("max_warehouses", 1)),
              "sites capacity_per_year: warehouse capacity is short by 12,400 units a year: demand takes 73,000, and "
              "the 1 warehouse that max_warehouses allows can ship at most 60,600; to leave demand unserved, see "
              "`unserved_cost_per_unit`\n");
}

TEST(QuickConflicts, NameACustomerThatIsTooFarOrHasNoLane) {
    Builder builder = two_by_two({});
    builder.customer("C7", {{"max_delivery_days", 0.5}}).demand("C7", "F", 1).customer("C8").demand("C8", "F", 1);
    builder.lane("W1", "C7", {{"transit_days", 2}}).lane("W2", "C7", {{"transit_days", 1.4}});
    EXPECT_THAT(quickly(builder), AllOf(HasSubstr("C7 is 1.4 days from the nearest warehouse, W2, and allows 0.5"),
                                        HasSubstr("C8 has demand, but no lane")));
}

TEST(QuickConflicts, NameADemandTooLargeForAnyWarehouseOrLane) {
    EXPECT_THAT(quickly(two_by_two({{"capacity_per_year", 36000}})),
                HasSubstr("[customer=C1, product=F]: this demand takes 36,500 units of capacity a year, too much for "
                          "any one warehouse: the largest that can serve it, W1, is short by 500 units"));
    EXPECT_THAT(quickly(two_by_two({}, {{"capacity_tonnes_per_year", 300}})), HasSubstr("short by 65 tonnes a year"));
}

TEST(QuickConflicts, NameBansCountsAndStorage) {
    EXPECT_THAT(
        quickly(two_by_two({}).stocking("W1", "F", {{"allowed", "false"}}).stocking("W2", "F", {{"allowed", "false"}})),
        HasSubstr("no warehouse that can deliver to C1 is allowed to stock F"));
    EXPECT_THAT(quickly(two_by_two({{"status", "open"}}).setting("max_warehouses", 1)), HasSubstr("1 too many"));
    EXPECT_THAT(quickly(two_by_two({}).setting("min_warehouses", 5)), HasSubstr("3 too few"));
    EXPECT_THAT(quickly(two_by_two({{"storage_m3", 20}}).setting("lead_days", 1)),
                HasSubstr("storage is short by at least 10 m3"));
}

TEST(QuickConflicts, CountReviewsAndUnsteadyLeadTimesInStorage) {
    // 200 * 4 / 2 + sqrt(4 * 2500 + 0.375^2 * 200^2) = 525
    const auto storing = [](double m3) {
        return two_by_two({{"storage_m3", m3}}).setting("review_days", 4).setting("lead_days_std", 0.375);
    };
    EXPECT_THAT(quickly(storing(250)), HasSubstr("short by at least 25 m3: safety stock takes 525"));
    EXPECT_EQ(quickly(storing(263)), "");
}

Builder with_min_orders(double storage_m3) {
    Builder builder = two_by_two({{"storage_m3", storage_m3}});
    builder.table("items").set(0, "min_order_quantity", "100");
    return builder;
}

TEST(QuickConflicts, PointToMinimumOrdersThatDoNotFit) {
    EXPECT_THAT(quickly(with_min_orders(40)),
                AllOf(HasSubstr("short by at least 20 m3"), HasSubstr("minimum orders take 100"),
                      HasSubstr("lower `min_order_quantity`")));
}

TEST(Explain, OffersMoreStorageOrALowerMinimumOrder) {
    EXPECT_THAT(elastically(with_min_orders(60)), AllOf(HasSubstr("short by 40 m3; raise it to 100"),
                                                        HasSubstr("min_order_quantity"), HasSubstr("lower it to 60")));
}

TEST(QuickConflicts, FollowTheBomToAMaterialThatRunsShort) {
    Builder builder = two_by_two({});
    builder.plant("P").supplier("S").material("R").bom("F", "R", 2).source("P", "F").lane("P", "W1");
    builder.source("S", "R", {{"capacity_per_year", 100000}});
    EXPECT_THAT(quickly(builder), HasSubstr("no lane brings R to P"));
    EXPECT_THAT(quickly(builder.lane("S", "P")), HasSubstr("the supply of R is short by 46,000 units a year"));
}

TEST(QuickConflicts, NameACustomerThatNoOneWarehouseCanServe) {
    Builder builder = two_by_two({{"capacity_per_year", 60000}}).product("G").demand("C1", "G", 100);
    EXPECT_EQ(quickly(builder), "");
    EXPECT_THAT(quickly(builder.setting("customer_sourcing", "one_warehouse")),
                AllOf(HasSubstr("C1 takes 73,000"), HasSubstr("short by 13,000")));
}

TEST(QuickConflicts, PointToSplitOnlyWhereItWouldHelp) {
    Builder builder = two_by_two({{"capacity_per_year", 36000}}).warehouse("W3").lane("W3", "C2");
    EXPECT_THAT(quickly(builder), HasSubstr("no warehouse can take this demand whole; see `split`"));
    EXPECT_EQ(quickly(builder.setting("customer_sourcing", "split")), "");
    builder = two_by_two({}, {{"capacity_tonnes_per_year", 100}});
    EXPECT_THAT(quickly(builder), AllOf(Not(HasSubstr("split")), HasSubstr("see `unserved_cost_per_unit`")));
    EXPECT_THAT(quickly(builder.setting("customer_sourcing", "split")), HasSubstr("short by 16,500 units a year"));
    EXPECT_EQ(quickly(builder.setting("unserved_cost_per_unit", 9)), "");
}

TEST(QuickConflicts, SayThatAThirdTierOfWarehousesIsNotAllowed) {
    Builder builder = two_by_two({}).plant("P").source("P", "F").warehouse("H").warehouse("R").lane("P", "H");
    EXPECT_THAT(quickly(builder.lane("R", "W2")), AllOf(HasSubstr("no lane brings F"), Not(HasSubstr("tiers"))));
    EXPECT_THAT(quickly(builder.lane("H", "R")),
                HasSubstr("R gets it only from another warehouse, so cannot pass it on to W2: only two tiers"));
    EXPECT_EQ(quickly(builder.lane("P", "R")), "");
}

TEST(QuickConflicts, AllowForDirectLanesHubsAndSizes) {
    Builder direct = two_by_two({}).setting("max_warehouses", 0).plant("P").source("P", "F").lane("P", "C1");
    EXPECT_THAT(quickly(direct), HasSubstr("demand needs at least 1 warehouse"));
    EXPECT_EQ(quickly(direct.lane("P", "C2")), "");
    Builder hub = two_by_two({}).plant("P").source("P", "F").warehouse("H").lane("P", "H");
    EXPECT_THAT(quickly(hub), HasSubstr("no lane brings F"));
    EXPECT_EQ(quickly(hub.lane("H", "W1")), "");
    Builder sized = two_by_two({{"capacity_per_year", 1}}).size("W1", "S").size("W2", "S");
    EXPECT_THAT(quickly(sized), HasSubstr("site_sizes capacity_per_year: warehouse capacity is short"));
    EXPECT_EQ(quickly(sized.size("W1", "L", {{"capacity_per_year", 73000}})), "");
}

TEST(QuickConflicts, NameGroupsMinimumsAndCoverage) {
    const Builder grouped = two_by_two({{"site_group", "G"}, {"status", "open"}});
    EXPECT_THAT(quickly(Builder(grouped).row("site_groups", {{"site_group", "G"}, {"max_open", 1}})),
                HasSubstr("[site_group=G] max_open = \"1\": status open is given to 2 sites"));
    EXPECT_THAT(quickly(two_by_two({{"status", "open"}, {"min_per_year", 40000}})),
                HasSubstr("at least 80,000 units a year, and all demand gives them at most 73,000"));
    Builder slow = two_by_two({}, {{"transit_days", 2}}).lane("W1", "C1", {{"mode", "air"}});
    EXPECT_THAT(quickly(slow.coverage(1, 0.9)), HasSubstr("that arrives in time is only 0.5"));
}

TEST(ExplainInfeasibility, SeesThatWholeDemandsDoNotFit) {
    Builder builder = two_by_two({{"capacity_per_year", 60000}}).customer("C3").demand("C3", "F", 100);
    EXPECT_THAT(elastically(builder.lane("W1", "C3").lane("W2", "C3")),
                AllOf(HasSubstr("is short by 13,000 units a year; raise it to 73,000"),
                      HasSubstr("shared between lanes; set it to split")));
}

TEST(ExplainInfeasibility, NamesTheSizeWhereTheLimitStands) {
    Builder builder = two_by_two({}).setting("max_warehouses", 1).size("W2", "only", {{"capacity_per_year", 10}});
    builder.size("W1", "small", {{"capacity_per_year", 70000}}).size("W1", "large", {{"min_per_year", 80000}});
    EXPECT_THAT(
        elastically(builder),
        AllOf(HasSubstr("site_sizes [site=W1, size=small] capacity_per_year = \"70000\""),
              HasSubstr("[site=W1, size=large] min_per_year = \"80000\": W1 would ship 7,000 units a year less")));
}

TEST(ExplainInfeasibility, WeighsCoverageAgainstTheCapOnCo2) {
    Builder builder = two_by_two({}, {{"transit_days", 3}}).coverage(1, 0.5).setting("max_co2_tonnes", 30);
    builder.lane("W1", "C1", {{"mode", "air"}, {"co2_kg_per_tonne", 100}});
    EXPECT_THAT(elastically(builder), AllOf(HasSubstr("the cap on CO2 is short by 6.5 tonnes a year; raise it to 36.5"),
                                            HasSubstr("coverage [within_days=1] share = \"0.5\"")));
}

TEST(ExplainInfeasibility, CountsTheSafetyStockThatAHubHoldsForOthers) {
    Builder builder = two_by_two({}).plant("P").source("P", "F", {{"lead_days", 4}});
    builder.warehouse("H", {{"storage_m3", 90}}).lane("P", "H").lane("H", "W1");
    EXPECT_THAT(elastically(builder), HasSubstr("orders at H is short by 10 m3; raise it to 100"));
}

TEST(ExplainInfeasibility, OffersEachOfTheLimitsInConflict) {
    Builder builder = Builder().product("F").warehouse("W1").warehouse("W2").setting("max_warehouses", 1);
    for (const char* code : {"C1", "C2"}) builder.customer(code, {{"max_delivery_days", 1}}).demand(code, "F", 1);
    builder.lane("W1", "C1").lane("W2", "C2").lane("W1", "C2", {{"transit_days", 1.5}});
    EXPECT_EQ(elastically(builder),
              "several limits are in conflict; a plan exists with this change:\n"
              "sites [site=C2] max_delivery_days = \"1\": the time allowed to reach C2 is short by 0.5 days; raise it "
              "to 1.5\n"
              "or instead, with this change:\n"
              "settings [setting=max_warehouses] value = \"1\": this is short by 1 warehouse; raise it to 2\n"
              "or instead, with this change:\n"
              "settings [setting=unserved_cost_per_unit] value: about 365 units a year cannot be served; set it to "
              "what a lost sale costs\n");
}

TEST(ExplainInfeasibility, CountsTheSafetyStockThatIsLostBySplitting) {
    EXPECT_THAT(elastically(two_by_two({{"storage_m3", 35}}).setting("lead_days", 1)),
                HasSubstr("is short by 5 m3; raise it to 40"));
}

// 4,000 demands, of which those in the north can be reached in time only from a warehouse that is too small.
Builder short_in_the_north() {
    Builder builder;
    builder.rate("outbound", "van", {{"km_per_day", 500}});
    builder.warehouse("north", {{"latitude", 60}, {"longitude", 10}, {"capacity_per_year", 700000}});
    for (int w = 0; w < 9; ++w)
        builder.warehouse("W" + std::to_string(w), {{"latitude", 45}, {"longitude", 8 + w * 0.5}});
    for (int p = 0; p < 10; ++p) builder.product("F" + std::to_string(p));
    for (int c = 0; c < 400; ++c) {
        const std::string code = "C" + std::to_string(c);
        builder.customer(
            code, {{"latitude", c % 2 == 0 ? 60.0 : 45.0}, {"longitude", 8 + c * 0.01}, {"max_delivery_days", 1}});
        for (int p = 0; p < 10; ++p) builder.demand(code, "F" + std::to_string(p), 1);
    }
    return builder;
}

TEST(ExplainInfeasibility, GroupsTheCustomersOfALargeNetwork) {
    EXPECT_THAT(elastically(short_in_the_north()),
                AllOf(HasSubstr("estimated"), HasSubstr("the capacity of north is short by 30,000 units a year"),
                      Not(HasSubstr("site=W"))));
}

TEST(ExplainInfeasibility, SaysSoWhenItIsStoppedFirst) {
    const std::atomic<bool> stop = true;
    EXPECT_THAT(said(explain_infeasibility(short_in_the_north().network(), 60, &stop)), HasSubstr("without an answer"));
}

}  // namespace
}  // namespace entrepot::solver
