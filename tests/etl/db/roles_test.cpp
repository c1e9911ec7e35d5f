#include <fmt/core.h>

#include "etl/db/schema.hpp"
#include "etl/input/store.hpp"
#include "etl/run/history.hpp"
#include "etl/run/validation.hpp"
#include "tests/etl/run_fixture.hpp"

namespace entrepot::etl {
namespace {

class RolesTest : public RunFixture {
protected:
    /// A new user in one of the roles. Users belong to the server, so each name has the database's in it.
    std::string user_in(const std::string& role) {
        const std::string user = test_database.name() + "_" + role;
        sql(fmt::format("CREATE ROLE {} LOGIN IN ROLE entrepot_{}", user, role));
        return test_database.conninfo(user);
    }

    /// The tables on which a role has one of some rights.
    std::string tables_where(const std::string& role, const std::string& rights) {
        return sql(fmt::format(R"(SELECT string_agg(relname, ' ' ORDER BY relname) FROM pg_class
                                  WHERE relnamespace = 'entrepot'::regnamespace AND relkind IN ('r', 'v')
                                    AND has_table_privilege('{}', oid, '{}'))",
                               role, rights));
    }
};

TEST_F(RolesTest, EachRoleReadsEverythingAndWritesOnlyItsOwnTables) {
    const std::string writing = "INSERT, UPDATE, DELETE, TRUNCATE, TRIGGER, REFERENCES";
    for (const char* role : {"entrepot_reader", "entrepot_editor", "entrepot_runner"}) {
        EXPECT_EQ(tables_where(role, "SELECT"), tables_where("entrepot", "SELECT"));
        EXPECT_EQ(sql(fmt::format("SELECT has_schema_privilege('{}', 'entrepot', 'CREATE')", role)), "f");
    }
    EXPECT_EQ(tables_where("public", "SELECT, " + writing), "");
    EXPECT_EQ(tables_where("entrepot_reader", writing), "");
    EXPECT_EQ(tables_where("entrepot_editor", writing),
              "baseline bom coverage demand import_problems items lanes orders period_demand periods rates "
              "scenario_changes settings site_groups site_sizes sites sources stocking validation_problems");
    const std::string runners = " " + tables_where("entrepot_runner", writing) + " ";
    for (const auto& table : model::input_tables()) {
        EXPECT_THAT(runners, testing::Not(testing::HasSubstr(fmt::format(" {} ", table.name))));
    }
    EXPECT_THAT(tables_where("entrepot_runner", "UPDATE, DELETE"), testing::Not(testing::HasSubstr("plan_")));
}

TEST_F(RolesTest, EachRoleCanDoItsJobAndNotTheOthers) {
    db::Database reader(user_in("reader"));
    db::Database editor(user_in("editor"));
    db::Database runner(user_in("runner"));
    db::Connection reading = open_schema(reader);
    db::Connection editing = open_schema(editor);
    db::Connection running = open_schema(runner);
    const model::Input input = load_input(reading, "n");

    store_input(editing, "m", input);
    EXPECT_THROW(store_input(running, "m", input), db::SqlError);
    EXPECT_TRUE(validate_network(editing, {"m"}, "base").stored);
    EXPECT_FALSE(validate_network(reading, {"m"}, "base").stored);

    for (int night = 0; night < 2; ++night) EXPECT_EQ(run(runner, {.network = "m"}).exit_code, ExitCode::success);
    EXPECT_THROW((void)run(editor, {.network = "m"}), db::SqlError);
    EXPECT_THROW(prune(editing, {.keep = 0}), db::SqlError);
    EXPECT_EQ(prune(running, {.keep = 0}).size(), 1);
    EXPECT_EQ(load_stored_run(reading, current_run(reading, "m", "base").run_id).evaluation.costs.total(), 2095);
}

TEST_F(RolesTest, ARefusedCommandNamesTheRoles) {
    const auto refused = support::run_program(command({"run", "--network", "n", "--db", user_in("reader")}));
    EXPECT_EQ(refused.exit_code, 1);
    EXPECT_THAT(refused.errors, testing::HasSubstr("planning or pruning entrepot_runner"));
}

TEST_F(RolesTest, ASourceTableThatTheRunnerMayNotReadIsAnErrorAndNotAnEmptyTable) {
    sql(R"(CREATE SCHEMA own; GRANT USAGE ON SCHEMA own TO PUBLIC;
           CREATE VIEW own.sites AS TABLE entrepot.sites; CREATE VIEW own.items AS TABLE entrepot.items;
           CREATE VIEW own.demand AS TABLE entrepot.demand; CREATE VIEW own.lanes AS TABLE entrepot.lanes;
           GRANT SELECT ON ALL TABLES IN SCHEMA own TO PUBLIC;
           CREATE VIEW own.settings AS SELECT 'min_warehouses' AS setting, 2 AS value)");
    db::Database runner(user_in("runner"));
    const RunRequest request{.network = "n", .source_schema = "OWN"};
    EXPECT_THAT(run(runner, request).record.message, testing::HasSubstr("permission denied for view settings"));
    sql("GRANT SELECT ON own.settings TO entrepot_runner");
    EXPECT_EQ(run(runner, request).record.total_cost, 2740);
}

}  // namespace
}  // namespace entrepot::etl
