// Holds today's program to each release that scripts/pin-release has stored in a folder here.

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <map>
#include <set>
#include <sstream>

#include "tests/support/database.hpp"

namespace entrepot::support {
namespace {

std::string release_path(const std::string& relative) {
    return source_path("tests/release/" + relative);
}

std::vector<std::string> pinned_releases() {
    std::vector<std::string> versions;
    for (const auto& entry : std::filesystem::directory_iterator(release_path(""))) {
        if (std::filesystem::exists(entry.path() / "database.sql")) versions.push_back(entry.path().filename());
    }
    std::ranges::sort(versions);
    return versions;
}

/// The words that record.py prints for each subject.
using Interface = std::map<std::string, std::set<std::string>>;

Interface parse_interface(const std::string& text) {
    Interface interface;
    std::istringstream lines(text);
    for (std::string subject, rest; std::getline(lines, subject, '\t') && std::getline(lines, rest);) {
        std::set<std::string>& words = interface[subject];
        std::istringstream stream(rest);
        for (std::string word; stream >> word;) words.insert(word);
    }
    return interface;
}

std::vector<std::string> missing_from(const Interface& today, const Interface& released) {
    std::vector<std::string> missing;
    for (const auto& [subject, words] : released) {
        const auto found = today.find(subject);
        if (found == today.end()) {
            missing.push_back(subject);
            continue;
        }
        for (const std::string& word : words) {
            // A JSON key that was null has no type after its colon, and may have any today.
            const auto kept = [&](const std::string& now) {
                return word.ends_with(':') ? now.starts_with(word) : now == word;
            };
            if (std::ranges::none_of(found->second, kept)) missing.push_back(fmt::format("{}: {}", subject, word));
        }
    }
    return missing;
}

TEST(ReleasedInterface, KeepsEveryCommandFlagExitCodeJsonKeyAndFile) {
    const Finished recorded = run_program({.arguments = {release_path("record.py"), entrepot_binary()}});
    ASSERT_EQ(recorded.exit_code, 0) << recorded;
    ASSERT_FALSE(pinned_releases().empty());
    for (const std::string& version : pinned_releases()) {
        const Interface released = parse_interface(read_file(release_path(version + "/interface.txt")));
        ASSERT_TRUE(released.contains("run --help")) << version;
        EXPECT_EQ(fmt::to_string(fmt::join(missing_from(parse_interface(recorded.output), released), "\n")), "")
            << "These were in " << version;
    }
}

TEST(ReleasedInterface, AllowsAdditionsAndNothingElse) {
    const Interface released = parse_interface("run\texit=0 .gap:number .message: .status:string\nshow\t\n");
    EXPECT_THAT(
        missing_from(parse_interface("run\texit=2 .gap:string .message:string .status:string .new:\n"), released),
        testing::ElementsAre("run: .gap:number", "run: exit=0", "show"));
}

/// A release's database after today's `entrepot init`. The schema `released` has what each table and view read before.
class ReleasedDatabase : public testing::TestWithParam<std::string> {
protected:
    void SetUp() override {
        const Finished restored =
            run_program({.arguments = {"psql", "-Xq1", "-v", "ON_ERROR_STOP=1", "-f",
                                       release_path(GetParam() + "/database.sql"), database.conninfo()}});
        ASSERT_EQ(restored.exit_code, 0) << restored;
        connection.execute("CREATE SCHEMA released");
        for (const std::string& name : relations("entrepot")) {
            connection.execute(fmt::format("CREATE TABLE released.{0} AS TABLE entrepot.{0}", name));
        }
        succeed({"init"});
    }

    void succeed(const std::vector<std::string>& arguments) {
        const Finished finished = run_program(entrepot_command(arguments, {{"ENTREPOT_DB", database.conninfo()}}));
        EXPECT_EQ(finished.exit_code, 0) << testing::PrintToString(arguments) << finished;
    }

    std::vector<std::string> texts(const std::string& query, const std::vector<etl::db::Value>& parameters = {}) {
        std::vector<std::string> column;
        for (const etl::db::Row& row : connection.query(query, parameters)) column.push_back(row[0].string());
        return column;
    }

    std::vector<std::string> relations(const std::string& schema) {
        return texts("SELECT table_name FROM information_schema.tables WHERE table_schema = $1 ORDER BY 1", {schema});
    }

    /// An expression on pg_attribute, for each column in order.
    std::vector<std::string> columns(const std::string& relation, const std::string& expression) {
        return texts("SELECT " + expression +
                         " FROM pg_attribute WHERE attrelid = $1::regclass AND attnum > 0 AND NOT attisdropped "
                         "ORDER BY attnum",
                     {relation});
    }

    /// The rows, on the released columns. Floats have twelve digits, since a view may add them up in any order.
    std::string rows_query(const std::string& schema, const std::string& name) {
        const std::vector<std::string> values =
            columns("released." + name,
                    "format(CASE atttypid WHEN 'float8'::regtype THEN 'to_char(%I, ''9.99999999999EEEE'')' "
                    "ELSE '%I' END, attname)");
        return fmt::format("SELECT ROW({})::text FROM {}.{} WHERE {}", fmt::join(values, ", "), schema, name,
                           known_rows(name));
    }

    /// An upgrade may add rows for migrations, settings and cost components that the release did not know.
    std::string known_rows(const std::string& name) {
        if (name == "schema_migrations") return "version IN (SELECT version FROM released.schema_migrations)";
        if (name == "settings") return "setting IN (SELECT setting FROM released.settings)";
        if (std::ranges::count(columns("released." + name, "attname"), "component") == 0) return "true";
        return fmt::format("component IN (SELECT component FROM released.{})", name);
    }

    std::vector<std::string> runs_with_plans() {
        return texts("SELECT run_id FROM released.runs WHERE status IN ('optimal', 'feasible') ORDER BY run_id");
    }

    /// Checks that the newest run cost what a released one did.
    void expect_cost_of(const std::string& run_id) {
        const double released =
            connection.query("SELECT total_cost FROM released.runs WHERE run_id = $1", {run_id}).value().number();
        const etl::db::Row newest = connection.query(
            "SELECT total_cost FROM entrepot.runs WHERE run_id > (SELECT max(run_id) FROM released.runs) "
            "ORDER BY run_id DESC")[0];
        EXPECT_NEAR(newest[0].number(), released, 1e-7 * released) << "run " << run_id;
    }

    TestDatabase database{TestDatabase::Schema::none};
    etl::db::Connection connection{database.conninfo()};
};

TEST_P(ReleasedDatabase, EveryTableAndViewReadsTheSame) {
    ASSERT_THAT(relations("released"), testing::IsSupersetOf({"runs", "current_costs"}));
    for (const std::string& name : relations("released")) {
        SCOPED_TRACE(name);
        const std::string name_and_type = "attname || ' ' || format_type(atttypid, atttypmod)";
        const std::vector<std::string> released_columns = columns("released." + name, name_and_type);
        std::vector<std::string> first_columns = columns("entrepot." + name, name_and_type);
        first_columns.resize(released_columns.size());
        EXPECT_EQ(first_columns, released_columns);

        const std::vector<std::string> released_rows = texts(rows_query("released", name) + " ORDER BY 1");
        EXPECT_FALSE(released_rows.empty()) << "commands.txt must give it rows, or nothing is compared";
        EXPECT_EQ(texts(rows_query("entrepot", name) + " ORDER BY 1"), released_rows);
    }
}

TEST_P(ReleasedDatabase, EveryRunReplaysToItsCost) {
    ASSERT_FALSE(runs_with_plans().empty());
    for (const std::string& run_id : runs_with_plans()) {
        succeed({"run", "--replay", run_id, "--gap", "1e-9", "--cold-start"});
        expect_cost_of(run_id);
    }
}

TEST_P(ReleasedDatabase, ItsInputPlansAgainFromTheStoredPlan) {
    succeed({"run", "--network", "garden", "--gap", "1e-9"});
    expect_cost_of("1");
    EXPECT_THAT(texts("SELECT kept_plan FROM entrepot.current_runs WHERE (network, scenario) = ('garden', 'base')"),
                testing::ElementsAre("t"));
}

TEST_P(ReleasedDatabase, ItsPlansCanStillBeShownExportedAndSimulated) {
    const TempFolder folder;
    for (const char* topic : {"savings", "cost-to-serve", "capacity", "sourcing", "transport", "stock", "delivery"}) {
        succeed({"show", topic, "--run", "1"});
    }
    succeed({"compare", "--network", "garden", "--scenario", "growth"});
    succeed({"export", "--run", "1", "--to", folder / "plan"});
    succeed({"export", "--run", "1", "--input", "--to", folder / "input"});
    succeed({"simulate", "--run", "1", "--cycles", "200"});
    succeed({"resume", "--batch", "1"});
}

INSTANTIATE_TEST_SUITE_P(Pinned, ReleasedDatabase, testing::ValuesIn(pinned_releases()));

}  // namespace
}  // namespace entrepot::support
