#include "model/input/assemble.hpp"

#include <gmock/gmock.h>

#include "tests/oracle/builder.hpp"

namespace entrepot::model {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::UnorderedElementsAre;

oracle::Builder smallest() {
    return oracle::Builder().warehouse("W").customer("C").product("F").demand("C", "F", 1).lane("W", "C");
}

std::vector<std::string> errors_of(const oracle::Builder& input) {
    std::vector<std::string> lines;
    for (const Problem& problem : validate(input.input())) lines.push_back(describe(problem));
    return lines;
}

TEST(Validate, ListsEveryProblemAtOnceByTableKeyColumnAndValue) {
    oracle::Builder input = smallest();
    EXPECT_THAT(errors_of(input), IsEmpty());
    input.warehouse("X", {{"capacity_per_year", -5}, {"latitude", 12}})
        .product("G", {{"service_level", 1}, {"weight_kg", "heavy"}});
    input.demand("C", "F", 2).demand("D", "F", 1).demand("W", "F", 1).lane("C", "W").setting("inbound_sourcing", "one");
    EXPECT_THAT(
        errors_of(input),
        UnorderedElementsAre(
            R"(sites [site=X] capacity_per_year = "-5": must be at least 0)",
            R"(sites [site=X] latitude = "12": needs a longitude too)",
            R"(items [item=G] weight_kg = "heavy": must be a finite number)",
            R"(items [item=G] service_level = "1": must be less than 1)",
            R"(demand [customer=C, product=F]: another row has the same key)",
            R"(demand [customer=D, product=F] customer = "D": is not in sites)",
            R"(demand [customer=W, product=F] customer = "W": is a warehouse, and must be a customer)",
            R"(lanes [origin=C, destination=W, mode=truck] destination = "W": no lane can run from a customer to a warehouse)",
            R"(settings [setting=inbound_sourcing] value = "one": must be one of split, single)"));
}

TEST(Validate, WantsASourceOnlyForWhatIsNeeded) {
    oracle::Builder input =
        smallest().plant("P").supplier("S").product("G").material("M").material("N").bom("F", "M", 1).bom("G", "N", 1);
    EXPECT_THAT(errors_of(input), IsEmpty()) << "with no sources, the network is distribution only";
    EXPECT_THAT(errors_of(input.source("P", "G")), ElementsAre(HasSubstr("[item=F] item = \"F\": has demand")));
    EXPECT_THAT(errors_of(input.source("S", "F")), IsEmpty());
    EXPECT_THAT(errors_of(input.source("P", "F")), ElementsAre(HasSubstr("material = \"M\": is needed")));
}

TEST(Validate, RefusesAnOrderCostWithNoHoldingCost) {
    oracle::Builder input = smallest().product("G", {{"order_cost", 5}}).demand("C", "G", 1);
    EXPECT_THAT(errors_of(input), ElementsAre(HasSubstr("items [item=G] order_cost = \"5\"")));
    EXPECT_THAT(errors_of(input.stocking("W", "G", {{"holding_cost_per_year", 2}})), IsEmpty());
    EXPECT_THAT(errors_of(input.stocking("W", "F", {{"order_cost", 2}})),
                ElementsAre(HasSubstr("stocking [warehouse=W, product=F]")));
}

TEST(Validate, RefusesANetworkPastTheSizeLimits) {
    oracle::Builder input = smallest();
    for (int number = 0; number < 2000; ++number) input.warehouse("W" + std::to_string(number));
    EXPECT_THAT(errors_of(input), ElementsAre("sites: the network has 2001 warehouses; the limit is 2000"));
}

TEST(CheckValue, KnowsTheCalendar) {
    const ColumnSpec& date = *find_setting("orders_window_end");
    EXPECT_FALSE(check_value(date, "2028-02-29"));
    for (const char* wrong : {"2027-02-29", "2027-13-01", "27-01-01", "2027-1a-01"})
        EXPECT_TRUE(check_value(date, wrong)) << wrong;
}

std::string classes_of(const oracle::Builder& input) {
    std::string classes;
    const Network network = input.network();
    for (const Item& item : network.items()) classes += item.abc_class;
    return classes;
}

TEST(Assemble, ClassesProductsByTheShareOfValueBeforeThem) {
    oracle::Builder input = smallest();
    EXPECT_EQ(classes_of(input), "A") << "with no value at all, all are A";
    input.product("G", {{"unit_value", 70}})
        .product("H", {{"unit_value", 10}})
        .product("I", {{"unit_value", 10}})
        .product("J", {{"unit_value", 10}, {"abc_class", "A"}});
    for (const char* product : {"J", "I", "H", "G"}) input.demand("C", product, 1);
    EXPECT_EQ(classes_of(input), "CAABA");
    EXPECT_EQ(input.network().stocking(SiteId(1), ItemId(3)).service_level, 0.95);
}

TEST(Assemble, LeavesOutDemandOfMeanZero) {
    EXPECT_EQ(smallest().product("G").demand("C", "G", 0, 3).network().demands().size(), 1);
}

TEST(Network, MakesLanesFromRatesUnlessOneIsListed) {
    oracle::Builder input;
    input.warehouse("W", {{"latitude", 0.0}, {"longitude", 179.5}})
        .customer("C", {{"latitude", 0.0}, {"longitude", -179.5}})
        .product("F")
        .demand("C", "F", 1);
    input.rate("outbound", "truck", {{"cost_per_tonne", 5}})
        .lane("W", "C", {{"cost_per_tonne", 7}})
        .rate("outbound", "bike", {{"max_km", 111}});
    input.rate(
        "outbound", "van",
        {{"cost_per_tonne", 5}, {"cost_per_tonne_km", 2}, {"km_per_day", 100}, {"fixed_days", 1}, {"circuity", 1.5}});
    const Network network = input.network();
    const std::vector<Lane> lanes = network.lanes_into(SiteId(0));
    const double km = 1.5 * 111.19508023353292;  // one degree of the equator
    ASSERT_EQ(lanes.size(), 2);
    EXPECT_EQ(lanes[0].cost_per_tonne, 7);
    EXPECT_NEAR(lanes[1].cost_per_tonne, 5 + 2 * km, 1e-9);
    EXPECT_NEAR(lanes[1].transit_days, 1 + km / 100, 1e-9);
    for (const Lane& lane : lanes)
        EXPECT_EQ(network.lane(SiteId(1), SiteId(0), lane.mode).value_or(Lane()).cost_per_tonne, lane.cost_per_tonne);
    EXPECT_FALSE(network.lane(SiteId(1), SiteId(0), ModeId(0)));
}

}  // namespace
}  // namespace entrepot::model
