#include <gmock/gmock.h>

#include <array>
#include <bit>
#include <cmath>
#include <random>

#include "etl/candidates/freight_terms.hpp"
#include "etl/candidates/medians.hpp"
#include "tests/support/database.hpp"
#include "tests/support/doc_examples.hpp"

namespace entrepot::etl::candidates {
namespace {

using testing::HasSubstr;

double cheapest_by_enumeration(const CostMatrix& costs, unsigned given, int added) {
    double least = 1e300;
    for (unsigned open = 1; open < 1U << costs.size(); ++open) {
        if ((open & given) != given || std::popcount(open & ~given) != added) continue;
        double total = 0;
        for (std::size_t demand = 0; demand < costs[0].size(); ++demand) {
            double nearest = 1e300;
            for (std::size_t site = 0; site < costs.size(); ++site) {
                if ((open >> site & 1U) != 0) nearest = std::min(nearest, costs[site][demand]);
            }
            total += nearest;
        }
        least = std::min(least, total);
    }
    return least;
}

TEST(Medians, AreTheBestOfEachCountOnSmallMaps) {
    std::mt19937 draws(3);
    const auto draw = [&] { return static_cast<double>(draws() % 1000); };
    for (unsigned map = 0; map < 10; ++map) {
        std::vector<std::array<double, 3>> points(40);
        for (auto& point : points) point = {draw(), draw(), draw() + 1};
        CostMatrix costs(11);
        for (std::size_t site = 0; site < costs.size(); ++site) {
            for (const auto& [x, y, weight] : points)
                costs[site].push_back(weight * std::hypot(x - points[site][0], y - points[site][1]));
        }
        const unsigned given = map % 2;
        const std::vector<Medians> series = best_medians(costs, std::vector<std::size_t>(given, 0), 5);
        ASSERT_EQ(series.size(), 5);
        for (int count = 1; count <= 5; ++count) {
            EXPECT_EQ(series[count - 1].sites.size(), count);
            EXPECT_NEAR(series[count - 1].cost, cheapest_by_enumeration(costs, given, count), 1e-3)
                << map << " " << count;
        }
    }
}

TEST(FreightTerms, AreConvertedToTheUnitsOfRates) {
    EXPECT_NEAR(read_freight({"$0.18 per ton-mile"}).by_weight.at("cost_per_tonne_km"), 0.18 / 0.90718474 / 1.609344,
                1e-12);
    EXPECT_DOUBLE_EQ(read_freight({"0.12/tonne/km"}).by_weight.at("cost_per_tonne_km"), 0.12);
    EXPECT_DOUBLE_EQ(read_freight({"0.12/ton-km"}).by_weight.at("cost_per_tonne_km"), 0.12);
    EXPECT_NEAR(read_freight({"4/cwt", "0.01/lb"}).by_weight.at("cost_per_tonne"), 50 / 0.45359237, 1e-9);
    EXPECT_NEAR(read_freight({"2.5/mile"}).by_shipment.at("cost_per_km"), 2.5 / 1.609344, 1e-12);
    EXPECT_NEAR(read_weight_kg("--unit-weight", "25 lbs"), 11.33980925, 1e-9);
    for (const char* unclear : {"0.18", "5/ton", "0,18/km", "-1/km", "1/mile/km", "1/pallet", "/km", "1e3/km"})
        EXPECT_THROW((void)read_freight({unclear}), UsageError) << unclear;
    EXPECT_THROW((void)read_weight_kg("--unit-weight", "25"), UsageError);
}

class Candidates : public support::DatabaseTest {
protected:
    /// Two coasts that order alike, and a smaller customer between them.
    void SetUp() override {
        sql(R"(INSERT INTO entrepot.sites (network, site, kind, city, region) VALUES
                   ('n', 'A', 'customer', 'Los Angeles', 'CA'), ('n', 'B', 'customer', 'New York', 'NY'),
                   ('n', 'C', 'customer', 'Denver', 'CO');
               INSERT INTO entrepot.items (network, item, kind) VALUES ('n', 'F', 'product');
               INSERT INTO entrepot.orders (network, customer, product, order_date, quantity)
               SELECT 'n', site, 'F', date '2026-01-01' + day, CASE site WHEN 'C' THEN 20 ELSE 100 END
               FROM entrepot.sites, generate_series(0, 364) day)");
    }

    support::Finished propose(std::vector<std::string> flags) {
        flags.insert(flags.begin(), {"candidates", "--network", "n"});
        return entrepot(flags);
    }

    std::string warehouses() {
        return sql("SELECT string_agg(site, ' ' ORDER BY site) FROM entrepot.sites WHERE kind = 'warehouse'");
    }
};

TEST_F(Candidates, NeedMoneyFiguresAndThenAnswerHowManyAndWhere) {
    EXPECT_THAT(propose({}).errors, HasSubstr("--fixed-cost"));
    EXPECT_THAT(propose({"--fixed-cost", "20000"}).errors, HasSubstr("no outbound rate"));
    EXPECT_THAT(propose({"--fixed-cost", "20000", "--freight", "0.2/ton-mile"}).errors, HasSubstr("F has none"));
    EXPECT_EQ(warehouses(), "");

    EXPECT_EQ(propose({"--fixed-cost", "1", "--freight", "0.5/unit-mile", "--up-to", "1"}).exit_code, 0);
    EXPECT_EQ(warehouses(), "NEW-DENVER-CO");
    // The weight that the first call made up must not pass for a real one.
    EXPECT_THAT(propose({"--fixed-cost", "1", "--freight", "0.2/ton-mile"}).errors, HasSubstr("F has none"));
    EXPECT_EQ(propose({"--fixed-cost", "20000", "--freight", "0.2/ton-mile", "--unit-weight", "20lb", "--circuity", "1",
                       "--miles-per-day", "500"})
                  .exit_code,
              0);
    EXPECT_EQ(warehouses(), "NEW-DENVER-CO NEW-LOS-ANGELES-CA NEW-NEW-YORK-CITY-NY");

    succeed({"sweep", "--network", "n", "--vary", "warehouses", "--from", "1", "--to", "3"});
    // Denver is 830 miles from Los Angeles, and takes 73 short tons a year.
    EXPECT_NEAR(number("SELECT total_cost FROM entrepot.sweep_curves WHERE value = 2"), 40000 + 73 * 830 * 0.2, 30);
    EXPECT_EQ(sql("SELECT value FROM entrepot.sweep_curves WHERE may_be_cheapest"), "2");
    // Denver's eleventh of the units takes 1.66 days.
    EXPECT_EQ(sql("SELECT round(mean_delivery_km), round(100 * mean_delivery_days), round(100 * share_within_1_day), "
                  "share_within_2_days, warehouse_names FROM entrepot.sweep_curves WHERE value = 2"),
              "121|15|91|1|Los Angeles, CA; New York City, NY");
}

TEST_F(Candidates, CopyAWarehouseKeepWhatTheUserChoseAndSayWhenAnImportDropsThem) {
    sql(R"(INSERT INTO entrepot.sites (network, site, kind, city, region, fixed_cost_per_year, closing_cost)
               VALUES ('n', 'LA', 'warehouse', 'Los Angeles', 'CA', 700, 50);
           INSERT INTO entrepot.site_sizes (network, site, size, capacity_per_year) VALUES ('n', 'LA', 'large', 1e6);
           INSERT INTO entrepot.rates (network, leg, mode, cost_per_tonne_km) VALUES ('n', 'outbound', 'van', 1))");
    succeed({"export", "--network", "n", "--input", "--to", "before"});
    EXPECT_EQ(propose({"--like", "LA", "--to", "after"}).exit_code, 0);
    EXPECT_THAT(propose({"--like", "LA", "--to", "before/sites.csv"}).errors, HasSubstr("has other rows"));
    EXPECT_EQ(warehouses(), "LA");

    EXPECT_EQ(propose({"--like", "LA", "--handling-cost", "2"}).exit_code, 0);
    const std::string all = "LA NEW-DENVER-CO NEW-NEW-YORK-CITY-NY";
    EXPECT_EQ(warehouses(), all);
    EXPECT_EQ(sql("SELECT s.fixed_cost_per_year, s.handling_cost_per_unit, closing_cost, size FROM entrepot.sites s "
                  "JOIN entrepot.site_sizes USING (site) WHERE site = 'NEW-DENVER-CO'"),
              "700|2||large");
    sql("UPDATE entrepot.sites SET status = 'open' WHERE site = 'NEW-DENVER-CO'");
    EXPECT_EQ(propose({"--remove"}).exit_code, 0);
    EXPECT_EQ(warehouses(), "LA NEW-DENVER-CO");

    EXPECT_THAT(entrepot({"import", "before", "--network", "n"}).errors, HasSubstr("loses 1 proposed warehouse"));
    succeed({"import", "after", "--network", "n"});
    EXPECT_EQ(warehouses(), all);
}

using PlacesPage = support::DatabaseTest;

TEST_F(PlacesPage, Runs) {
    const support::Finished finished = support::run_doc_examples("docs/places.md", test_database.conninfo());
    EXPECT_EQ(finished.exit_code, 0) << finished;
    EXPECT_THAT(finished.output, HasSubstr("candidate warehouses to network europe"));
}

}  // namespace
}  // namespace entrepot::etl::candidates
