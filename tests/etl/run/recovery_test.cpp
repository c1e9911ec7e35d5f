// Runs that are killed, cut off or overtaken at a known point.

#include <fmt/core.h>
#include <sys/wait.h>

#include <csignal>
#include <thread>

#include "tests/etl/run_fixture.hpp"

namespace entrepot::etl {
namespace {

using testing::HasSubstr;

constexpr std::array all_stages{Stage::extract, Stage::validate, Stage::assemble,
                                Stage::solve,   Stage::verify,   Stage::publish};

class RecoveryTest : public RunFixture {
protected:
    void cut_other_connections() {
        sql("SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity "
            "WHERE datname = current_database() AND pid <> pg_backend_pid()");
    }

    /// Runs a statement the first time that a publish commits.
    void at_first_commit(const std::string& statement) {
        sql(fmt::format(R"(
            CREATE SEQUENCE attempts;
            CREATE FUNCTION once() RETURNS trigger LANGUAGE plpgsql AS
                $$ BEGIN IF nextval('attempts') = 1 THEN {}; END IF; RETURN NULL; END $$;
            CREATE CONSTRAINT TRIGGER once AFTER INSERT ON entrepot.plan_costs INITIALLY DEFERRED
                FOR EACH ROW EXECUTE FUNCTION once())",
                        statement));
    }
};

TEST_F(RecoveryTest, AKillAtAnyStageLeavesTheOldPlanAndTheNextRunFailsTheDeadOne) {
    plan();
    set_w2_cost(500);
    for (const Stage stage : all_stages) {
        const pid_t child = ::fork();
        if (child == 0) {
            try {
                plan_with(stage, [] { std::raise(SIGKILL); });
            } catch (const std::exception&) {
                ::_exit(1);
            }
            ::_exit(0);
        }
        int status = 0;
        ::waitpid(child, &status, 0);
        ASSERT_TRUE(WIFSIGNALED(status));
        EXPECT_EQ(sql("SELECT stage FROM entrepot.runs WHERE status = 'running'"), name(stage));
        EXPECT_EQ(published(), "1|W1|2095");
    }
    plan();
    EXPECT_EQ(published(), "8|W2|1595");
    EXPECT_EQ(
        sql("SELECT count(*) FROM entrepot.runs WHERE status = 'failed' AND message LIKE '%during ' || stage || '%'"),
        "6");
}

TEST_F(RecoveryTest, AConnectionLostAtAnyStageCostsNothing) {
    for (const Stage stage : all_stages) {
        const RunResult result = plan_with(stage, [&] { cut_other_connections(); });
        EXPECT_EQ(result.record.status, RunStatus::optimal) << name(stage) << ": " << result.record.message;
        EXPECT_EQ(published(), fmt::format("{}|W1|2095", result.record.run_id));
    }
}

TEST_F(RecoveryTest, AStoppedRunClosesItsRowOverANewConnection) {
    std::atomic<bool> stop = false;
    const auto stop_and_cut = [&](Stage stage) {
        if (stage != Stage::validate) return;
        stop = true;
        cut_other_connections();
    };
    EXPECT_EQ(plan({}, {.stop = &stop, .on_stage = stop_and_cut}).exit_code, ExitCode::no_plan);
    EXPECT_EQ(sql("SELECT status FROM entrepot.runs"), "no_plan");
}

TEST_F(RecoveryTest, ACommitThatIsLostIsMadeAgain) {
    at_first_commit("PERFORM pg_terminate_backend(pg_backend_pid()), pg_sleep(60)");
    EXPECT_EQ(plan().exit_code, ExitCode::success);
    EXPECT_EQ(published(), "1|W1|2095");
}

// A commit that waits for a standby which does not exist is already done, but the client has not been told.
TEST_F(RecoveryTest, ACommitWhoseAnswerIsLostIsNotMadeTwice) {
    const auto configure = [&](const std::string& setting) {
        sql("ALTER SYSTEM " + setting);
        sql("SELECT pg_reload_conf()");
    };
    configure("SET synchronous_commit = local");
    sql("SET synchronous_commit = local");
    configure("SET synchronous_standby_names = 'absent'");
    at_first_commit("SET LOCAL synchronous_commit = on");
    const auto cut_a_waiting_commit = [&] {
        EXPECT_TRUE(support::eventually([&] {
            return !sql("SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity WHERE wait_event = 'SyncRep'")
                        .empty();
        }));
    };
    {
        // The server takes up the settings in its own time, so commit until a commit waits.
        db::Connection probe = database.connect();
        const std::jthread cutter(cut_a_waiting_commit);
        const std::string write = "SET synchronous_commit = on; SELECT pg_logical_emit_message(true, 'probe', '')";
        EXPECT_THROW(while (true) probe.execute(write), db::ConnectionLost);
    }
    {
        const std::jthread cutter(cut_a_waiting_commit);
        EXPECT_EQ(plan().record.status, RunStatus::optimal);
    }
    configure("RESET synchronous_standby_names");
    EXPECT_EQ(published(), "1|W1|2095");
    EXPECT_EQ(number("SELECT last_value FROM attempts"), model::component_count);
}

TEST_F(RecoveryTest, APublishThatLosesADeadlockIsMadeAgain) {
    db::Connection rival = database.connect();
    rival.execute("SET deadlock_timeout = '1h'; BEGIN; LOCK entrepot.plan_costs IN SHARE MODE");
    // The publish has written plan_sites when it comes to wait for plan_costs. It looks for a deadlock only once, after
    // a second, so the rival must be waiting by then: a gate holds the publish until it is.
    sql(R"(CREATE FUNCTION gate() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
               WHILE EXISTS (SELECT FROM pg_locks WHERE relation = 'entrepot.plan_costs'::regclass AND mode = 'ShareLock')
                     AND NOT EXISTS (SELECT FROM pg_locks WHERE NOT granted) LOOP PERFORM pg_sleep(0.01); END LOOP;
               RETURN NULL; END $$;
           CREATE TRIGGER gate AFTER INSERT ON entrepot.plan_sites EXECUTE FUNCTION gate())");
    const std::jthread crosser([&] {
        EXPECT_TRUE(support::eventually([&] {
            return !rival
                        .query(
                            "SELECT FROM pg_locks WHERE relation = 'entrepot.plan_sites'::regclass AND mode = "
                            "'RowExclusiveLock'")
                        .empty();
        }));
        rival.execute("LOCK entrepot.plan_sites IN SHARE MODE; ROLLBACK");
    });
    std::string notes;
    EXPECT_EQ(plan({}, {.on_note = [&](const std::string& note) { notes += note; }}).exit_code, ExitCode::success);
    EXPECT_THAT(notes, HasSubstr("deadlock detected"));
    EXPECT_EQ(published(), "1|W1|2095");
}

TEST_F(RecoveryTest, AStatementTimeoutDoesNotCostASolvedPlan) {
    sql(R"(CREATE FUNCTION slow() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
               IF current_setting('statement_timeout') <> '0' THEN RAISE query_canceled; END IF;
               RETURN NULL;
           END $$;
           CREATE TRIGGER slow AFTER INSERT ON entrepot.plan_flows EXECUTE FUNCTION slow())");
    sql("ALTER DATABASE " + test_database.name() + " SET statement_timeout = '1h'");
    EXPECT_EQ(plan().exit_code, ExitCode::success);
    EXPECT_EQ(published(), "1|W1|2095");
}

TEST_F(RecoveryTest, APublishThatIsRefusedWritesNothing) {
    plan();
    set_w2_cost(500);
    at_first_commit("RAISE 'the disk is full'");
    EXPECT_EQ(plan().exit_code, ExitCode::failed);
    EXPECT_EQ(sql("SELECT status, message LIKE '%disk is full%' FROM entrepot.runs WHERE run_id = 2"), "failed|t");
    EXPECT_EQ(sql("SELECT DISTINCT run_id FROM entrepot.plan_flows"), "1");
    EXPECT_EQ(published(), "1|W1|2095");
}

TEST_F(RecoveryTest, ADatabaseThatStaysAwayEndsTheRunWithCodeFive) {
    sql("CREATE ROLE shut_out LOGIN IN ROLE entrepot_runner");
    db::Database as_runner(test_database.conninfo("shut_out"));
    const auto shut_out = [&](Stage stage) {
        if (stage != Stage::publish) return;
        sql("ALTER ROLE shut_out NOLOGIN");
        cut_other_connections();
    };
    const RunResult result =
        run(as_runner, {.network = "n", .options = {.retry_seconds = 0.3}}, {.on_stage = shut_out});
    EXPECT_EQ(result.exit_code, ExitCode::database_unreachable);
    EXPECT_EQ(result.record.status, RunStatus::failed);
    EXPECT_EQ(published(), "");
}

TEST_F(RecoveryTest, AnOlderRunNeverReplacesANewerOnesPlan) {
    const RunResult older = plan_with(Stage::publish, [&] {
        cut_other_connections();
        set_w2_cost(500);
        plan();
    });
    EXPECT_EQ(older.exit_code, ExitCode::failed);
    EXPECT_THAT(sql("SELECT message FROM entrepot.runs WHERE run_id = 1"), HasSubstr("run 2 started later"));
    EXPECT_EQ(published(), "2|W2|1595");
}

TEST_F(RecoveryTest, ARunTakenForDeadStillPublishesIfNoNewerPlanCame) {
    const RunResult older = plan_with(Stage::publish, [&] {
        cut_other_connections();
        sql("INSERT INTO entrepot.settings VALUES ('n', 'holding_rate', 'high')");
        plan();
    });
    EXPECT_EQ(older.exit_code, ExitCode::success);
    EXPECT_EQ(published(), "1|W1|2095");
}

TEST_F(RecoveryTest, OnlyTheSameNetworkAndScenarioCannotOverlap) {
    sql(support::two_warehouses_sql("m") +
        "INSERT INTO entrepot.scenario_changes VALUES ('n', 's', 1, 'demand', NULL, 'mean_per_day', 'add', '1')");
    plan_with(Stage::solve, [&] {
        EXPECT_THAT([&] { plan(); },
                    testing::Throws<Error>(testing::Property(&Error::code, ExitCode::already_running)));
        (void)run(database, {.network = "m"});
        (void)run(database, {.network = "n", .scenario = "s"});
    });
    EXPECT_EQ(sql("SELECT network, scenario, status FROM entrepot.runs ORDER BY run_id"),
              "n|base|optimal\nm|base|optimal\nn|s|optimal");
}

TEST_F(RecoveryTest, ABlockedExtractGivesWayToTheTimeLimitAndToSignals) {
    db::Connection blocker = database.connect();
    const db::Transaction holding(blocker);
    blocker.execute("LOCK entrepot.demand");
    EXPECT_EQ(plan({.time_limit_seconds = 0.01}).exit_code, ExitCode::no_plan);
    const std::atomic<bool> stop = true;
    EXPECT_EQ(plan({}, {.stop = &stop}).exit_code, ExitCode::no_plan);
    EXPECT_EQ(sql("SELECT status, stage FROM entrepot.runs"), "no_plan|extract\nno_plan|extract");
}

}  // namespace
}  // namespace entrepot::etl
