// Tests that need a whole server to themselves.

#include <gmock/gmock.h>

#include <csignal>
#include <list>

#include "etl/db/private_server.hpp"
#include "etl/db/schema.hpp"
#include "etl/db/server_programs.hpp"
#include "tests/cli/processes.hpp"
#include "tests/support/networks.hpp"

namespace entrepot::support {
namespace {

using testing::HasSubstr;

class ServerTest : public testing::Test {
protected:
    [[nodiscard]] Launch command(std::vector<std::string> words) const {
        return entrepot_command(std::move(words), {{"ENTREPOT_HOME", home},
                                                   {"PGPORT", "1"},
                                                   {"PGUSER", "someone else"},
                                                   {"PGCHANNELBINDING", "require"},
                                                   {"PGGSSENCMODE", "require"},
                                                   {"PGSSLMODE", "verify-full"},
                                                   {"PGREQUIREPEER", "someone else"},
                                                   {"PGTARGETSESSIONATTRS", "standby"},
                                                   {"PGOPTIONS", "-c role=nobody"}});
    }

    [[nodiscard]] std::string psql(const std::string& sql) const {
        const Finished finished = run_program(command({"psql", "-XAtq", "-c", sql}));
        EXPECT_EQ(finished.exit_code, 0) << finished;
        return finished.output;
    }

    /// 0 if no server runs.
    [[nodiscard]] pid_t server() const {
        return static_cast<pid_t>(std::strtol(read_file(home + "/data/postmaster.pid").c_str(), nullptr, 10));
    }

    TempFolder folder;  // only its owner may enter it
    std::string home = folder / "home";
};

TEST_F(ServerTest, CommandsThatStartTogetherShareOneServerAndTheLastStopsIt) {
    home = folder / (std::string(120, 'x') + "/it's, \"odd\"");
    std::list<Running> commands;
    for (int count = 0; count < 5; ++count) {
        commands.emplace_back(command({"psql", "-Xc", "INSERT INTO runs (network) VALUES (pg_backend_pid())"}));
    }
    for (Running& running : commands) {
        const Finished finished = running.wait();
        EXPECT_EQ(finished.exit_code, 0) << finished;
    }
    EXPECT_EQ(server(), 0);
    EXPECT_EQ(psql("SELECT count(*), current_setting('listen_addresses'), length('é') FROM runs"), "5||1\n");
    EXPECT_EQ(server(), 0);
}

TEST_F(ServerTest, ThePrivateServerOutlivesNoKilledCommandAndNoKilledServerCostsAPlan) {
    EXPECT_EQ(psql(endless_network_sql()), "");
    const std::vector<std::string> endless{"run", "--network", "n", "--gap", "0", "--threads", "1"};
    Running killed(command(endless));
    ASSERT_TRUE(has_first_plan(killed));
    const pid_t first_server = server();
    killed.signal(SIGKILL);
    EXPECT_TRUE(eventually([&] { return !is_alive(first_server); }));

    Running run(command(endless));
    ASSERT_TRUE(has_first_plan(run));
    ASSERT_GT(server(), 0);
    ::kill(server(), SIGKILL);
    run.signal(SIGTERM);
    const Finished finished = run.wait();
    EXPECT_EQ(finished.exit_code, 0) << finished;
    EXPECT_EQ(psql("SELECT status FROM runs ORDER BY run_id"), "failed\nfeasible\n");
}

TEST_F(ServerTest, AFinishedSolveWaitsForACompanysServerToComeBack) {
    etl::db::PrivateServer company(home);
    const std::string conninfo = etl::db::format_conninfo(company.connection_options());
    {
        etl::db::Connection connection(conninfo);
        etl::migrate(connection);
        connection.execute(endless_network_sql());
    }
    Running run(entrepot_command({"run", "--network", "n", "--gap", "0", "--threads", "1", "--db", conninfo}));
    ASSERT_TRUE(has_first_plan(run));
    const pid_t stopped = server();
    ASSERT_GT(stopped, 0);
    ::kill(stopped, SIGQUIT);  // as in a power cut
    ASSERT_TRUE(eventually([&] { return !is_alive(stopped); }));
    run.signal(SIGTERM);
    ASSERT_TRUE(eventually([&] { return run.errors_so_far().find("trying again") != std::string::npos; }));

    company.ensure_running();
    const Finished finished = run.wait();
    EXPECT_EQ(finished.exit_code, 0) << finished;
    EXPECT_EQ(psql("SELECT count(*) FROM current_flows"), "1500\n");
}

TEST_F(ServerTest, InitWorksForAnOwnerWhoMayCreateNeitherRolesNorSchemas) {
    const etl::db::PrivateServer company(home);
    etl::db::ConnectionOptions options = company.connection_options();
    etl::db::Connection administrator(etl::db::format_conninfo(options));
    administrator.execute("CREATE ROLE owner LOGIN; CREATE SCHEMA entrepot AUTHORIZATION owner");
    options["user"] = "owner";
    const auto as_owner = [&](std::vector<std::string> words) {
        const Finished finished =
            run_program(entrepot_command(std::move(words), {{"ENTREPOT_DB", etl::db::format_conninfo(options)}}));
        EXPECT_EQ(finished.exit_code, 0) << finished;
        return finished.output;
    };
    EXPECT_THAT(as_owner({"init"}), HasSubstr("CREATE ROLE entrepot_reader NOLOGIN;"));
    administrator.execute(two_warehouses_sql() + "CREATE ROLE entrepot_reader NOLOGIN");
    as_owner({"run", "--network", "n"});

    EXPECT_THAT(as_owner({"init"}), testing::Not(HasSubstr("entrepot_reader")));
    EXPECT_EQ(
        administrator.execute("SET ROLE entrepot_reader; SELECT count(*) FROM entrepot.current_flows").value().text(),
        "2");
}

TEST_F(ServerTest, AHomeFromAnotherMajorVersionSaysWhichItNeeds) {
    EXPECT_EQ(psql("\\! psql -XAtc 'SELECT 1'"), "1\n");
    write_file(home + "/data/PG_VERSION", "11\n");
    for (const std::string programs : {etl::db::find_postgres_program("postgres").parent_path(), folder.path()}) {
        Launch launch = command({"status"});
        launch.environment["ENTREPOT_PG_BIN"] = programs;
        const Finished finished = run_program(launch);
        EXPECT_EQ(finished.exit_code, 5);
        EXPECT_THAT(finished.errors, testing::AllOf(HasSubstr("was made by PostgreSQL 11"), HasSubstr("postgresql-11"),
                                                    testing::Not(HasSubstr("FATAL"))));
    }
}

TEST_F(ServerTest, AHomeThatCannotBeUsedIsExplained) {
    write_file(home, "a file");
    const Finished finished = run_program(command({"status"}));
    EXPECT_EQ(finished.exit_code, 5);
    EXPECT_THAT(finished.errors, HasSubstr("set ENTREPOT_HOME"));
}

}  // namespace
}  // namespace entrepot::support
