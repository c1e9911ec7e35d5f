#include <gmock/gmock.h>

#include <cmath>
#include <thread>

#include "etl/input/extract.hpp"
#include "etl/input/recorded.hpp"
#include "etl/input/store.hpp"
#include "etl/run/validation.hpp"
#include "model/input/input_error.hpp"
#include "tests/support/database.hpp"
#include "tests/support/networks.hpp"

namespace entrepot::etl {
namespace {

using testing::AllOf;
using testing::HasSubstr;

class InputTest : public support::DatabaseTest {
protected:
    void SetUp() override { sql(support::two_warehouses_sql()); }

    std::string fingerprint(const std::string& schema = "") {
        return RecordedInput(extract_input(connection, {"n", schema}, "base").input).fingerprint();
    }

    std::string problems(const std::string& schema = "") {
        std::string lines;
        for (const auto& problem : validate_network(connection, {"n", schema}, "base").problems) {
            lines += model::describe(problem) + "\n";
        }
        return lines;
    }

    /// The mean and deviation of a customer's demand; zeros if it has none.
    std::pair<double, double> demand_of(std::string_view customer, const std::string& schema = "") {
        const model::Table demand = extract_input(connection, {"n", schema}, "base").input["demand"];
        for (std::size_t row = 0; row < demand.size(); ++row) {
            if (demand.cell(row, "customer") != customer) continue;
            return {demand.number(row, "mean_per_day").value_or(0), demand.number(row, "std_per_day").value_or(0)};
        }
        return {};
    }

    /// The same network as the user's own tables, in types of their own.
    void make_own_tables() {
        sql(R"(CREATE SCHEMA "Own data";
               CREATE TYPE site_kind AS ENUM ('Warehouse', 'Customer');
               CREATE DOMAIN amount AS money;
               CREATE TABLE "Own data"."Sites" AS
                   SELECT site::char(8) AS "SITE", initcap(kind)::site_kind AS kind,
                          fixed_cost_per_year::numeric::amount AS fixed_cost_per_year FROM entrepot.sites;
               CREATE VIEW "Own data".items AS SELECT 'product' AS kind, 'P'::varchar(3) AS item;
               CREATE MATERIALIZED VIEW "Own data".demand AS
                   SELECT customer, product, mean_per_day::numeric(9, 3) FROM entrepot.demand ORDER BY 1 DESC;
               CREATE TABLE "Own data".lanes AS
                   SELECT origin, destination, mode, cost_per_unit::smallint FROM entrepot.lanes)");
    }

    // C2's days are 10, 0, 0, 6 - 2 and 1 + 5.
    void make_orders() {
        sql(R"(DELETE FROM entrepot.demand WHERE customer = 'C2';
               INSERT INTO entrepot.orders VALUES
                   ('n', 'C2', 'P', '2027-02-26', 10), ('n', 'C2', 'P', '2027-03-01', 6), ('n', 'C2', 'P', '2027-03-01', -2),
                   ('n', 'C2', 'P', '2027-03-02', 1), ('n', 'C2', 'P', '2027-03-02', 5), ('n', 'C1', 'P', '2027-03-02', 500),
                   ('other', 'C2', 'P', '2030-01-01', 999))");
    }
};

TEST_F(InputTest, StoringAndRecordingLoseNothing) {
    const std::string odd = "it's a\\b\t\"ñ\" 東京;--";
    model::Input input = load_input(connection, "n");
    input["sites"].set(0, "name", odd + "\n\\N");
    input["items"].set(0, "unit_value", "0.30000000000000004");
    store_input(connection, odd, input);

    const RecordedInput recorded(load_input(connection, odd));
    EXPECT_EQ(recorded.fingerprint(), RecordedInput(input).fingerprint());
    db::Transaction transaction(connection);
    recorded.store(transaction);
    const model::Input again = load_recorded_input(connection, recorded.fingerprint());
    EXPECT_EQ(again["sites"].cell(0, "name"), odd + "\n\\N");
    EXPECT_EQ(RecordedInput(again).fingerprint(), recorded.fingerprint());
}

TEST_F(InputTest, AStoreThatFailsChangesNothing) {
    const std::string before = fingerprint();
    model::Input input = load_input(connection, "n");
    input["sites"].set(0, "name", "changed");
    input["demand"].set(0, "mean_per_day", "-1");
    EXPECT_THROW(store_input(connection, "n", input), model::InputError);

    input["demand"].set(0, "mean_per_day", "7");
    sql("ALTER TABLE entrepot.lanes ADD CHECK (false) NOT VALID");
    EXPECT_THROW(store_input(connection, "n", input), db::SqlError);
    EXPECT_EQ(fingerprint(), before);
}

TEST_F(InputTest, TheFingerprintFollowsValuesAndNotOtherScenarios) {
    const std::string before = fingerprint();
    sql("INSERT INTO entrepot.scenario_changes VALUES ('n', 's', 1, 'demand', NULL, 'mean_per_day', 'add', '1')");
    EXPECT_EQ(fingerprint(), before);
    sql("UPDATE entrepot.demand SET mean_per_day = 1.0000000000000002 WHERE customer = 'C1'");
    EXPECT_NE(fingerprint(), before);
}

TEST_F(InputTest, AllTablesComeFromOneSnapshotThatFollowsALoader) {
    const std::string before = fingerprint();
    db::Connection writer = database.connect();
    db::Transaction change(writer);
    writer.execute(
        "CREATE TABLE kept AS TABLE entrepot.lanes; TRUNCATE entrepot.lanes; INSERT INTO entrepot.lanes TABLE kept; "
        "UPDATE entrepot.sites SET name = 'x'");
    const std::jthread committer([&] {
        EXPECT_TRUE(
            support::eventually([&] { return !writer.query("SELECT FROM pg_locks WHERE NOT granted").empty(); }));
        change.commit();
    });
    const std::string during = fingerprint();
    EXPECT_NE(during, before);
    EXPECT_EQ(during, fingerprint());
}

TEST_F(InputTest, TheUsersOwnTablesGiveTheSameInput) {
    make_own_tables();
    EXPECT_EQ(fingerprint("Own data"), fingerprint());
}

TEST_F(InputTest, IntervalsRealsAndFlagsAreReadAsPeopleMeanThem) {
    make_own_tables();
    sql(R"(CREATE VIEW "Own data".stocking AS
           SELECT 'W2' AS warehouse, 'P' AS product, 'N' AS allowed, interval '36 hours' AS lead_days, 0.95::real AS service_level)");
    const model::Table stocking = extract_input(connection, {"n", "Own data"}, "base").input["stocking"];
    EXPECT_EQ(stocking.cell(0, "allowed"), "false");
    EXPECT_EQ(stocking.cell(0, "lead_days"), "1.5");
    EXPECT_EQ(stocking.cell(0, "service_level"), "0.95");
}

TEST_F(InputTest, EveryFaultInTheUsersOwnTablesIsListedAndStored) {
    make_own_tables();
    sql(R"(ALTER TABLE "Own data".lanes ADD transit_days float8 DEFAULT 0, ADD capacity_tonnes text;
           UPDATE "Own data".lanes SET transit_days = 'NaN' WHERE origin = 'W1' AND destination = 'C1';
           INSERT INTO "Own data".lanes VALUES ('W9', 'C1', 'road'), ('W2', 'C2', 'road'))");
    EXPECT_THAT(problems("Own data"), AllOf(HasSubstr("capacity_tonnes"), HasSubstr("transit_days = \"NaN\""),
                                            HasSubstr("origin = \"W9\""), HasSubstr("same key")));
    EXPECT_EQ(sql("SELECT table_name, row_key, column_name FROM entrepot.validation_problems WHERE value = 'NaN'"),
              "lanes|origin=W1, destination=C1, mode=road|transit_days");

    sql(R"(ALTER TABLE "Own data".lanes DROP mode)");
    EXPECT_THAT(problems("Own data"), HasSubstr("the column is missing"));
    EXPECT_THAT(problems("nowhere"), HasSubstr("no schema named"));
    EXPECT_THAT(problems("public"), HasSubstr("has no rows"));
}

TEST_F(InputTest, OrdersCountEmptyDaysAndAddUpEachDayAndGiveWayToDemandRows) {
    make_orders();
    EXPECT_EQ(demand_of("C2"), std::pair(4.0, std::sqrt((36.0 + 16 + 16 + 0 + 4) / 4)));
    EXPECT_EQ(demand_of("C1"), std::pair(1.0, 0.0));
    sql("INSERT INTO entrepot.demand VALUES ('n', 'C2', 'P', 0)");
    EXPECT_EQ(demand_of("C2"), std::pair(0.0, 0.0));
}

TEST_F(InputTest, SettingsChooseTheWindowAndWhetherReturnsCount) {
    make_orders();
    sql("INSERT INTO entrepot.settings VALUES ('n', 'orders_window_end', '2027-03-01'), ('n', 'orders_window_days', "
        "2)");
    EXPECT_EQ(demand_of("C2"), std::pair(2.0, std::sqrt(8.0)));
    sql("INSERT INTO entrepot.settings VALUES ('n', 'orders_returns', 'ignore')");
    EXPECT_EQ(demand_of("C2"), std::pair(3.0, std::sqrt(18.0)));
    sql("UPDATE entrepot.settings SET value = 'soon' WHERE setting = 'orders_window_end'");
    EXPECT_EQ(problems(), "settings [setting=orders_window_end] value = \"soon\": must be a date, as YYYY-MM-DD\n");
}

TEST_F(InputTest, TheDefaultWindowIsTheLastYearAndNetReturnsAreNoDemand) {
    sql(R"(DELETE FROM entrepot.demand;
           INSERT INTO entrepot.orders VALUES ('n', 'C1', 'P', '2026-01-01', 9999), ('n', 'C1', 'P', '2026-01-02', 365),
                                              ('n', 'C1', 'P', '2027-01-01', 365), ('n', 'C2', 'P', '2026-06-01', -5))");
    EXPECT_EQ(demand_of("C1").first, 2);
    EXPECT_EQ(demand_of("C2").first, 0);
}

TEST_F(InputTest, AStrayDateThatMovesTheWindowGetsAWarning) {
    sql(R"(DELETE FROM entrepot.demand;
           INSERT INTO entrepot.orders SELECT 'n', 'C1', 'P', date '2026-01-01' + day, 5 FROM generate_series(0, 99) day)");
    EXPECT_EQ(problems(), "");
    sql("INSERT INTO entrepot.orders VALUES ('n', 'C1', 'P', '2206-01-01', 1), ('n', 'C2', 'P', '9999-12-31', 1)");
    EXPECT_THAT(
        problems(),
        HasSubstr("order_date = \"9999-12-31\": is far from the other dates: 2 lines are 65644 days or more after the "
                  "rest, which end on 2026-04-10. The window ends on it, so all the other lines are outside"));
    sql("INSERT INTO entrepot.settings VALUES ('n', 'orders_window_end', '2026-04-10')");
    EXPECT_EQ(problems(),
              "orders [customer=C2]: has lines only outside the window, 2026-01-01 to 2026-04-10, so the plan has no "
              "demand for it\n");
    EXPECT_EQ(demand_of("C1").first, 5);
}

TEST_F(InputTest, NoDemandAtAllGetsAWarning) {
    sql("UPDATE entrepot.demand SET mean_per_day = NULL");
    EXPECT_THAT(problems(), HasSubstr("demand mean_per_day: is 0 or blank in every row"));
}

TEST_F(InputTest, BadOrderLinesAreErrors) {
    make_own_tables();
    sql(R"(DROP MATERIALIZED VIEW "Own data".demand;
           CREATE TABLE "Own data".orders (customer text, product text, order_date timestamp, quantity text);
           INSERT INTO "Own data".orders VALUES ('C1', 'P', '2027-03-01 08:00', '3'), ('C1', 'P', '2027-03-01 17:00', ' 4 '),
                                                ('C1', 'P', '2027-03-02 09:00', '1'))");
    EXPECT_EQ(demand_of("C1", "Own data"), std::pair(4.0, std::sqrt(18.0)));

    sql(R"(INSERT INTO "Own data".orders VALUES ('C9', 'P', '2027-03-01', '1'), ('W1', 'P', '2027-03-01', '1'),
                                                ('C2', 'P', '2027-03-01', NULL))");
    EXPECT_THAT(problems("Own data"),
                AllOf(HasSubstr("customer = \"C9\": is not in sites"), HasSubstr("is a warehouse"),
                      HasSubstr("[customer=C2, product=P] quantity")));
    sql(R"(UPDATE "Own data".orders SET quantity = 'many' WHERE quantity IS NULL)");
    EXPECT_THAT(problems("Own data"), AllOf(HasSubstr("orders"), HasSubstr("\"many\"")));
    sql(R"(UPDATE "Own data".orders SET order_date = NULL WHERE customer = 'C9')");
    EXPECT_THAT(problems("Own data"), HasSubstr("[customer=C9, product=P] order_date"));
    EXPECT_THAT(problems("Own data"), testing::Not(HasSubstr("has no rows")));
}

}  // namespace
}  // namespace entrepot::etl
