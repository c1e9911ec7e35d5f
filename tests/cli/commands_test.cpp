#include <fcntl.h>
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "tests/cli/processes.hpp"
#include "tests/support/database.hpp"
#include "tests/support/networks.hpp"

namespace entrepot::support {
namespace {

using nlohmann::json;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class CommandsTest : public DatabaseTest {
protected:
    void SetUp() override { sql(two_warehouses_sql()); }
};

TEST_F(CommandsTest, RunPrintsASummaryAndLogsPlainLines) {
    const Finished run = entrepot({"run", "--network", "n"});
    EXPECT_EQ(run.exit_code, 0) << run;
    EXPECT_THAT(run.output, AllOf(HasSubstr("is optimal"), HasSubstr("2,095.00"), HasSubstr("1 warehouse"),
                                  HasSubstr("site_fixed  1,000.00  47.7%"), HasSubstr("entrepot psql")));
    EXPECT_THAT(run.errors, AllOf(HasSubstr("n: extract\n"), HasSubstr("n: publish\n"), Not(HasSubstr("\x1b"))));
}

TEST_F(CommandsTest, ATerminalGetsOneLineThatIsRedrawn) {
    const Descriptor terminal("/dev/ptmx", O_RDWR | O_NOCTTY | O_NONBLOCK);
    ASSERT_EQ(::unlockpt(terminal.number()), 0);
    const Descriptor screen(::ptsname(terminal.number()), O_RDWR | O_NOCTTY);
    Launch launch = command({"run", "--network", "n"});
    launch.errors = screen.number();
    launch.environment["TERM"] = "xterm";
    Running run(launch);
    std::string shown;
    EXPECT_TRUE(eventually([&] {
        for (char letter = 0; ::read(terminal.number(), &letter, 1) == 1;) shown += letter;
        return shown.find("publish") != std::string::npos;
    }));
    EXPECT_EQ(run.wait().exit_code, 0);
    EXPECT_THAT(shown, AllOf(HasSubstr(" s  solve\r\x1b[K"), Not(HasSubstr("n: solve"))));
}

TEST_F(CommandsTest, QuietPrintsNothingOnSuccessButStillPrintsErrors) {
    sql("INSERT INTO entrepot.import_problems (network, problem_number, severity, message, may_change_plan) "
        "VALUES ('n', 1, 'warning', 'a column of remarks is left out', false)");
    EXPECT_THAT(entrepot({"validate", "--network", "n"}).errors, HasSubstr("warning: "));
    for (std::vector<std::string> words : std::vector<std::vector<std::string>>{{"init"},
                                                                                {"validate", "--network", "n"},
                                                                                {"run", "--all"},
                                                                                {"run", "--all", "--if-changed"},
                                                                                {"status"},
                                                                                {"prune"}}) {
        words.emplace_back("--quiet");
        const Finished finished = entrepot(words);
        EXPECT_EQ(finished.exit_code, 0);
        EXPECT_EQ(finished.output + finished.errors, "") << words[0];
    }
    sql("INSERT INTO entrepot.settings VALUES ('n', 'holding_rate', 'high')");
    const Finished failed = entrepot({"--quiet", "run", "--network", "n"});
    EXPECT_EQ(failed.exit_code, 2);
    EXPECT_THAT(failed.errors, HasSubstr("settings [setting=holding_rate] value = \"high\""));
}

TEST_F(CommandsTest, JsonIsOneDocumentWhateverHappens) {
    const json planned = json::parse(succeed({"run", "--network", "n", "--json"}));
    EXPECT_EQ(planned["status"], "optimal");
    EXPECT_EQ(planned["total_cost"], 2095);
    EXPECT_EQ(planned["costs"]["transport"], 1095);
    EXPECT_EQ(planned["open_sites"], json::array({"W1"}));
    EXPECT_EQ(json::parse(succeed({"run", "--network", "n", "--json", "--if-changed"}))["skipped"], true);
    EXPECT_EQ(json::parse(succeed({"status", "--json"}))["runs"][0]["current"], true);
    EXPECT_EQ(json::parse(entrepot({"run", "--network", "\"m\"", "--json"}).output)["status"], "invalid");
    EXPECT_EQ(json::parse(entrepot({"run", "--gap", "wide", "--json"}).output)["exit_code"], 2);
    EXPECT_EQ(json::parse(entrepot({"status", "--json", "--db", "host=" + folder / "none"}).output)["exit_code"], 5);
}

TEST_F(CommandsTest, BadUsageExitsTwoAndMakesNoRun) {
    for (const std::vector<std::string>& flags : std::vector<std::vector<std::string>>{{"--gap", "-1"},
                                                                                       {"--gap", "nan"},
                                                                                       {"--gap", ""},
                                                                                       {"--time-limit", "0"},
                                                                                       {"--threads", "1.5"},
                                                                                       {"--method", "best"},
                                                                                       {"--scenario", ""},
                                                                                       {"--all"},
                                                                                       {"--unknown"},
                                                                                       {"extra"}}) {
        std::vector<std::string> words{"run", "--network", "n"};
        words.insert(words.end(), flags.begin(), flags.end());
        EXPECT_EQ(entrepot(words).exit_code, 2) << flags[0];
    }
    EXPECT_EQ(entrepot({"run"}).exit_code, 2);
    EXPECT_EQ(entrepot({"run", "--replay", "7"}).exit_code, 2);
    EXPECT_EQ(entrepot({}).exit_code, 2);
    EXPECT_EQ(sql("SELECT count(*) FROM entrepot.runs"), "0");
}

TEST_F(CommandsTest, ValidateExitsByWhatItFindsAndMakesNoRun) {
    EXPECT_THAT(succeed({"validate", "--network", "n"}), HasSubstr("4 sites, 1 item, 2 demand rows"));
    sql("UPDATE entrepot.sites SET status = 'closed' WHERE kind = 'warehouse'");
    EXPECT_EQ(entrepot({"validate", "--network", "n"}).exit_code, 3);
    EXPECT_EQ(entrepot({"validate", "--network", "m"}).exit_code, 2);
    EXPECT_EQ(sql("SELECT count(*) FROM entrepot.runs"), "0");
}

TEST_F(CommandsTest, RunAllGoesOnAfterAFailure) {
    sql(two_warehouses_sql("a") + two_warehouses_sql("-o'dd \"ñ\"") +
        "INSERT INTO entrepot.settings VALUES ('a', 'x', 'y')");
    const Finished all = entrepot({"run", "--all", "--json"});
    EXPECT_EQ(all.exit_code, 2);
    EXPECT_EQ(json::parse(all.output)["runs"].size(), 3);
    EXPECT_EQ(sql("SELECT network, status FROM entrepot.runs ORDER BY run_id"),
              "-o'dd \"ñ\"|optimal\na|invalid\nn|optimal");
}

TEST_F(CommandsTest, TheRecordedFlagsRepeatTheRunInAShell) {
    sql(two_warehouses_sql("-o'dd $HOME"));
    succeed(
        {"run", "--network=-o'dd $HOME", "--time-limit", "inf", "--max-gap", "0.5", "--threads", "1", "--cold-start"});
    Launch again = command({});
    again.arguments = {"sh", "-c", shell_word(entrepot_binary()) + " run " + sql("SELECT flags FROM entrepot.runs")};
    EXPECT_EQ(run_program(again).exit_code, 0);
    EXPECT_EQ(sql("SELECT count(*), count(DISTINCT (network, flags)) FROM entrepot.runs"), "2|1");
}

TEST_F(CommandsTest, StatusFailsWhenAPlanIsTooOldOrMissing) {
    EXPECT_EQ(entrepot({"status", "--max-age", "26h"}).exit_code, 7);
    succeed({"run", "--network", "n"});
    sql("UPDATE entrepot.runs SET finished_at = now() - interval '27 hours'");
    EXPECT_THAT(succeed({"status", "--max-age", "2d"}), AllOf(HasSubstr("optimal"), HasSubstr("current")));
    EXPECT_THAT(entrepot({"status", "--max-age", "26h"}).errors, HasSubstr("27.0 hours old"));
    EXPECT_EQ(entrepot({"status", "--max-age", "2d", "--network", "m"}).exit_code, 7);
    EXPECT_EQ(entrepot({"status", "--max-age", "soon"}).exit_code, 2);
    succeed({"run", "--network", "n", "--if-changed"});
    succeed({"status", "--max-age", "26h"});
}

TEST_F(CommandsTest, PsqlPassesOnItsArgumentsAndItsExitCode) {
    EXPECT_EQ(succeed({"psql", "-XAt", "-c", "SELECT count(*) FROM entrepot.sites"}), "4\n");
    EXPECT_EQ(entrepot({"psql", "-X", "-c", "SELECT nonsense"}).exit_code, 1);
    const TestDatabase other(TestDatabase::Schema::none);
    EXPECT_EQ(succeed({"psql", "-XAtc", "SELECT current_database()", "--db", other.conninfo()}), other.name() + "\n");
}

TEST_F(CommandsTest, LibpqsVariablesNameTheDatabaseWhenNothingElseDoes) {
    const etl::db::ConnectionOptions options = etl::db::parse_conninfo(test_database.conninfo());
    const Environment variables{
        {"PGHOST", options.at("host")}, {"PGUSER", "entrepot"}, {"PGDATABASE", test_database.name()}};
    EXPECT_EQ(run_program(entrepot_command({"validate", "--network", "n"}, variables)).exit_code, 0);

    const TestDatabase other(TestDatabase::Schema::none);
    Launch overruled = entrepot_command({"validate", "--network", "n"}, variables);
    overruled.environment["ENTREPOT_DB"] = other.conninfo();
    EXPECT_THAT(run_program(overruled).errors, HasSubstr("entrepot init"));
}

TEST_F(CommandsTest, APasswordReachesNoLogTableOrCommandLine) {
    const std::string with_password = test_database.conninfo() + " password=hunter2";
    sql(endless_network_sql("big"));
    Running run(entrepot_command({"run", "--network", "big", "--gap", "0", "--db", with_password}));
    ASSERT_TRUE(has_first_plan(run));
    std::string seen = command_line_of(run.id());
    for (const pid_t child : descendants_of(run.id())) seen += command_line_of(child);
    run.signal(SIGTERM);
    seen += testing::PrintToString(run.wait()) + sql("SELECT r::text FROM entrepot.runs r");

    const std::string psql = succeed({"--db=" + with_password, "psql", "-Xc", "\\! tr '\\0' ' ' </proc/$PPID/cmdline"});
    EXPECT_THAT(psql, HasSubstr("--dbname="));
    const std::string unreachable = "host=" + folder / "none" + " password=hunter2";
    for (const std::vector<std::string>& words :
         std::vector<std::vector<std::string>>{{"status", "--json", "--db", unreachable},
                                               {"status", "--database", unreachable},
                                               {"status", "--db", "host=/x", "password=hunter2"},
                                               {"status", "--db", "password=my hunter2"}}) {
        seen += testing::PrintToString(entrepot(words));
    }
    EXPECT_THAT(seen + psql, Not(HasSubstr("hunter2")));
}

}  // namespace
}  // namespace entrepot::support
