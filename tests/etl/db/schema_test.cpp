#include "etl/db/schema.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <thread>

#include "embedded/migrations.hpp"
#include "etl/input/store.hpp"
#include "model/input/assemble.hpp"
#include "tests/support/database.hpp"
#include "tests/support/networks.hpp"

namespace entrepot::etl {
namespace {

using support::TestDatabase;
using testing::HasSubstr;
using testing::ThrowsMessage;
using SchemaTest = support::DatabaseTest;

TEST_F(SchemaTest, InputTablesHaveTheCatalogsColumnsAndLeaveOptionalOnesNullable) {
    for (const model::TableSpec& table : model::input_tables()) {
        std::string expected = "network|NO";
        for (const auto& column : table.columns)
            expected += fmt::format("\n{}|{}", column.name, column.required() ? "NO" : "YES");
        EXPECT_EQ(sql(fmt::format("SELECT column_name, is_nullable FROM information_schema.columns "
                                  "WHERE table_schema = 'entrepot' AND table_name = '{}' ORDER BY ordinal_position",
                                  table.name)),
                  expected);
    }
}

TEST_F(SchemaTest, ChecksAcceptExactlyTheNumbersThatValidationDoes) {
    sql(support::two_warehouses_sql() + R"(
        INSERT INTO entrepot.sources (network, site, item) VALUES ('n', 'W1', 'P');
        INSERT INTO entrepot.bom (network, product, material) VALUES ('n', 'P', 'P');
        INSERT INTO entrepot.rates (network, leg, mode) VALUES ('n', 'outbound', 'road');
        INSERT INTO entrepot.stocking (network, warehouse, product) VALUES ('n', 'W1', 'P');
        INSERT INTO entrepot.site_sizes (network, site, size) VALUES ('n', 'W1', 'small');
        INSERT INTO entrepot.coverage (network, within_days) VALUES ('n', 2);
        INSERT INTO entrepot.periods (network, period) VALUES ('n', 'peak');
        INSERT INTO entrepot.period_demand (network, period, customer, product) VALUES ('n', 'peak', 'C1', 'P');
        INSERT INTO entrepot.baseline (network, site) VALUES ('n', 'W1');
        INSERT INTO entrepot.orders VALUES ('n', 'C1', 'P', '2027-01-01', 1))");
    for (const model::TableSpec& table : model::input_tables()) {
        for (const model::ColumnSpec& column : table.columns) {
            if (column.type != model::ValueType::number) continue;
            for (const char* value :
                 {"-181", "-91", "-1", "0", "0.5", "1", "91", "181", "1e15", "2e15", "NaN", "-Infinity"}) {
                bool stored = true;
                try {
                    sql(fmt::format("UPDATE entrepot.{} SET {} = '{}'", table.name, column.name, value));
                } catch (const db::SqlError&) {
                    stored = false;
                }
                EXPECT_EQ(stored, !model::check_value(column, value))
                    << table.name << "." << column.name << " = " << value;
            }
        }
    }
}

TEST_F(SchemaTest, EveryTableViewAndTableColumnHasAComment) {
    EXPECT_EQ(
        sql(R"(SELECT relname FROM pg_class WHERE relnamespace = 'entrepot'::regnamespace AND relkind IN ('r', 'v')
                     AND obj_description(oid, 'pg_class') IS NULL)"),
        "");
    EXPECT_EQ(sql(R"(SELECT relname, attname FROM pg_class c JOIN pg_attribute a ON attrelid = c.oid AND attnum > 0
                     WHERE relnamespace = 'entrepot'::regnamespace AND relkind = 'r' AND NOT attisdropped
                       AND col_description(c.oid, attnum) IS NULL)"),
              "");
}

TEST_F(SchemaTest, OneTransactionMayInsertInAnyOrderAndReplaceSitesWithoutLosingDemand) {
    sql(R"(INSERT INTO entrepot.demand (network, customer, product) VALUES ('n', 'C', 'P');
           INSERT INTO entrepot.items (network, item, kind) VALUES ('n', 'P', 'product');
           INSERT INTO entrepot.sites (network, site, kind) VALUES ('n', 'C', 'customer'))");
    sql("DELETE FROM entrepot.sites; INSERT INTO entrepot.sites (network, site, kind) VALUES ('n', 'C', 'customer')");
    EXPECT_THROW(sql("DELETE FROM entrepot.sites"), db::SqlError);
    sql("UPDATE entrepot.sites SET site = 'D'");
    EXPECT_EQ(sql("SELECT customer FROM entrepot.demand"), "D");
}

TEST_F(SchemaTest, KeywordsInAnyCaseAndInfiniteLimitsAreUnderstood) {
    sql(R"(INSERT INTO entrepot.items (network, item, kind, abc_class) VALUES ('n', 'P', 'Product', 'b');
           INSERT INTO entrepot.sites (network, site, kind, status, storage_m3) VALUES ('n', 'W', 'WAREHOUSE', '', 'Infinity');
           INSERT INTO entrepot.settings VALUES ('n', 'Inbound_Sourcing', ' Single '))");
    const model::Input input = load_input(connection, "n");
    EXPECT_THAT(model::check_rows(input), testing::IsEmpty());
    EXPECT_EQ(input["items"].cell(0, "abc_class"), "B");
    EXPECT_EQ(input["sites"].cell(0, "storage_m3"), "");
    EXPECT_EQ(input.setting("inbound_sourcing"), "single");
}

TEST_F(SchemaTest, AnOlderBinaryRefusesANewerSchema) {
    sql("INSERT INTO entrepot.schema_migrations (version, name) VALUES (999, 'from the future')");
    EXPECT_THAT([&] { migrate(connection); }, ThrowsMessage<Error>(HasSubstr("newer than this entrepot")));
    EXPECT_THAT([&] { (void)open_schema(database); }, ThrowsMessage<Error>(HasSubstr("newer than this entrepot")));
}

TEST(Migrations, AreNumberedFromOneWithNoGap) {
    int expected = 0;
    for (const EmbeddedFile& file : embedded::migrations()) EXPECT_EQ(std::stoi(std::string(file.name)), ++expected);
}

TEST(Migrations, UpgradeAnOlderSchemaAndKeepItsData) {
    const TestDatabase empty(TestDatabase::Schema::none);
    db::Connection connection(empty.conninfo());
    EXPECT_THAT([&] { require_schema(connection); }, ThrowsMessage<Error>(HasSubstr("entrepot init")));
    connection.execute(R"(CREATE SCHEMA entrepot;
                          CREATE TABLE entrepot.schema_migrations AS SELECT 1 AS version, 'first' AS name;)" +
                       std::string(embedded::migrations()[0].content) + support::two_warehouses_sql());
    EXPECT_THAT([&] { require_schema(connection); }, ThrowsMessage<Error>(HasSubstr("is version 1")));

    EXPECT_EQ(migrate(connection).from_version, 1);
    EXPECT_NO_THROW(require_schema(connection));
    EXPECT_EQ(load_input(connection, "n")["sites"].size(), 4);
}

TEST(Migrations, AreAppliedOnceWhenCommandsRace) {
    const TestDatabase empty(TestDatabase::Schema::none);
    std::atomic<int> created = 0;
    const auto init = [&, conninfo = empty.conninfo()] {
        db::Connection connection(conninfo);
        EXPECT_NO_THROW(created += migrate(connection).from_version == 0 ? 1 : 0);
    };
    {
        const std::jthread first(init);
        const std::jthread second(init);
        init();
    }
    EXPECT_EQ(created, 1);
}

}  // namespace
}  // namespace entrepot::etl
