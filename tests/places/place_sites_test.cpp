#include "etl/places/place_sites.hpp"

#include <gmock/gmock.h>

#include "tests/support/database.hpp"

namespace entrepot::etl::places {
namespace {

using testing::HasSubstr;

class PlacedRun : public support::DatabaseTest {
protected:
    void SetUp() override {
        sql(R"(CREATE SCHEMA mine;
            CREATE TABLE mine.sites AS SELECT * FROM (VALUES
                ('W', 'warehouse', 'Memphis', 'TN', NULL::integer, NULL::float8, NULL::float8),
                ('A', 'customer', 'Chicago', 'IL', 60607, NULL, NULL),
                ('B', 'customer', 'Nowhere at all', NULL, NULL, 40, -100)) s (site, kind, city, region, postcode, latitude, longitude);
            CREATE TABLE mine.items AS SELECT 'F' AS item, 'product' AS kind, 10 AS weight_kg;
            CREATE TABLE mine.demand AS SELECT site AS customer, 'F' AS product, 5 AS mean_per_day FROM mine.sites WHERE kind = 'customer';
            CREATE TABLE mine.rates AS SELECT 'outbound' AS leg, 'road' AS mode, 0.1 AS cost_per_tonne_km)");
    }

    support::Finished run(std::vector<std::string> flags = {}) {
        flags.insert(flags.begin(), {"run", "--network", "n", "--source-schema", "mine"});
        return entrepot(flags);
    }
};

TEST_F(PlacedRun, RecordsWhereAndWhySoThatAReplayNeedsNoGazetteer) {
    ASSERT_EQ(run({"--strict"}).exit_code, 0);
    const std::string places =
        "SELECT site, basis, place, source, round(latitude) FROM entrepot.run_places "
        "WHERE run_id = (SELECT max(run_id) FROM entrepot.current_runs) ORDER BY site";
    const std::string expected =
        "A|postcode|60607, US|US Census|42\nB|coordinates|||40\nW|city|Memphis, Tennessee, US|GeoNames|35";
    EXPECT_EQ(sql(places), expected);

    support::write_file(folder / "broken.txt", "no gazetteer");
    EXPECT_THAT(run({"--gazetteer", "broken.txt"}).errors, HasSubstr("broken.txt is no GeoNames file"));
    succeed({"run", "--replay", "1", "--gazetteer", "broken.txt"});
    EXPECT_EQ(sql(places), expected);
    succeed({"export", "--input", "--run", "1", "--to", "recorded"});
    succeed({"plan", "recorded", "--to", "plan", "--gazetteer", "broken.txt"});
    EXPECT_EQ(sql("SELECT count(DISTINCT input_fingerprint) FROM entrepot.runs WHERE status = 'optimal'"), "1");
}

TEST_F(PlacedRun, AScenarioMayMoveASiteByItsAddress) {
    sql(R"(INSERT INTO entrepot.scenario_changes VALUES ('n', 'move', 1, 'sites', 'site=W', 'city', 'set', 'Knoxville'))");
    ASSERT_EQ(run({"--all-scenarios"}).exit_code, 0);
    EXPECT_EQ(sql("SELECT scenario, place FROM entrepot.current_places WHERE site = 'W' ORDER BY 1"),
              "base|Memphis, Tennessee, US\nmove|Knoxville, Tennessee, US");
    EXPECT_EQ(sql("SELECT count(*) FROM entrepot.stale_runs"), "0");
}

TEST_F(PlacedRun, AnUnclearAddressStopsOnlyANetworkThatNeedsIt) {
    sql("UPDATE mine.sites SET city = 'Springfield', region = NULL WHERE site = 'W'");
    const support::Finished stopped = run();
    EXPECT_EQ(stopped.exit_code, 2);
    EXPECT_THAT(stopped.errors, HasSubstr(R"(sites [site=W] city = "Springfield": may be any of)"));

    sql("CREATE TABLE mine.lanes AS SELECT 'W' AS origin, 'A' AS destination, 'road' AS mode, 900 AS distance_km");
    EXPECT_EQ(run().exit_code, 2);
    sql("INSERT INTO mine.lanes VALUES ('W', 'B', 'road', 700)");
    const support::Finished planned = run({"--strict"});
    EXPECT_EQ(planned.exit_code, 0) << planned;
    EXPECT_THAT(planned.errors, HasSubstr("only left off the map"));
}

model::Input customers_at(const std::vector<std::string>& postcodes) {
    model::Input input;
    model::Table& sites = input["sites"];
    for (const std::string& postcode : postcodes) {
        const std::size_t row = sites.add_row();
        sites.set(row, "site", "C" + postcode);
        sites.set(row, "kind", "customer");
        sites.set(row, "postcode", postcode);
    }
    return input;
}

TEST(PlaceSites, PostcodesAloneAreZipCodesOnlyIfNearlyAllCouldBe) {
    model::Input american = customers_at({"10001", "2134", "60607", "94103"});
    const Placing placed = place_sites(american);
    EXPECT_EQ(placed.sites.size(), 4);
    EXPECT_EQ(model::count_doubts(placed.problems), 1);

    model::Input german = customers_at({"10115", "80331", "20095", "50667"});
    EXPECT_EQ(place_sites(german).faults.size(), 4);
}

TEST(PlaceSites, SaysWhatToInstallAndOnlyIfItIsNeeded) {
    Gazetteer missing({.share = "/nonexistent"});
    model::Input input = customers_at({"10001"});
    const Placing placing = place_sites(input, missing);
    ASSERT_EQ(placing.problems.size(), 1);
    EXPECT_THAT(placing.problems[0].message, HasSubstr("apt-get install weather-util-data"));
    EXPECT_FALSE(model::has_errors(placing.problems));

    input["sites"].set(0, "latitude", "40");
    input["sites"].set(0, "longitude", "-74");
    EXPECT_TRUE(place_sites(input, missing).problems.empty());
}

}  // namespace
}  // namespace entrepot::etl::places
