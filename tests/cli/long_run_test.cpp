// What can happen to a run while it searches.

#include <gmock/gmock.h>

#include <algorithm>
#include <csignal>

#include "model/network/plan.hpp"
#include "tests/cli/processes.hpp"
#include "tests/support/database.hpp"
#include "tests/support/networks.hpp"

namespace entrepot::support {
namespace {

using testing::HasSubstr;

class LongRunTest : public DatabaseTest {
protected:
    void SetUp() override { sql(endless_network_sql()); }

    [[nodiscard]] Launch endless(std::vector<std::string> flags = {}) const {
        if (std::ranges::count(flags, "--time-limit") == 0) flags.insert(flags.end(), {"--time-limit", "inf"});
        flags.insert(flags.begin(), {"run", "--network", "n", "--gap", "0", "--threads", "1"});
        return command(flags);
    }

    /// The run whose plan readers see, if that plan is whole.
    std::string whole_plan() {
        return sql(R"(SELECT run_id FROM entrepot.current_runs
                      WHERE (SELECT count(*) FROM entrepot.current_flows) = 1500
                        AND (SELECT count(*) FROM entrepot.current_sites) = 60
                        AND abs((SELECT sum(cost_per_year) FROM entrepot.current_costs) - total_cost) < 1e-3)");
    }

    void publish_a_plan() { succeed({"run", "--network", "n", "--gap", "1"}); }
};  // namespace

TEST_F(LongRunTest, SigtermAndCtrlCPublishTheBestPlanSoFar) {
    for (const int signal : {SIGTERM, SIGINT}) {
        Launch launch = endless({"--cold-start"});
        launch.before_exec = [] { ::setpgid(0, 0); };
        Running run(launch);
        ASSERT_TRUE(has_first_plan(run));
        ::kill(-run.id(), signal);  // to the whole group, as a terminal does
        const Finished finished = run.wait();
        EXPECT_EQ(finished.exit_code, 0) << finished;
        EXPECT_THAT(finished.output, HasSubstr("is feasible: a signal came"));
    }
    EXPECT_EQ(whole_plan(), "2");
}

TEST_F(LongRunTest, SigtermAndCtrlCLeaveAStressTestsUnfinishedCasesForResume) {
    publish_a_plan();
    sql("INSERT INTO entrepot.scenario_changes VALUES ('n', 'dear', 1, 'sites', 'kind=warehouse', "
        "'fixed_cost_per_year', 'add', '1')");
    for (const int signal : {SIGTERM, SIGINT}) {
        Launch launch = command({"stress", "--network", "n", "--gap", "0", "--time-limit", "inf", "--threads", "1"});
        launch.before_exec = [] { ::setpgid(0, 0); };
        Running stress(launch);
        std::vector<pid_t> children;  // a case, and its search
        ASSERT_TRUE(eventually([&] { return (children = descendants_of(stress.id())).size() >= 2; }));
        ::kill(-stress.id(), signal);
        const Finished finished = stress.wait();
        EXPECT_EQ(finished.exit_code, 1) << finished;
        EXPECT_THAT(finished.errors, HasSubstr("case base has no result. To finish the batch: entrepot resume"));
        for (const pid_t child : children) EXPECT_FALSE(is_alive(child));
        EXPECT_EQ(sql("SELECT count(*), count(status) FROM entrepot.current_stress"), "2|0");
    }
    sql("UPDATE entrepot.batches SET flags = '{--gap,1}'");
    succeed({"resume", "--batch", "2"});
    EXPECT_EQ(sql("SELECT status FROM entrepot.current_stress"), "optimal\noptimal");
    EXPECT_EQ(whole_plan(), "1");
}

TEST_F(LongRunTest, ItHoldsNoTransactionRefusesASecondRunAndLeavesNoChildWhenKilled) {
    Running run(endless());
    ASSERT_TRUE(has_first_plan(run));
    EXPECT_EQ(
        sql("SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid() "
            "AND state LIKE 'idle in transaction%'"),
        "0");
    const Finished second = entrepot({"run", "--network", "n"});
    EXPECT_EQ(second.exit_code, 6);
    EXPECT_THAT(second.errors, HasSubstr("already running: run 1"));
    EXPECT_EQ(sql("SELECT run_id, status FROM entrepot.runs"), "1|running");

    const std::vector<pid_t> children = descendants_of(run.id());
    ASSERT_FALSE(children.empty());
    run.signal(SIGKILL);
    run.wait();
    for (const pid_t child : children) EXPECT_TRUE(eventually([&] { return !is_alive(child); }));
    publish_a_plan();
    EXPECT_EQ(sql("SELECT status FROM entrepot.runs ORDER BY run_id"), "failed\noptimal");
}

TEST_F(LongRunTest, ReadersSeeTheOldPlanDuringAPublishAndAfterAKillInIt) {
    publish_a_plan();
    etl::db::Connection blocker = database.connect();
    std::optional<etl::db::Transaction> holding(std::in_place, blocker);
    blocker.execute("LOCK entrepot.plan_costs IN SHARE MODE");  // after the sites and flows are written
    Running run(command({"run", "--network", "n", "--gap", "1"}));
    const auto blocked = [&] { return !sql("SELECT pid FROM pg_locks WHERE NOT granted").empty(); };
    ASSERT_TRUE(eventually(blocked));
    EXPECT_EQ(whole_plan(), "1");
    run.signal(SIGKILL);
    EXPECT_TRUE(eventually([&] { return !blocked(); }));
    holding.reset();
    EXPECT_EQ(sql("SELECT DISTINCT run_id FROM entrepot.plan_flows"), "1");
    publish_a_plan();
    EXPECT_EQ(whole_plan(), "3");
}

TEST_F(LongRunTest, ALockOnTheRunsTableDoesNotOutlastTheTimeLimit) {
    etl::db::Connection blocker = database.connect();
    const etl::db::Transaction holding(blocker);
    blocker.execute("LOCK entrepot.runs");
    const Finished finished = run_program(endless({"--time-limit", "0.1", "--json"}));
    EXPECT_EQ(finished.exit_code, 4) << finished;
    EXPECT_THAT(finished.errors, HasSubstr("a lock on entrepot.runs"));
    EXPECT_THAT(finished.output, HasSubstr(R"("status":"no_plan")"));
}

TEST_F(LongRunTest, ASearchThatCrashesLeavesItsBestPlanAndAWarning) {
    Running run(endless());
    ASSERT_TRUE(has_first_plan(run));
    ::kill(descendants_of(run.id()).at(0), SIGABRT);
    EXPECT_EQ(run.wait().exit_code, 0);
    EXPECT_EQ(whole_plan(), "1");
    EXPECT_THAT(sql("SELECT message FROM entrepot.run_problems"), HasSubstr("the search broke down"));
}

TEST_F(LongRunTest, QuietDoesNotHideACrashThatLeftAPlan) {
    Running run(endless({"--quiet"}));
    // A quiet run does not show when it has a plan, but a plan is the only long message that its search sends.
    constexpr std::size_t least_plan_bytes = 1500 * sizeof(model::Flow);
    std::vector<pid_t> children;
    ASSERT_TRUE(eventually([&] {
        children = descendants_of(run.id());
        return !children.empty() && bytes_written_by(children[0]) >= least_plan_bytes;
    }));
    ::kill(children[0], SIGKILL);
    const Finished finished = run.wait();
    EXPECT_EQ(finished.exit_code, 0) << finished;
    EXPECT_EQ(finished.output, "");
    EXPECT_THAT(finished.errors, HasSubstr(" of n: the search broke down"));
    EXPECT_NE(whole_plan(), "");
}

// The limit may come before the search, before its first plan or after it. The checks hold for all three.
TEST_F(LongRunTest, ASearchThatHangsEndsAtTheTimeLimit) {
    Running run(endless({"--time-limit", "2"}));
    std::vector<pid_t> children;
    ASSERT_TRUE(eventually([&] { return !(children = descendants_of(run.id())).empty() || run.has_ended(); }));
    for (const pid_t child : children) ::kill(child, SIGSTOP);
    const Finished finished = run.wait();
    EXPECT_THAT(finished.exit_code, testing::AnyOf(0, 4)) << finished;
    EXPECT_THAT(sql("SELECT message FROM entrepot.runs"), HasSubstr("the time limit came"));
    for (const pid_t child : children) EXPECT_FALSE(is_alive(child));
}

TEST_F(LongRunTest, ASearchThatRunsOutOfMemoryLeavesTheOldPlan) {
    publish_a_plan();
    const Finished finished = run_program(endless({"--memory-limit", "0.001", "--cold-start", "--max-gap", "0"}));
    EXPECT_THAT(finished.exit_code, testing::AnyOf(1, 4)) << finished;
    EXPECT_THAT(sql("SELECT message FROM entrepot.latest_problems"), HasSubstr("the search broke down"));
    EXPECT_EQ(whole_plan(), "1");
}

TEST_F(LongRunTest, MaxGapKeepsAPoorPlanFromReplacingThePublishedOne) {
    publish_a_plan();
    Running run(endless({"--max-gap", "1e-8", "--cold-start"}));
    ASSERT_TRUE(has_first_plan(run));
    run.signal(SIGTERM);
    EXPECT_EQ(run.wait().exit_code, 4);
    EXPECT_EQ(sql("SELECT status, gap > 1e-8, message LIKE '%--max-gap%' FROM entrepot.runs WHERE run_id = 2"),
              "no_plan|t|t");
    EXPECT_EQ(whole_plan(), "1");
}

TEST_F(LongRunTest, ItTakesItsLockBackAfterALostConnection) {
    Running run(endless());
    ASSERT_TRUE(has_first_plan(run));
    const std::string holder = "FROM pg_locks WHERE locktype = 'advisory'";
    EXPECT_EQ(sql("SELECT pg_terminate_backend(pid, 60000) " + holder), "t");
    EXPECT_TRUE(eventually([&] { return !sql("SELECT pid " + holder).empty(); }));
    EXPECT_EQ(entrepot({"run", "--network", "n"}).exit_code, 6);
    run.signal(SIGTERM);
    EXPECT_EQ(run.wait().exit_code, 0);
    EXPECT_EQ(whole_plan(), "1");
}

}  // namespace
}  // namespace entrepot::support
