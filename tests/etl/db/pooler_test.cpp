// Runs through a real PgBouncer, which listens on a Unix socket in the test's folder.

#include <fmt/core.h>
#include <unistd.h>

#include <list>

#include "etl/batch/batch.hpp"
#include "etl/run/session.hpp"
#include "tests/etl/run_fixture.hpp"

namespace entrepot::etl {
namespace {

using testing::AllOf;
using testing::HasSubstr;

class ThroughPooler : public RunFixture {
protected:
    /// Starts a pooler with these lines in its settings, and returns how to connect to it.
    std::string start_pooler(const std::string& settings) {
        const std::string place = folder / std::to_string(poolers_.size());
        support::write_file(place + "/pgbouncer.ini",
                            fmt::format("[databases]\nplans = host={} dbname={} user=entrepot\n[pgbouncer]\n"
                                        "unix_socket_dir = {}\nlisten_port = 6432\nauth_type = any\n{}\n",
                                        database.options().at("host"), test_database.name(), place, settings));
        std::vector<std::string> command{"/usr/sbin/pgbouncer", place + "/pgbouncer.ini"};
        if (::geteuid() == 0) {
            // It refuses to run as root, so it runs as the server's account, which must reach both sockets.
            const std::filesystem::path home = std::filesystem::path(database.options().at("host")).parent_path();
            for (const auto& above : {home, folder.path()})
                std::filesystem::permissions(above, std::filesystem::perms(0711));
            std::filesystem::permissions(place, std::filesystem::perms::all);
            command.emplace_back("--user=postgres");
        }
        const support::Running& pooler = poolers_.emplace_back(Launch{command});
        const db::ConnectionOptions options{
            {"host", place}, {"port", "6432"}, {"dbname", "plans"}, {"user", "entrepot"}};
        EXPECT_TRUE(support::eventually([&] { return db::accepts_connections(options); }, 30))
            << pooler.errors_so_far();
        return db::format_conninfo(options);
    }

    std::string advisory_locks() { return sql("SELECT count(*) FROM pg_locks WHERE locktype = 'advisory'"); }

private:
    std::list<support::Running> poolers_;
};

TEST_F(ThroughPooler, InTransactionModeARunIsRefusedAndLeavesNothingBehind) {
    plan();
    for (const std::string more : {"", "server_round_robin = 1\nmin_pool_size = 3", "server_reset_query_always = 1"}) {
        const std::string pooled = start_pooler("pool_mode = transaction\n" + more);
        for (const char* flag : {"--quiet", "--all-scenarios"}) {
            const support::Finished refused = entrepot({"run", "--network", "n", "--db", pooled, flag});
            EXPECT_EQ(refused.exit_code, 1) << refused;
            EXPECT_THAT(refused.errors, HasSubstr("pooler in transaction mode")) << more;
        }
        EXPECT_THAT(succeed({"status", "--db", pooled}), HasSubstr("optimal"));
        EXPECT_EQ(advisory_locks(), "0");
        EXPECT_EQ(db::Connection(pooled).query("SHOW client_min_messages").value().text(), "notice");
    }
    EXPECT_EQ(plan().record.run_id, 2);
}

TEST_F(ThroughPooler, InSessionModeOneConnectionIsEnoughAndItsLocksAreReleased) {
    const std::string pooled = start_pooler("pool_mode = session\ndefault_pool_size = 1\nserver_reset_query =");
    succeed({"run", "--network", "n", "--db", pooled});
    EXPECT_EQ(advisory_locks(), "0");
    succeed({"task", "--db", pooled, "--batch",
             std::to_string(create_batch(connection, {{"n", "base"}}, {"--gap", "0.01"})), "--task", "1"});
    EXPECT_EQ(advisory_locks(), "0");
    EXPECT_EQ(published(), "2|W1|2095");
}

TEST_F(ThroughPooler, ALockThatWasLeftBehindNamesItsHolder) {
    db::Connection holder(test_database.conninfo() + " application_name=forgotten");
    lock_session(holder, run_lock("n", "base"));
    const std::string process = holder.query("SELECT pg_backend_pid()").value().string();
    const support::Finished refused = entrepot({"run", "--network", "n"});
    EXPECT_EQ(refused.exit_code, 6);
    EXPECT_THAT(refused.errors,
                AllOf(HasSubstr("server process " + process + " (role entrepot, application forgotten, idle since"),
                      HasSubstr("pg_terminate_backend(" + process + ")")));
}

}  // namespace
}  // namespace entrepot::etl
