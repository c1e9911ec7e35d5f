// Input that is valid, and probably not what was meant.

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "model/input/assemble.hpp"
#include "model/input/like_problems.hpp"
#include "tests/etl/networks.hpp"

namespace entrepot::planning_tests {
namespace {

using testing::HasSubstr;
using testing::Not;

std::string doubts_of(const Tables& replacements) {
    const model::Input input = input_of(with(two_towns(), replacements));
    std::string lines;
    for (const model::Problem& problem : model::doubts_about(input, network_of(input))) {
        if (problem.may_change_plan) lines += model::describe(problem) + "\n";
    }
    return lines;
}

constexpr const char* one_free_lane =
    "origin,destination,mode,cost_per_unit\nW1,C1,van,1\nW1,C2,van,2\nW2,C1,van,\nW2,C2,van,0";
constexpr const char* placed_towns =
    "site,kind,latitude,longitude,max_delivery_days\nW1,warehouse,50,5\nW2,warehouse,51,7\nC1,customer,50,6,1\nC2,"
    "customer,51,6";
constexpr const char* with_a_plant =
    "site,kind\nP,plant\nQ,plant\nW1,warehouse\nW2,warehouse\nC1,customer\nC2,customer";

TEST(Doubts, ABlankPriceAmongPricedOnesIsFreeButZeroIsMeant) {
    EXPECT_EQ(doubts_of({}), "");
    const std::string said = doubts_of({{"lanes", one_free_lane}});
    EXPECT_THAT(said, HasSubstr("lanes [origin=W2, destination=C1, mode=van]: has no price, so it is free"));
    EXPECT_THAT(said, Not(HasSubstr("destination=C2")));
    EXPECT_THAT(doubts_of({{"sites", with_a_plant}, {"sources", "site,item,unit_cost\nP,F,3\nQ,F,"}}),
                HasSubstr("sources [site=Q, item=F] unit_cost: is blank, so these goods are free"));
    EXPECT_THAT(
        doubts_of({{"sites", "site,kind,fixed_cost_per_year\nW1,warehouse,9\nW2,warehouse\nC1,customer\nC2,customer"}}),
        HasSubstr("sites [site=W2] fixed_cost_per_year: is blank"));
    EXPECT_THAT(doubts_of({{"demand", "customer,product,mean_per_day\nC1,F,1\nC2,F,"}}),
                HasSubstr("[customer=C2, product=F] mean_per_day: is blank, so the demand is left out"));
}

TEST(Doubts, AGeneralFillRateBeatsAParticularServiceLevel) {
    const auto said = [](const std::string& item, const std::string& stock) {
        return doubts_of({{"settings", "setting,value\nlead_days,5\nfill_rate,0.9\nunlisted_stocking,allowed"},
                          {"items", "item,kind,unit_value,service_level,fill_rate\nF,product,10," + item},
                          {"stocking", "warehouse,product,service_level,fill_rate\nW1,F," + stock}});
    };
    EXPECT_THAT(said("0.99,", ","), HasSubstr("items [item=F] service_level: is not what the policy meets"));
    EXPECT_THAT(said(",0.8", "0.99,"), HasSubstr("[warehouse=W1, product=F] service_level: is not what the policy"));
    EXPECT_EQ(said("0.99,0", "0.98,"), "");
    EXPECT_EQ(said("0.99,0.9", "0.98,0"), "");
}

TEST(Doubts, ALaneThatTakesItsRateIsPriced) {
    EXPECT_EQ(doubts_of({{"items", "item,kind,weight_kg\nF,product,5"},
                         {"rates", "leg,mode,cost_per_tonne_km,km_per_day\noutbound,van,1,500"},
                         {"lanes", "origin,destination,mode,distance_km\nW1,C1,van,10\nW2,C2,van,20"}}),
              "");
}

TEST(Doubts, APromiseIsKeptByAnyRateWithNoSpeed) {
    const auto with_rate = [](const char* speed) {
        return doubts_of({{"sites", placed_towns},
                          {"items", "item,kind,weight_kg\nF,product,5"},
                          {"lanes", "origin,destination,mode"},
                          {"rates", fmt::format("leg,mode,cost_per_tonne_km,km_per_day\noutbound,van,1,{}", speed)}});
    };
    EXPECT_THAT(with_rate(""), HasSubstr("km_per_day: is blank, so a trip of any length takes no time"));
    EXPECT_EQ(with_rate("500"), "");
}

TEST(Doubts, PlantsWithNoSourcesGetOneWarning) {
    const std::string said = doubts_of({{"sites", with_a_plant}});
    EXPECT_THAT(said, testing::StartsWith("sources: has no rows, so goods appear at the warehouses for free"));
    EXPECT_EQ(std::ranges::count(said, '\n'), 1);
}

TEST(Doubts, LimitsThatCannotBindAreNamed) {
    EXPECT_THAT(doubts_of({{"lanes", "origin,destination,mode,capacity_tonnes_per_year\nW1,C1,van,5\nW2,C2,van,5"}}),
                HasSubstr("no item has a weight_kg, so the lane carries any amount. The same holds for 1 more: "
                          "[origin=W2, destination=C2, mode=van]"));
    EXPECT_THAT(doubts_of({{"settings", "setting,value\nlead_days,4\nmax_co2_tonnes,9"}}), HasSubstr("gives any CO2"));
    EXPECT_THAT(
        doubts_of({{"sites", "site,kind,max_delivery_days\nW1,warehouse,2\nW2,warehouse\nC1,customer\nC2,customer"}}),
        HasSubstr("[site=W1] max_delivery_days: limits only a customer"));
    EXPECT_THAT(doubts_of({{"rates", "leg,mode,cost_per_tonne\noutbound,rail,3"}}), HasSubstr("gives no lane"));
}

TEST(Doubts, AFixedCostOrAMinimumChargeAloneLeavesDistanceFree) {
    const auto with_freight = [](const char* second_rate, const char* lane) {
        return doubts_of(
            {{"sites", placed_towns},
             {"items", "item,kind,weight_kg\nF,product,5"},
             {"rates",
              fmt::format(
                  "leg,mode,km_per_day,max_shipment_kg,min_charge,cost_per_tonne_km\noutbound,van,500,900,,1\n{}",
                  second_rate)},
             {"lanes", fmt::format("origin,destination,mode,transit_days,max_shipment_kg,distance_km,fixed_cost_per_"
                                   "year,min_charge,cost_per_tonne\nW1,C1,{}",
                                   lane)}});
    };
    const char* const priced = "outbound,rail,500,900,40,0";
    for (const char* lane : {"van,1,900,,700", "van,1,900,80,,30", "barge,1,900,80,700"})
        EXPECT_THAT(with_freight(priced, lane), HasSubstr("so distance_km is not used")) << lane;
    for (const char* lane : {"van,1,900,80,700,,0", "barge,1,900,,700", "van,1,900,80"})
        EXPECT_EQ(with_freight(priced, lane), "") << lane;
    EXPECT_THAT(with_freight("outbound,rail,500,900,40", "van,1"),
                HasSubstr("mode=rail] cost_per_tonne_km: is blank, as is cost_per_km"));
}

TEST(Doubts, ALegWithNoCo2IsDoubtedOnceCo2Counts) {
    const auto with_co2 = [](const char* price, const char* inbound) {
        return doubts_of(
            {{"settings", fmt::format("setting,value\nlead_days,4\nco2_cost_per_tonne,{}", price)},
             {"rates",
              fmt::format("leg,mode,co2_kg_per_tonne_km\nsupply,van\noutbound,van,0.3\ninbound,van,{}", inbound)}});
    };
    EXPECT_THAT(with_co2("80", ""),
                HasSubstr("[leg=inbound, mode=van] co2_kg_per_tonne_km: is blank where other legs"));
    EXPECT_THAT(with_co2("80", "0"), Not(HasSubstr("other legs")));
    EXPECT_THAT(with_co2("0", ""), Not(HasSubstr("other legs")));
}

/// W1 is new, in the group "west", and costs 1,000 to open.
std::string doubts_of_sites(const char* second, Tables more = {}) {
    more["sites"] = fmt::format(
        "site,kind,opening_cost,exists_today,site_group\nC1,customer\nC2,customer\nW1,warehouse,1000,,west\nW2,"
        "warehouse,{}",
        second);
    return doubts_of(more);
}

TEST(Doubts, ANewSiteThatIsFreeToOpenIsDoubtedAmongOthersThatAreNot) {
    EXPECT_THAT(doubts_of_sites(""), HasSubstr("[site=W2] opening_cost: is blank"));
    EXPECT_EQ(doubts_of_sites("0"), "");
    EXPECT_EQ(doubts_of_sites(",true"), "");
    EXPECT_EQ(doubts_of_sites("", {{"site_sizes", "site,size,opening_cost\nW2,only,500"}}), "");
}

TEST(Doubts, AGroupWithNoLimitOrAMisspeltMemberIsNamed) {
    const Tables limited{{"site_groups", "site_group,max_open\nwest,1"}};
    EXPECT_THAT(doubts_of_sites("9", {{"site_groups", "site_group\nwest"}}),
                HasSubstr("[site_group=west]: has no min_open"));
    EXPECT_THAT(doubts_of_sites("9,,West ", limited),
                HasSubstr("[site=W2] site_group = \"West \": differs from \"west\""));
    EXPECT_EQ(doubts_of_sites("9,,west", limited), "");
    EXPECT_EQ(doubts_of_sites("9,,east", limited), "");
}

TEST(Doubts, ASizeThatGivesRoomForNothingOrUndercutsItsSiteIsNamed) {
    const auto with_sizes = [](const char* rows) {
        return doubts_of_sites("800,true",
                               {{"site_sizes", fmt::format("site,size,capacity_per_year,opening_cost\n{}", rows)}});
    };
    EXPECT_THAT(with_sizes("W1,small,5000\nW1,large,9000"), HasSubstr("[site=W1, size=large]: is larger than another"));
    EXPECT_THAT(with_sizes("W1,small,5000\nW1,large,9000,300"), HasSubstr("size=large] opening_cost: is less than"));
    EXPECT_EQ(with_sizes("W1,small,5000\nW1,large,9000,1300"), "");
    EXPECT_EQ(with_sizes("W1,small,5000,300\nW1,large,9000"), "");
    EXPECT_EQ(with_sizes("W2,small,5000\nW2,large,9000,300"), "");
}

TEST(Doubts, ManyOfOneKindDoNotHideTheRest) {
    std::vector<model::Problem> problems;
    problems.reserve(287);
    for (int stock = 0; stock < 286; ++stock) {
        problems.push_back({.severity = model::Severity::warning,
                            .key = std::to_string(stock),
                            .message = fmt::format("deviates by {}% of its mean", stock)});
    }
    problems.push_back(model::doubt({.message = "is free"}));
    const std::vector<model::Problem> listed = model::grouped_for_reading(problems);
    ASSERT_EQ(listed.size(), 5);
    EXPECT_EQ(listed.front().message, "is free");
    EXPECT_EQ(listed.back().message, "and 283 more like these");
}

class DoubtfulRun : public PlannedNetwork {
protected:
    support::Finished run(std::vector<std::string> flags) {
        flags.insert(flags.begin(), {"run", "--network", "net"});
        return entrepot(flags);
    }

    void write_files(const Tables& tables) {
        for (const auto& [name, text] : tables) support::write_file(folder / ("in/" + name + ".csv"), text + "\n");
    }

    /// C1 orders 8 and 12 in turn for 100 days, and has no demand row.
    void store_orders(const std::string& more_lines) {
        store(with(two_towns(), {{"demand", "customer,product,mean_per_day,std_per_day\nC2,F,1,0"}}));
        sql("INSERT INTO entrepot.orders SELECT 'net', 'C1', 'F', date '2026-01-01' + d, 8 + d % 2 * 4 FROM "
            "generate_series(0, 99) d; INSERT INTO entrepot.orders VALUES " +
            more_lines);
    }

    std::string stored_doubts() {
        return sql("SELECT row_key, message FROM entrepot.latest_problems WHERE may_change_plan");
    }
};

TEST_F(DoubtfulRun, ADoubtIsStoredCountedNotQuietAndRefusedByStrict) {
    store(with(two_towns(), {{"lanes", one_free_lane}}));
    EXPECT_THAT(plan(), HasSubstr("It has 1 warning, which may affect the plan."));
    EXPECT_THAT(stored_doubts(), HasSubstr("has no price"));
    EXPECT_THAT(run({"--quiet"}).errors, HasSubstr("has no price"));
    succeed({"report", "--network", "net", "--to", "r.html"});
    EXPECT_THAT(support::read_file(folder / "r.html"), HasSubstr("<span>Warnings</span><b>1</b>"));

    EXPECT_EQ(run({"--strict", "--if-changed"}).exit_code, 2);
    EXPECT_EQ(run({"--strict", "--all-scenarios"}).exit_code, 2);
    EXPECT_EQ(entrepot({"validate", "--network", "net", "--strict"}).exit_code, 2);
    EXPECT_EQ(sql("SELECT run_id FROM entrepot.current_runs"), "2");
}

TEST_F(DoubtfulRun, CleanNetworksPassStrict) {
    succeed({"generate", "--size", "xs", "--to", "invented"});
    for (const std::string& path : {support::source_path("examples/europe"), folder / "invented"}) {
        succeed({"import", path, "--network", "net", "--strict"});
        succeed({"validate", "--network", "net", "--strict"});
    }
    succeed({"plan", "invented", "--to", "out", "--strict", "--gap", "0.1"});
    EXPECT_THAT(succeed({"run", "--network", "invented", "--strict", "--if-changed"}), HasSubstr("Skipped"));
}

TEST_F(DoubtfulRun, ADroppedColumnOfNumbersReachesLaterRunsUntilTheNextImport) {
    write_files(with(two_towns(), {{"items", "item,kind,remark,pallets\nF,product,fragile,12"}}));
    EXPECT_EQ(entrepot({"import", "in", "--network", "net", "--strict"}).exit_code, 2);
    EXPECT_EQ(sql("SELECT count(*) FROM entrepot.sites"), "0");
    const std::string said = entrepot({"import", "in", "--network", "net", "--quiet"}).errors;
    EXPECT_THAT(said, HasSubstr("such as 12"));
    EXPECT_THAT(said, Not(HasSubstr("remark")));
    plan();
    EXPECT_THAT(stored_doubts(), HasSubstr("as imported from items.csv, line 1"));
    EXPECT_EQ(run({"--strict"}).exit_code, 2);
    succeed({"import", "in", "--network", "net", "--strict", "--ignore", "pallets"});
    EXPECT_EQ(run({"--strict"}).exit_code, 0);
}

TEST_F(DoubtfulRun, ViewsAndColumnsThatWereMeantToBeReadAreDoubted) {
    store(two_towns());
    sql(R"(CREATE SCHEMA own;
           CREATE VIEW own.items AS SELECT item, kind, unit_value, 1 / (length(item) - 1) || '' AS remark FROM entrepot.items;
           CREATE VIEW own.demand AS SELECT customer, product, mean_per_day FROM entrepot.demand;
           CREATE VIEW own.lanes AS SELECT origin, destination, mode, cost_per_unit FROM entrepot.lanes;
           CREATE VIEW own.sites AS SELECT site, kind, 'on time' AS status_remark FROM entrepot.sites;
           CREATE TABLE own.lane (origin text); CREATE TABLE own.dates (day date); CREATE TABLE own.exchange_rates (euro real))");
    const auto validated = [&] {
        return entrepot({"validate", "--network", "net", "--source-schema", "own", "--strict"});
    };
    EXPECT_EQ(validated().exit_code, 0) << validated();

    sql(R"(CREATE TABLE own.site_size (site text); CREATE TABLE own.v_stocking (warehouse text, product text);
           DROP VIEW own.sites;
           CREATE VIEW own.sites AS SELECT site, kind, 5 AS fixed_cost, '9'::text AS capacty_per_year, 7 AS docks,
               CASE site WHEN 'W1' THEN 'Open' WHEN 'W2' THEN 'closed' END AS state, true AS is_open FROM entrepot.sites)");
    EXPECT_EQ(validated().exit_code, 2);
    EXPECT_EQ(sql("SELECT table_name, column_name, substring(message FROM '(?:did you mean|stands for) (\\w+)') "
                  "FROM entrepot.validation_problems WHERE may_change_plan ORDER BY problem_number"),
              "site_size||site_sizes\nv_stocking||stocking\nsites|fixed_cost|fixed_cost_per_year\n"
              "sites|capacty_per_year|capacity_per_year\nsites|state|status\nsites|is_open|status\nsites|docks|");
}

TEST_F(DoubtfulRun, AdviceDoesNotLeadToAFreeLaneOrAnotherUnit) {
    write_files(with(two_towns(), {{"lanes", "origin,destination,mode,cost_per_unit\nW1,C1,van,NaN"},
                                   {"items", "item,kind,volume_pallets\nF,product,3"}}));
    const std::string said = entrepot({"import", "in", "--network", "net"}).errors;
    EXPECT_THAT(said, HasSubstr("delete the row"));
    EXPECT_THAT(said, HasSubstr("convert its figures"));
    EXPECT_THAT(said, Not(HasSubstr("leave the cell blank")));
    EXPECT_THAT(said, Not(HasSubstr("did you mean")));
}

TEST_F(DoubtfulRun, AdviceAboutAUnitThatIsNotKnownSaysToConvert) {
    write_files(with(two_towns(), {{"items", "item,kind,weight_stone\nF,product,3"}}));
    const std::string said = entrepot({"import", "in", "--network", "net"}).errors;
    EXPECT_THAT(said, HasSubstr("first convert its figures if \"stone\" is another unit"));
    EXPECT_THAT(said, Not(HasSubstr("reads it as that")));
}

TEST_F(DoubtfulRun, SureReadingsAreNotesOfTheImportAndNoWarningsOfItsRuns) {
    write_files(with(two_towns(), {{"items", "SKU,kind,Weight (lb),unit_value,order_cost\nF,product,3,100,50"},
                                   {"sites", "site,kind\nW1,warehouse\nW2,warehouse\nC1,customer\nC2,customer"}}));
    const std::string said = entrepot({"import", "in", "--network", "net"}).errors;
    EXPECT_THAT(said, HasSubstr("note: items.csv, line 1: items Weight (lb): is in lb"));
    EXPECT_THAT(said, Not(HasSubstr("warning")));
    EXPECT_EQ(sql("SELECT count(*), bool_and(is_note) FROM entrepot.import_problems"), "2|t");
    plan();
    EXPECT_EQ(sql("SELECT count(*) FROM entrepot.latest_problems"), "0");
}

TEST_F(DoubtfulRun, ASettingMakesStockingTheListOfAllThatIsAllowed) {
    store(with(two_towns(), {{"stocking", "warehouse,product,allowed\nW2,F,true"}}));
    plan();
    EXPECT_THAT(stored_doubts(), HasSubstr("warehouse=W1, product=F|has no row, and is allowed all the same"));
    sql("INSERT INTO entrepot.settings VALUES ('net', 'unlisted_stocking', 'forbidden')");
    plan({"--strict"});
    EXPECT_NEAR(number("SELECT total_cost FROM entrepot.current_runs"), 10125 + town_stock_cost(2), 1e-3);
}

TEST_F(DoubtfulRun, AnOrderAndItsCancellationAddNoVariation) {
    store_orders("('net', 'C1', 'F', '2026-02-01', 700), ('net', 'C1', 'F', '2026-02-03', -700)");
    plan({"--strict"});
    EXPECT_NEAR(number("SELECT max(std_per_day) FROM entrepot.current_inventory"), std::sqrt(400.0 / 99), 1e-9);
    EXPECT_NEAR(number("SELECT demand_per_year FROM entrepot.current_runs"), 365 * 11, 1e-9);
}

TEST_F(DoubtfulRun, AReturnSetsNeitherEndOfTheWindow) {
    store_orders("('net', 'C1', 'F', '2025-11-01', -3), ('net', 'C1', 'F', '2026-06-01', -10)");
    plan({"--strict"});
    EXPECT_NEAR(number("SELECT demand_per_year FROM entrepot.current_runs"), 365 * (1 + 990.0 / 100), 1e-9);
}

TEST_F(DoubtfulRun, AStrayDateAtEitherEndIsNamedWithWhatFollows) {
    store_orders("('net', 'C1', 'F', '2026-04-15', 7)");
    const auto said_of = [&](const std::string& date) {
        sql("UPDATE entrepot.orders SET order_date = '" + date + "' WHERE quantity = 7");
        const support::Finished strict = entrepot({"validate", "--network", "net", "--strict"});
        return strict.exit_code == 0 ? "" : strict.output + strict.errors;
    };
    EXPECT_EQ(said_of("2026-04-15"), "");
    EXPECT_THAT(said_of("2026-05-30"), HasSubstr("its last 50 of 150 days are all but empty"));
    EXPECT_THAT(said_of("2062-04-10"), testing::AllOf(HasSubstr("2062-04-10"), Not(HasSubstr("widen"))));
    EXPECT_THAT(said_of("2025-11-12"), HasSubstr("1 line is 50 days before the rest, which start on 2026-01-01"));
    EXPECT_THAT(said_of("2016-02-01"), HasSubstr("its first 265 of 365 days are all but empty"));
    sql("INSERT INTO entrepot.settings VALUES ('net', 'orders_window_days', '100')");
    EXPECT_EQ(said_of("2016-02-01"), "");
    EXPECT_THAT(said_of("2062-04-10"), HasSubstr("all the other lines are outside"));
}

TEST_F(DoubtfulRun, AWriteOffThatErasesDemandWarns) {
    store_orders("('net', 'C1', 'F', '2026-02-03', -5000)");
    plan();
    EXPECT_THAT(stored_doubts(), HasSubstr("customer=C1, product=F|returns of 5000 answer no order"));
    sql("INSERT INTO entrepot.settings VALUES ('net', 'orders_returns', 'ignore')");
    plan({"--strict"});
}

TEST_F(DoubtfulRun, LinesAndProductsOutsideTheWindowWarnUntilItIsChosen) {
    store_orders("('net', 'C1', 'G', '2024-01-01', 5)");
    sql("INSERT INTO entrepot.items (network, item, kind) VALUES ('net', 'G', 'product');"
        "INSERT INTO entrepot.orders SELECT 'net', 'C1', 'F', '2024-02-01', 1 FROM generate_series(1, 9)");
    plan();
    EXPECT_THAT(stored_doubts(), HasSubstr("product=G|has lines only outside the window"));
    EXPECT_THAT(stored_doubts(), HasSubstr("10 of 110 lines are outside"));
    sql("INSERT INTO entrepot.settings VALUES ('net', 'orders_window_days', '365')");
    plan({"--strict"});
}

TEST_F(DoubtfulRun, RowsDemandOrCostThatMovedFarWarnAndMayStopTheRun) {
    store(two_towns());
    plan();
    sql("UPDATE entrepot.sites SET fixed_cost_per_year = 50000 WHERE kind = 'warehouse'");
    EXPECT_THAT(run({"--max-change", "0.3"}).errors, HasSubstr("the cost a year went from"));
    sql("DELETE FROM entrepot.demand WHERE customer = 'C2'");
    const support::Finished refused = run({"--max-change", "0.3"});
    EXPECT_EQ(refused.exit_code, 4) << refused;
    EXPECT_THAT(refused.errors, HasSubstr("the rows of demand went from 2 to 1 (-50.0%) since run 1"));
    EXPECT_EQ(sql("SELECT run_id FROM entrepot.current_runs"), "1");

    const support::Finished warned = run({"--quiet", "--strict"});
    EXPECT_EQ(warned.exit_code, 0) << warned;
    EXPECT_THAT(warned.errors, HasSubstr("the units demanded a year went from 7300 to 3650"));
    sql("UPDATE entrepot.demand SET mean_per_day = 11");
    EXPECT_EQ(run({"--quiet", "--max-change", "0.3"}).errors, "");
    sql("UPDATE entrepot.demand SET mean_per_day = 12");
    EXPECT_THAT(run({"--quiet", "--warn-change", "0.05"}).errors, HasSubstr("(+9.1%)"));
}

}  // namespace
}  // namespace entrepot::planning_tests
