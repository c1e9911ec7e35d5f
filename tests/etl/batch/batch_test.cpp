#include "etl/batch/batch.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <cmath>
#include <csignal>

#include "etl/batch/sweep_design.hpp"
#include "etl/scenario/sweep.hpp"
#include "tests/etl/batch/batches.hpp"

namespace entrepot::planning_tests {
namespace {

using etl::sweep_range;
using testing::ElementsAre;
using testing::HasSubstr;

TEST(SweepRange, GivesTheValuesThatAPlannerWouldType) {
    EXPECT_THAT(sweep_range(0.9, 0.99, 0.03), ElementsAre(0.9, 0.93, 0.96, 0.99));
    EXPECT_THAT(sweep_range(0.3, -0.1, 0.1), ElementsAre(0.3, 0.2, 0.1, 0, -0.1));
    EXPECT_THAT(sweep_range(2, 5, 2), ElementsAre(2, 4));
    EXPECT_THROW(static_cast<void>(sweep_range(0, 1, 1e-9)), UsageError);
    EXPECT_THROW(static_cast<void>(sweep_range(0, 1, 0)), UsageError);
}

class SweepRun : public PlannedNetwork {
protected:
    support::Finished sweep(std::vector<std::string> flags) {
        flags.insert(flags.begin(), {"sweep", "--network", "net", "--gap", "1e-9"});
        return entrepot(flags);
    }

    /// The cost of the one point of a sweep.
    double cost_at(std::vector<std::string> flags) {
        flags.insert(flags.end(), {"--name", "one"});
        const support::Finished finished = sweep(flags);
        EXPECT_EQ(finished.exit_code, 0) << finished;
        return number("SELECT total_cost FROM entrepot.sweep_curves WHERE sweep = 'one'");
    }
};

TEST_F(SweepRun, StoresTheCurveWithItsInfeasiblePoints) {
    store(two_towns());
    const support::Finished finished =
        sweep({"--vary", "warehouses", "--from", "0", "--to", "2", "--jobs", "2", "--quiet"});
    EXPECT_EQ(finished.exit_code, 0) << finished;
    EXPECT_EQ(finished.output + finished.errors, "");
    EXPECT_EQ(
        sql("SELECT scenario, status, round(total_cost), open_warehouses FROM entrepot.sweep_curves ORDER BY value"),
        "warehouses=0|infeasible||\nwarehouses=1|optimal|14614|1\nwarehouses=2|optimal|15614|2");
}

TEST_F(SweepRun, VariesEachKindOfValue) {
    store(with_changes(two_towns(), "shut,1,sites,site=W1,status,set,closed"));
    const double stock = town_stock_cost(2);
    const double safety = 25 * 1.6448536269514722 * std::sqrt(200);
    EXPECT_NEAR(cost_at({"--vary", "service-level", "--values", "0.5"}), 9760 + stock - safety, 1e-6);
    EXPECT_NEAR(cost_at({"--vary", "freight", "--values", "0.5", "--filter", "mode=van"}), 1000 + 8760 / 2.0 + stock,
                1e-6);
    EXPECT_NEAR(cost_at({"--vary", "demand", "--values", "0.25"}),
                1000 + 8760 / 4.0 + (stock - safety) / 2 + safety / 4, 1e-6);
    EXPECT_NEAR(cost_at({"--vary", "settings.lead_days", "--values", "16"}), 9760 + stock + safety, 1e-6);
    EXPECT_NEAR(cost_at({"--vary", "sites.fixed_cost_per_year", "--operation", "add", "--values=-100", "--filter",
                         "kind=warehouse", "--scenario", "shut"}),
                10025 + stock, 1e-6);
}

TEST_F(SweepRun, ItsScenariosOutliveAnImportUntilTheSweepIsDropped) {
    store(two_towns());
    EXPECT_EQ(sweep({"--vary", "demand", "--values", "1, 2"}).exit_code, 0);
    store(two_towns());
    plan({"--scenario", "demand=2"});
    plan();
    EXPECT_THAT(succeed({"sweep", "--network", "net", "--drop", "demand"}), HasSubstr("3 runs"));
    EXPECT_EQ(sql("SELECT scenario FROM entrepot.runs UNION ALL SELECT scenario FROM entrepot.sweep_changes"), "base");
}

TEST_F(SweepRun, RefusesABadRangeBeforeRunningAnything) {
    store(with_changes(two_towns(), "demand=2,1,bom,,quantity,add,1"));
    const std::vector<std::pair<std::vector<std::string>, std::string>> refusals{
        {{"--vary", "service-level", "--values", "0.9,1"}, "service-level=1 would not be valid"},
        {{"--vary", "service_level", "--values", "1"}, "service_level=1 would not be valid"},
        {{"--vary", "holding_rate", "--values", "0.2"}, "give --vary settings.holding_rate"},
        {{"--vary", "warehouses", "--values", "1.5"}, "whole number"},
        {{"--vary", "weather", "--values", "1"}, "--vary takes"},
        {{"--vary", "freight", "--values", "2", "--filter", "mode=air"}, "matches no rate and no lane"},
        {{"--vary", "freight", "--values", "2", "--filter", "air"}, "column=value"},
        {{"--vary", "demand", "--values", "2"}, "already has a scenario demand=2"},
        {{"--vary", "demand", "--values", "1,x"}, "not a number"},
        {{"--vary", "demand", "--from", "1", "--to", "2"}, "--step"},
        {{"--vary", "demand"}, "--values"},
        {{"--drop", "demand"}, "no sweep named demand"}};
    for (const auto& [flags, message] : refusals) {
        const support::Finished finished = sweep(flags);
        EXPECT_EQ(finished.exit_code, 2) << finished;
        EXPECT_THAT(finished.errors, HasSubstr(message));
    }
    EXPECT_EQ(sql("SELECT count(*) FROM (SELECT FROM entrepot.runs UNION ALL SELECT FROM entrepot.sweeps) made"), "0");
}

TEST_F(SweepRun, NeedsOnlyTheRunnerRoleAndWorksOnTheUsersOwnTables) {
    store(two_towns());
    sql("CREATE SCHEMA own; CREATE ROLE sweeper LOGIN IN ROLE entrepot_runner; GRANT USAGE ON SCHEMA own TO sweeper");
    for (const std::string table : {"sites", "items", "demand", "lanes", "settings"}) {
        sql(
            fmt::format("CREATE TABLE own.{0} AS TABLE entrepot.{0}; ALTER TABLE own.{0} DROP network; GRANT SELECT ON "
                        "own.{0} TO sweeper",
                        table));
    }
    const std::string as_runner = test_database.conninfo("sweeper");
    succeed({"sweep", "--db", as_runner, "--network", "erp", "--source-schema", "own", "--vary", "warehouses",
             "--values", "2"});
    succeed({"simulate", "--db", as_runner, "--network", "erp", "--scenario", "warehouses=2", "--cycles", "200"});
    EXPECT_EQ(sql("SELECT network, round(total_cost) FROM entrepot.sweep_curves"), "erp|15614");
    succeed({"sweep", "--db", as_runner, "--network", "erp", "--drop", "warehouses"});
}

using LocalBatch = ThreeScenarios;

TEST_F(LocalBatch, OneScenariosFailureDoesNotStopTheRest) {
    sql("INSERT INTO entrepot.scenario_changes VALUES ('net', '-bad''one', 1, 'sites', 'site=X', 'status', 'set', "
        "'open')");
    const support::Finished finished = entrepot({"run", "--network", "net", "--all-scenarios", "--jobs", "2"});
    EXPECT_EQ(finished.exit_code, 2) << finished;
    EXPECT_THAT(finished.errors, HasSubstr("matches no row"));
    EXPECT_EQ(published(), one_plan_each);
}

TEST_F(LocalBatch, ATaskThatIsStartedAgainAddsNothing) {
    succeed({"run", "--network", "net", "--all-scenarios"});
    succeed({"task", "--batch", "1", "--task", "2"});
    succeed({"resume", "--batch", "1"});
    succeed({"run", "--network", "net", "--all-scenarios", "--if-changed"});
    EXPECT_EQ(published(), one_plan_each);
    EXPECT_EQ(entrepot({"resume", "--batch", "9"}).exit_code, 2);
}

TEST_F(LocalBatch, AKilledTaskIsReportedAndResumedAlone) {
    hold_publishing();
    support::Running batch(command({"run", "--network", "net", "--all-scenarios", "--jobs", "3"}));
    ASSERT_TRUE(wait_until_held(3));
    kill(process_of("dear"), SIGKILL);
    release_publishing();
    const support::Finished finished = batch.wait();
    EXPECT_EQ(finished.exit_code, 1);
    EXPECT_THAT(finished.errors,
                HasSubstr("scenario dear has no result. To finish the batch: entrepot resume --batch 1"));

    succeed({"resume", "--batch", "1"});
    EXPECT_EQ(published(), one_plan_each);
    EXPECT_EQ(sql("SELECT string_agg(attempts::text, ',' ORDER BY scenario) FROM entrepot.batch_results"), "1,2,1");
}

TEST_F(LocalBatch, TwoCopiesOfATaskMakeOneResult) {
    hold_publishing();
    support::Running batch(command({"run", "--network", "net", "--all-scenarios", "--jobs", "3"}));
    ASSERT_TRUE(wait_until_held(3));
    support::Running copy(command({"task", "--batch", "1", "--task", "1"}));
    ASSERT_TRUE(wait_until_held(4));
    release_publishing();
    EXPECT_EQ(batch.wait().exit_code, 0);
    EXPECT_THAT(copy.wait().errors, HasSubstr("already has its result"));
    EXPECT_EQ(published(), one_plan_each);
}

TEST_F(LocalBatch, ATaskNeedsOnlyOneConnection) {
    sql("CREATE ROLE frugal LOGIN CONNECTION LIMIT 1 IN ROLE entrepot_runner");
    const std::string batch = std::to_string(etl::create_batch(connection, {{"net", "base"}}, {"--gap", "0.01"}));
    succeed({"task", "--batch", batch, "--task", "1", "--db", test_database.conninfo("frugal")});
    EXPECT_EQ(sql("SELECT is_done, attempts FROM entrepot.batch_results"), "t|1");
}

TEST_F(LocalBatch, SigtermPublishesWhatRunsAndStartsNoMore) {
    hold_publishing();
    support::Running batch(command({"run", "--network", "net", "--all-scenarios"}));
    ASSERT_TRUE(wait_until_held(1));
    batch.signal(SIGTERM);
    release_publishing();
    EXPECT_EQ(batch.wait().exit_code, 1);
    EXPECT_EQ(published(), "base|1");
}

TEST_F(LocalBatch, ATaskThatMayBeRequeuedPublishesNothingOnSigterm) {
    const std::string batch = std::to_string(etl::create_batch(connection, {{"net", "base"}}, {"--gap", "0.01"}));
    hold_publishing();
    support::Running task(command({"task", "--batch", batch, "--task", "1", "--requeueable"}));
    ASSERT_TRUE(wait_until_held(1));
    task.signal(SIGTERM);
    release_publishing();
    EXPECT_EQ(task.wait().exit_code, 128 + SIGTERM);
    EXPECT_EQ(published(), "");
}

TEST(PrivateDatabase, ServesLocalJobsButNotSlurm) {
    const support::TempFolder home;
    const auto entrepot = [&](const std::vector<std::string>& arguments) {
        return support::run_program(support::entrepot_command(arguments, {{"ENTREPOT_HOME", home.path()}}));
    };
    ASSERT_EQ(entrepot({"import", support::source_path("examples/europe"), "--network", "net"}).exit_code, 0);
    const support::Finished local = entrepot({"run", "--all", "--all-scenarios", "--jobs", "3", "--gap", "0.5"});
    EXPECT_EQ(local.exit_code, 0) << local;
    const support::Finished slurm = entrepot({"run", "--all", "--all-scenarios", "--slurm"});
    EXPECT_EQ(slurm.exit_code, 2);
    EXPECT_THAT(slurm.errors, HasSubstr("that the nodes can reach"));
}

TEST_F(LocalBatch, SlurmIsRefusedClearlyWhereItCannotWork) {
    Launch launch = command({"run", "--network", "net", "--all-scenarios", "--slurm"});
    launch.environment["PATH"] = folder.path();
    const support::Finished no_client = support::run_program(launch);
    EXPECT_EQ(no_client.exit_code, 1);
    EXPECT_THAT(no_client.errors, HasSubstr("cannot run sbatch"));
    EXPECT_EQ(entrepot({"run", "--network", "net", "--slurm"}).exit_code, 2);
}

}  // namespace
}  // namespace entrepot::planning_tests
