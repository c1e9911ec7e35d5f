#include <gmock/gmock.h>

#include <csignal>
#include <nlohmann/json.hpp>

#include "tests/etl/batch/batches.hpp"
#include "tests/slurm/cluster.hpp"

namespace entrepot::planning_tests {
namespace {

using testing::HasSubstr;

class OnSlurm : public ThreeScenarios {
protected:
    [[nodiscard]] Launch on_slurm(std::vector<std::string> arguments) const {
        arguments.emplace_back("--slurm");
        return cluster.using_it(command(arguments));
    }

    [[nodiscard]] Launch all_scenarios() const { return on_slurm({"run", "--network", "net", "--all-scenarios"}); }

    std::string attempts() {
        return sql("SELECT string_agg(attempts::text, ',' ORDER BY task) FROM entrepot.batch_results");
    }

    [[nodiscard]] bool queue_empties() const {
        return support::eventually([&] { return cluster.ask({"squeue", "--noheader"}).empty(); });
    }

    // Its first job is number 1, and the tasks 1, 2 and 3 are base, dear and shut.
    SlurmCluster cluster;
};

TEST_F(OnSlurm, ASweepRunsOnBothNodesAndNoFileHoldsThePassword) {
    const std::string conninfo = test_database.conninfo() + " password=open-sesame";
    hold_publishing();
    support::Running sweep(on_slurm({"sweep", "--db", conninfo, "--network", "net", "--vary", "freight", "--values",
                                     "1,2,3,4", "--slurm-dir", "it's 100%a", "--sbatch=--comment=nightly"}));
    ASSERT_TRUE(wait_until_held(4)) << sweep.errors_so_far();
    EXPECT_EQ(cluster.ask({"squeue", "--noheader", "--sort=N", "--format=%N %k"}),
              "n1 nightly\nn1 nightly\nn2 nightly\nn2 nightly\n");
    const std::string known_to_slurm =
        cluster.ask({"scontrol", "write", "batch_script", "1", "-"}) + cluster.ask({"scontrol", "show", "job"});
    EXPECT_THAT(known_to_slurm, testing::AllOf(HasSubstr("task --batch 1"), Not(HasSubstr("sesame"))));
    release_publishing();

    const support::Finished finished = sweep.wait();
    EXPECT_EQ(finished.exit_code, 0) << finished;
    EXPECT_EQ(sql("SELECT count(*) FROM entrepot.sweep_curves WHERE status = 'optimal'"), "4");
    EXPECT_THAT(support::read_file(folder / "it's 100%a/entrepot-1-4.log"), HasSubstr("freight=4: optimal"));
    for (const auto& file : std::filesystem::recursive_directory_iterator(folder.path())) {
        if (!file.is_regular_file()) continue;
        EXPECT_THAT(support::read_file(file.path()), Not(HasSubstr("sesame"))) << file.path();
    }
}

TEST_F(OnSlurm, ASweepPastMaxArraySizeIsWaitedForWhateverSqueueIsSetToShow) {
    Launch sweep =
        on_slurm({"sweep", "--network", "net", "--vary", "freight", "--values", "1,2,3,4,5,6", "--jobs", "3"});
    sweep.environment["SQUEUE_STATES"] = "SUSPENDED";
    const support::Finished finished = support::run_program(sweep);
    EXPECT_EQ(finished.exit_code, 0) << finished;
    EXPECT_THAT(finished.errors, HasSubstr("Slurm jobs 1, "));
    EXPECT_EQ(sql("SELECT count(*) FROM entrepot.sweep_curves WHERE status = 'optimal'"), "6");
}

TEST_F(OnSlurm, AStressTestGivesEachCaseAResultAndPublishesNoPlan) {
    plan();
    const support::Finished finished =
        support::run_program(on_slurm({"stress", "--network", "net", "--lose-each-site"}));
    EXPECT_EQ(finished.exit_code, 0) << finished;
    EXPECT_EQ(sql("SELECT case_name, unserved_share FROM entrepot.current_stress ORDER BY case_number"),
              "base|0\ndear|0\nshut|1\nlose W1|1");
    EXPECT_EQ(published(), "base|1");
}

TEST_F(OnSlurm, RequeuedAndKilledTasksEachPublishOnce) {
    hold_publishing();
    support::Running batch(all_scenarios());
    ASSERT_TRUE(wait_until_held(3)) << batch.errors_so_far();
    const pid_t requeued = process_of("base");
    cluster.ask({"scontrol", "requeue", "1_1"});
    ASSERT_TRUE(support::eventually([&] { return kill(requeued, 0) != 0; }));
    kill(process_of("dear"), SIGKILL);
    release_publishing();
    const support::Finished finished = batch.wait();
    EXPECT_EQ(finished.exit_code, 0) << finished;
    EXPECT_EQ(published(), one_plan_each);
    EXPECT_EQ(attempts(), "2,2,1");

    cluster.ask({"scontrol", "requeue", "1_3"});
    ASSERT_TRUE(queue_empties());
    EXPECT_THAT(support::read_file(folder / "entrepot-1-3.log"), HasSubstr("already has its result"));
    EXPECT_EQ(attempts(), "2,2,1");
}

TEST_F(OnSlurm, ACancelledTaskIsReportedAndResumedAlone) {
    hold_publishing();
    support::Running batch(all_scenarios());
    ASSERT_TRUE(wait_until_held(3)) << batch.errors_so_far();
    const pid_t cancelled = process_of("shut");
    cluster.ask({"scancel", "1_3"});
    ASSERT_TRUE(support::eventually([&] { return kill(cancelled, 0) != 0; }));
    release_publishing();
    const support::Finished finished = batch.wait();
    EXPECT_EQ(finished.exit_code, 1);
    EXPECT_THAT(finished.errors, HasSubstr("scenario shut has no result"));

    const support::Finished resumed = support::run_program(on_slurm({"resume", "--batch", "1", "--no-wait", "--json"}));
    EXPECT_TRUE(nlohmann::json::parse(resumed.output).contains("slurm_job_id")) << resumed;
    ASSERT_TRUE(queue_empties());
    EXPECT_EQ(published(), one_plan_each);
    EXPECT_EQ(attempts(), "1,1,2");

    const support::Finished refused =
        support::run_program(on_slurm({"run", "--network", "net", "--all-scenarios", "--sbatch=--partition=none"}));
    EXPECT_EQ(refused.exit_code, 1);
    EXPECT_THAT(refused.errors, HasSubstr("invalid partition"));
}

}  // namespace
}  // namespace entrepot::planning_tests
