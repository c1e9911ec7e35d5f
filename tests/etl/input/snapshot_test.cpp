// Reading a company's own tables: beside its loaders, under its settings, and through its policies.

#include <fmt/core.h>

#include <thread>

#include "etl/input/extract.hpp"
#include "etl/run/validation.hpp"
#include "tests/etl/run_fixture.hpp"

namespace entrepot::etl {
namespace {

using testing::AllOf;
using testing::HasSubstr;

/// The network as views in the schema own, which are all that the role nightly may read. It costs 2,095.
class CompanyTables : public RunFixture {
protected:
    void SetUp() override {
        RunFixture::SetUp();
        sql(fmt::format("CREATE SCHEMA erp; CREATE SCHEMA own; CREATE ROLE {} LOGIN IN ROLE entrepot_runner", nightly));
        sql("GRANT USAGE ON SCHEMA own TO PUBLIC; ALTER DEFAULT PRIVILEGES IN SCHEMA own GRANT SELECT ON TABLES TO "
            "PUBLIC");
        for (const char* table : {"sites", "items", "demand", "lanes"}) {
            sql(fmt::format("CREATE TABLE erp.{0} AS TABLE entrepot.{0}; CREATE VIEW own.{0} AS TABLE erp.{0}", table));
        }
    }

    RunResult plan_own(const std::string& scenario = "base", const RunOptions& options = {}) {
        return run(as_nightly, {.network = "n", .scenario = scenario, .source_schema = "own", .options = options});
    }

    long cost(const std::string& scenario = "base") {
        const RunResult result = plan_own(scenario);
        EXPECT_EQ(result.exit_code, ExitCode::success) << result.record.message;
        return std::lround(result.record.total_cost.value_or(0));
    }

    std::string problems(const std::string& scenario = "base") {
        db::Connection reading = as_nightly.connect();
        std::string lines;
        for (const auto& problem : validate_network(reading, {"n", "own"}, scenario).problems) {
            lines += model::describe(problem) + (problem.may_change_plan ? " (doubt)\n" : "\n");
        }
        return lines;
    }

    model::Input input() {
        db::Connection reading = as_nightly.connect();
        return extract_input(reading, {"n", "own"}, "base").input;
    }

    /// The cost of a run that meets a loader in the middle of its transaction.
    long cost_during(const std::string& start, const std::string& rest) {
        db::Connection loader = database.connect();
        db::Transaction load(loader);
        loader.execute(start);
        const std::jthread finisher([&] {
            EXPECT_TRUE(
                support::eventually([&] { return !loader.query("SELECT FROM pg_locks WHERE NOT granted").empty(); }));
            EXPECT_NO_THROW(loader.execute(rest));
            EXPECT_NO_THROW(load.commit());
        });
        return cost();
    }

    /// The same, for a loader that doubles the demand in a table, which makes the cost 3,190.
    long cost_during_reload(const std::string& table, const std::string& rows = "true") {
        return cost_during(
            "TRUNCATE " + table,
            fmt::format("INSERT INTO {} SELECT network, customer, product, 2 FROM entrepot.demand WHERE {}", table,
                        rows));
    }

    void set_for_nightly(const std::string& setting) { sql(fmt::format("ALTER ROLE {} SET {}", nightly, setting)); }

    void orders_dated(const std::string& expression, const std::string& first, const std::string& second) {
        sql(fmt::format(R"(TRUNCATE erp.demand; DROP VIEW IF EXISTS own.orders;
                           CREATE VIEW own.orders AS SELECT 'C1' AS customer, 'P' AS product, {} AS order_date, 6 AS quantity
                           FROM (VALUES ('{}'), ('{}')) lines (day))",
                        expression, first, second));
    }

    std::string nightly = "nightly_" + test_database.name();
    db::Database as_nightly{test_database.conninfo(nightly)};
};

TEST_F(CompanyTables, ATableUnderAViewIsNotEmptyWhileItIsReloaded) {
    EXPECT_EQ(cost_during_reload("erp.demand"), 3190);
}

TEST_F(CompanyTables, NorIsAPartition) {
    sql(R"(CREATE TABLE erp.parted (LIKE erp.demand) PARTITION BY LIST (customer);
           CREATE TABLE erp.first PARTITION OF erp.parted FOR VALUES IN ('C1');
           CREATE TABLE erp.rest PARTITION OF erp.parted DEFAULT;
           INSERT INTO erp.parted TABLE erp.demand; CREATE OR REPLACE VIEW own.demand AS TABLE erp.parted)");
    EXPECT_EQ(cost_during_reload("erp.first", "customer = 'C1'"), 1000 + 365 * (2 + 2));
}

TEST_F(CompanyTables, NorIsAChildTable) {
    sql("CREATE TABLE erp.child () INHERITS (erp.demand); DELETE FROM erp.demand WHERE customer = 'C1'");
    EXPECT_EQ(cost_during_reload("erp.child", "customer = 'C1'"), 1000 + 365 * (2 + 2));
}

TEST_F(CompanyTables, NorIsATableThatAFunctionReads) {
    sql(R"(CREATE FUNCTION own.forecast() RETURNS SETOF erp.demand LANGUAGE plpgsql SECURITY DEFINER AS
               $$ BEGIN RETURN QUERY EXECUTE 'TABLE erp.demand'; END $$;
           CREATE OR REPLACE VIEW own.demand AS SELECT * FROM own.forecast())");
    EXPECT_EQ(cost_during_reload("erp.demand"), 3190);
}

TEST_F(CompanyTables, NorIsATableThatTakesAnothersPlace) {
    sql("DROP VIEW own.demand; CREATE TABLE own.demand AS TABLE erp.demand");
    EXPECT_EQ(cost_during("DROP TABLE own.demand",
                          "CREATE TABLE own.demand AS SELECT customer, product, 2 AS mean_per_day FROM erp.demand"),
              3190);
}

TEST_F(CompanyTables, AMaterializedViewIsOfTheSameMomentAsTheTables) {
    sql("DROP VIEW own.lanes; CREATE MATERIALIZED VIEW own.lanes AS TABLE erp.lanes");
    EXPECT_EQ(cost_during("UPDATE erp.lanes SET cost_per_unit = 2 * cost_per_unit; REFRESH MATERIALIZED VIEW own.lanes",
                          "UPDATE erp.demand SET mean_per_day = 2"),
              2010 + 4 * 730);
}

// The run has locked demand and waits for sites, and the loader then wants demand.
TEST_F(CompanyTables, ALoaderThatTakesTheTablesInAnotherOrderIsNotDeadlocked) {
    set_for_nightly("deadlock_timeout = '1h'");  // so that a deadlock would end the loader
    EXPECT_EQ(
        cost_during(
            "SET deadlock_timeout = '20s'; LOCK erp.sites",
            "TRUNCATE erp.demand; INSERT INTO erp.demand SELECT network, customer, product, 2 FROM entrepot.demand"),
        3190);
}

TEST_F(CompanyTables, TheWaitForALoaderGivesWayToTheTimeLimitAndToSignals) {
    db::Connection loader = database.connect();
    const db::Transaction load(loader);
    loader.execute("TRUNCATE erp.demand");
    EXPECT_EQ(plan_own("base", {.time_limit_seconds = 1}).exit_code, ExitCode::no_plan);

    std::atomic<bool> stop = false;
    const std::jthread signaller([&] {
        EXPECT_TRUE(
            support::eventually([&] { return !loader.query("SELECT FROM pg_locks WHERE NOT granted").empty(); }));
        stop = true;
    });
    EXPECT_THAT(run(as_nightly, {.network = "n", .source_schema = "own"}, {.stop = &stop}).record.message,
                HasSubstr("stopped by a signal during extract"));
}

TEST_F(CompanyTables, AnEditDuringTheReadingIsNotSeen) {
    sql("CREATE OR REPLACE VIEW own.demand AS SELECT * FROM erp.demand WHERE pg_advisory_xact_lock_shared(7) IS NOT "
        "NULL");
    EXPECT_EQ(cost_during("SELECT pg_advisory_xact_lock(7)", "UPDATE erp.lanes SET cost_per_unit = 9"), 2095);
}

TEST_F(CompanyTables, AViewReadsTextDatesInTheUsersOwnOrder) {
    orders_dated("day::date", "01/02/27", "03/02/27");
    for (const char* style : {"'ISO, DMY'", "'SQL, DMY'", "German"}) {
        set_for_nightly(fmt::format("DateStyle = {}", style));
        EXPECT_EQ(input()["demand"].cell(0, "mean_per_day"), "4") << style;
        EXPECT_THAT(problems(), HasSubstr("2027-02-01 to 2027-02-03")) << style;
    }
}

TEST_F(CompanyTables, AViewWorksUnderAllTheUsersOwnSettingsAndItsNumbersStayExact) {
    for (const char* setting : {"DateStyle = German", "extra_float_digits = 0", "IntervalStyle = iso_8601",
                                "TimeZone = -9", "search_path = own", "statement_timeout = '1h'"}) {
        set_for_nightly(setting);
    }
    sql(R"(DROP VIEW own.items;
           CREATE VIEW own.items AS
           SELECT 'P' AS item, 'product' AS kind, 0.1::float8 + 0.2 AS unit_value, 1234567::real AS order_cost, 0.95::real AS service_level,
                  concat_ws(' ', date '2027-02-01', 0.1::float8 + 0.2, interval '1 day', (timestamptz '2027-02-01 03:00Z')::date,
                            current_schema, current_setting('statement_timeout')) AS name;
           CREATE VIEW own.settings AS SELECT 'orders_window_end' AS setting, date '2027-02-01' AS value)");
    const model::Input read = input();
    EXPECT_EQ(read["items"].cell(0, "name"), "01.02.2027 0.3 P1D 31.01.2027 own 1h");
    EXPECT_EQ(read["items"].number(0, "unit_value"), 0.1 + 0.2);
    EXPECT_EQ(read["items"].number(0, "order_cost"), 1234567);
    EXPECT_EQ(read["items"].number(0, "service_level"), 0.95);
    EXPECT_EQ(read["settings"].cell(0, "value"), "2027-02-01");
}

TEST_F(CompanyTables, ATextDateIsReadOnlyIfItIsBeyondDoubt) {
    for (const std::string order : {"DMY", "MDY", "YMD"}) {
        set_for_nightly("DateStyle = " + order);
        for (const char* day :
             {"2027-02-03", " 2027/2/3", "20270203", "2027-02-03T10:00", "3 Feb 2027", "February 3, 2027"}) {
            orders_dated("day", "2027-02-01", day);
            EXPECT_THAT(problems(), HasSubstr("2027-02-01 to 2027-02-03")) << order << " " << day;
        }
        for (const std::string day : {"03/02/27", "03/02/2027", "27-02-03", "270203", "03-Feb-27", "today"}) {
            orders_dated("day", "2027-02-01", day);
            EXPECT_THAT(problems(), AllOf(HasSubstr("orders order_date = \"" + day + "\""), HasSubstr("to_date(")));
            EXPECT_EQ(plan_own().exit_code, ExitCode::invalid);
        }
    }
}

TEST_F(CompanyTables, RowLevelSecurityIsWarnedOfWhereItApplies) {
    sql("ALTER TABLE erp.demand ENABLE ROW LEVEL SECURITY; CREATE POLICY west ON erp.demand USING (customer = 'C1')");
    EXPECT_EQ(problems(), "");  // the view's owner is exempt
    EXPECT_EQ(cost(), 2095);

    sql("GRANT SELECT ON erp.demand TO entrepot_runner; ALTER VIEW own.demand OWNER TO entrepot_runner");
    EXPECT_THAT(problems(),
                AllOf(testing::StartsWith("demand: row-level security may hide rows"), HasSubstr("(doubt)")));
    EXPECT_EQ(cost(), 1365);
    EXPECT_EQ(sql("SELECT table_name FROM entrepot.run_problems WHERE message LIKE 'row-level security%'"), "demand");

    sql("DROP POLICY west ON erp.demand; TRUNCATE erp.sites, erp.items, erp.lanes");
    EXPECT_THAT(problems(), AllOf(HasSubstr("has no rows"), HasSubstr("row-level security")));
}

TEST_F(CompanyTables, ScenariosInEntrepotsOwnTableAreUsedToo) {
    sql(R"(INSERT INTO entrepot.scenario_changes VALUES ('n', 'more', 1, 'demand', NULL, 'mean_per_day', 'multiply', '2'),
                                                        ('other', 'theirs', 1, 'demand', NULL, 'mean_per_day', 'add', '1'))");
    EXPECT_EQ(cost("more"), 3190);
    sql("CREATE TABLE own.scenario_changes AS SELECT * FROM entrepot.scenario_changes WHERE network = 'n'");
    EXPECT_EQ(problems("more"), "");

    sql("UPDATE own.scenario_changes SET value = '3'");
    EXPECT_EQ(cost("more"), 2010 + 3 * 730);
    EXPECT_THAT(problems("more"), AllOf(HasSubstr("whose changes are not made"), HasSubstr("(doubt)")));

    sql("UPDATE own.scenario_changes SET scenario = 'most'");
    succeed({"run", "--network", "n", "--source-schema", "own", "--all-scenarios"});
    EXPECT_EQ(sql("SELECT scenario, round(total_cost) FROM entrepot.current_runs ORDER BY 1"),
              "base|2095\nmore|3190\nmost|4200");
}

}  // namespace
}  // namespace entrepot::etl
