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
    for (int number = 0; number < 5000; ++number) input.warehouse("W" + std::to_string(number));
    EXPECT_THAT(errors_of(input), ElementsAre("sites: the network has 5001 warehouses; the limit is 5000"));
}

/// Warehouses and customers along a meridian, a hundredth of a degree apart.
oracle::Builder in_a_line(int warehouses, int customers) {
    oracle::Builder input;
    input.product("F").plant("P").source("P", "F");
    for (int w = 0; w < warehouses; ++w)
        input.warehouse("W" + std::to_string(w), {{"latitude", w / 100.0}, {"longitude", 0.0}});
    for (int c = 0; c < customers; ++c)
        input.customer("C" + std::to_string(c), {{"latitude", c / 100.0}, {"longitude", 0.0}})
            .demand("C" + std::to_string(c), "F", 1);
    return input;
}

TEST(Validate, CountsOnlyTheLanesThatExist) {
    EXPECT_THAT(errors_of(in_a_line(5000, 2001).rate("outbound", "van", {{"max_km", 20}})), IsEmpty());
    EXPECT_THAT(
        errors_of(in_a_line(5000, 2001).rate("outbound", "van").lane("W0", "C0", {{"mode", "van"}}).lane("W0", "C0")),
        ElementsAre(HasSubstr("has 10005001 lanes")));
    EXPECT_THAT(
        errors_of(in_a_line(5000, 4001).rate("transfer", "van", {{"max_km", 2}})),
        ElementsAre(HasSubstr("has 20005000 pairs of a demand row and a warehouse that a transfer lane leaves")));
}

TEST(Validate, RefusesSizesAndGroupsThatMakeNoSense) {
    oracle::Builder input =
        smallest().warehouse("X", {{"min_per_year", 9}, {"capacity_per_year", 8}, {"site_group", "north"}});
    input.warehouse("Y", {{"min_per_year", 5}, {"capacity_per_year", 10}}).customer("D", {{"site_group", "shops"}});
    input.row("site_sizes", {{"site", "Z"}, {"size", "s"}}).row("site_sizes", {{"site", "C"}, {"size", "s"}});
    input.row("site_sizes", {{"site", "Y"}, {"size", "a"}, {"min_per_year", 11}})
        .row("site_sizes", {{"site", "Y"}, {"size", "b"}, {"capacity_per_year", 4}});
    input.row("site_sizes", {{"site", "Y"}, {"size", "c"}, {"min_per_year", 3}, {"capacity_per_year", 2}});
    input.row("site_sizes", {{"site", "Y"}, {"size", "d"}, {"min_per_year", 20}, {"capacity_per_year", 20}});
    input.row("site_groups", {{"site_group", "north"}, {"min_open", 2}, {"max_open", 1}})
        .row("site_groups", {{"site_group", "shops"}});
    input.row("coverage", {{"within_days", 2}, {"share", 95}});
    EXPECT_THAT(
        errors_of(input),
        UnorderedElementsAre(
            R"(sites [site=X] min_per_year = "9": must not be more than capacity_per_year, which is 8)",
            R"(site_sizes [site=Z, size=s] site = "Z": is not in sites)",
            R"(site_sizes [site=C, size=s] site = "C": is a customer, and must be a supplier or a plant or a warehouse)",
            R"(site_sizes [site=Y, size=a] min_per_year = "11": must not be more than the site's capacity_per_year, which is 10)",
            R"(site_sizes [site=Y, size=b] capacity_per_year = "4": must not be less than the site's min_per_year, which is 5)",
            R"(site_sizes [site=Y, size=c] min_per_year = "3": must not be more than capacity_per_year, which is 2)",
            R"(site_groups [site_group=north] min_open = "2": must not be more than max_open, which is 1)",
            R"(site_groups [site_group=shops] site_group = "shops": no supplier, plant or warehouse in sites has this site_group)",
            R"(coverage [within_days=2] share = "95": must be at most 1)"));
}

TEST(Validate, TransfersAndDirectDeliveriesNeedSources) {
    oracle::Builder input = smallest().warehouse("X").plant("P").lane("X", "W").lane("P", "C").rate("direct", "van");
    EXPECT_THAT(errors_of(input),
                UnorderedElementsAre(HasSubstr("destination = \"W\": the leg transfer needs rows in sources"),
                                     HasSubstr("destination = \"C\": the leg direct needs"),
                                     HasSubstr("leg = \"direct\": the leg direct needs")));
    EXPECT_THAT(errors_of(input.source("P", "F")), IsEmpty());
    EXPECT_THAT(errors_of(input.lane("X", "X")), ElementsAre(HasSubstr("a warehouse cannot transfer to itself")));
}

TEST(Validate, ACostByTheShipmentNeedsAWeightWhereSomethingMayBeShipped) {
    EXPECT_THAT(errors_of(smallest().lane("W", "C", {{"mode", "van"}, {"min_charge", 5}})),
                ElementsAre(HasSubstr("min_charge = \"5\": a cost by the shipment needs a weight")));
    EXPECT_THAT(errors_of(smallest().lane("W", "C", {{"mode", "van"}, {"min_charge", 5}, {"max_shipment_kg", 9}})),
                IsEmpty());
    EXPECT_THAT(errors_of(smallest().customer("D").lane("W", "D", {{"min_charge", 5}})), IsEmpty())
        << "D has no demand";
    EXPECT_THAT(errors_of(smallest()
                              .rate("outbound", "van", {{"cost_per_km", 1}})
                              .lane("W", "C", {{"mode", "van"}, {"distance_km", 7}})),
                ElementsAre(HasSubstr("that it takes from its rate needs a weight")));
    EXPECT_THAT(errors_of(in_a_line(1, 9).rate("outbound", "van", {{"cost_per_km", 1}, {"max_km", 3}})),
                ElementsAre(HasSubstr("shipment_kg in sites to C0 and 2 more")));
}

Lane lane_with_a_rate(oracle::Builder::Cells cells, double shipment_kg = unlimited) {
    oracle::Builder input;
    input.warehouse("W")
        .customer("C", {{"shipment_kg", shipment_kg}})
        .product("F")
        .demand("C", "F", 1)
        .lane("W", "C", cells);
    input.rate("outbound", "truck",
               {{"cost_per_tonne", 5},
                {"cost_per_tonne_km", 0.1},
                {"km_per_day", 100},
                {"max_km", 1},
                {"circuity", 3},
                {"co2_kg_per_tonne_km", 0.5}});
    return input.network().records().lanes.at(0);
}

TEST(Assemble, ALaneWithNoPriceTakesItsBlanksFromItsRate) {
    const Lane rated = lane_with_a_rate({{"distance_km", 250}});
    EXPECT_THAT((std::array{rated.cost_per_tonne, rated.transit_days, rated.co2_kg_per_tonne}),
                ElementsAre(30, 2.5, 125));
    EXPECT_EQ(lane_with_a_rate({{"distance_km", 250}, {"transit_days", 9}}).transit_days, 9);
    const Lane priced = lane_with_a_rate({{"distance_km", 250}, {"fixed_cost_per_year", 0.0}});
    EXPECT_EQ(priced.cost_per_tonne + priced.transit_days, 0) << "0 is a price";
    EXPECT_EQ(lane_with_a_rate({}).cost_per_tonne, 0) << "it has no distance";
}

TEST(Assemble, AChargeByTheShipmentBecomesACostPerTonne) {
    const auto per_tonne = [](double shipment_kg) {
        return lane_with_a_rate(
                   {{"cost_per_tonne", 100}, {"cost_per_shipment", 20}, {"min_charge", 50}, {"max_shipment_kg", 1000}},
                   shipment_kg)
            .cost_per_tonne;
    };
    EXPECT_DOUBLE_EQ(per_tonne(100), 50 / 0.1);
    EXPECT_DOUBLE_EQ(per_tonne(500), 70 / 0.5);
    EXPECT_DOUBLE_EQ(per_tonne(2400), 100 / 0.8) << "three parts of 800 kg";
    EXPECT_DOUBLE_EQ(per_tonne(unlimited), 120) << "with no weight, shipments are full";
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
