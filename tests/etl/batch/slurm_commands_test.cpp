// What entrepot asks of Slurm, with shell scripts in place of its programs. tests/slurm uses a real one.

#include <gmock/gmock.h>

#include "tests/etl/batch/batches.hpp"

namespace entrepot::planning_tests {
namespace {

using testing::AllOf;
using testing::HasSubstr;

// It takes indexes below MAX_ARRAY_SIZE, and MAX_JOBS jobs. It leaves the tasks in the file queue.JOB.
constexpr const char* fake_sbatch = R"script(#!/bin/sh
for word; do
    case $word in
        --array=*) indexes=$(echo "${word#*=}" | sed 's/%.*//' | tr , ' ') ;;
        --clusters=*) cluster=";${word#*=}" ;;
        -*) ;;
        *) script="$script $word" ;;
    esac
done
job=$(($(cat submitted 2>/dev/null | wc -l) + 71))
for index in $indexes; do
    [ "$index" -lt "${MAX_ARRAY_SIZE:-1001}" ] || { echo 'sbatch: error: Invalid job array specification' >&2; exit 1; }
done
[ $((job - 70)) -le "${MAX_JOBS:-9}" ] || { echo 'sbatch: error: QOSMaxSubmitJobPerUserLimit' >&2; exit 1; }
for index in $indexes; do echo "SLURM_ARRAY_TASK_ID=$index sh $script" >>"queue.$job$cluster"; done
echo "$*" >>submitted
echo "$job$cluster"
)script";

// A job is listed once, and has run by the next time that it is asked for.
constexpr const char* fake_squeue = R"script(#!/bin/sh
for word; do
    case $word in
        --jobs=*) job=${word#*=} ;;
        --clusters=*) cluster=";${word#*=}"; echo "CLUSTER: ${word#*=}" ;;
    esac
done
[ -z "$SQUEUE_STATES$SQUEUE_PARTITION" ] || exit 0
[ -f "queue.$job$cluster" ] || { echo 'slurm_load_jobs error: Invalid job id specified' >&2; exit 1; }
if mkdir "seen.$job" 2>/dev/null; then echo "${job}_1"; else sh "queue.$job$cluster" >&2; fi
)script";

class SlurmCommands : public ThreeScenarios {
protected:
    support::Finished on_slurm(const std::vector<std::string>& flags, const Environment& environment = {},
                               std::vector<std::string> words = {"run", "--all-scenarios"}) {
        for (const auto& [name, script] : {std::pair{"bin/sbatch", fake_sbatch}, {"bin/squeue", fake_squeue}}) {
            support::write_file(folder / name, script);
            std::filesystem::permissions(folder / name, std::filesystem::perms::owner_all);
        }
        words.insert(words.end(), {"--network", "net", "--slurm"});
        words.insert(words.end(), flags.begin(), flags.end());
        Launch launch = command(words);
        launch.environment.insert(environment.begin(), environment.end());
        launch.environment["PATH"] = folder / "bin:/usr/bin:/bin";
        return support::run_program(launch);
    }
};

TEST_F(SlurmCommands, AStressTestIsAnArrayOfItsCases) {
    plan();
    const support::Finished finished = on_slurm({"--lose-each-site"}, {}, {"stress"});
    EXPECT_EQ(finished.exit_code, 0) << finished;
    EXPECT_THAT(support::read_file(folder / "submitted"), HasSubstr("--array=1,2,3,4 "));
    EXPECT_THAT(finished.output, HasSubstr("in 2 of 4 cases"));
    EXPECT_EQ(published(), "base|1");
}

TEST_F(SlurmCommands, TasksPastMaxArraySizeGoInFurtherArraysThatTakeTurns) {
    const support::Finished finished = on_slurm({"--jobs", "2"}, {{"MAX_ARRAY_SIZE", "2"}});
    EXPECT_EQ(finished.exit_code, 0) << finished;
    EXPECT_THAT(finished.errors, HasSubstr("scancel 71 72 stops"));
    EXPECT_EQ(published(), one_plan_each);
    EXPECT_THAT(support::read_file(folder / "submitted"),
                AllOf(HasSubstr("entrepot-1-%a.log --array=1%2"),
                      HasSubstr("entrepot-1-2+%a.log --dependency=afterany:71 --array=0,1%2")));
}

TEST_F(SlurmCommands, ARefusalHalfWaySaysWhatWasSubmitted) {
    const support::Finished finished = on_slurm({}, {{"MAX_ARRAY_SIZE", "2"}, {"MAX_JOBS", "1"}});
    EXPECT_EQ(finished.exit_code, 1);
    EXPECT_THAT(finished.errors,
                AllOf(HasSubstr("before number 2 as job 71"), HasSubstr("QOSMax"), HasSubstr("resume --batch 1")));
}

TEST_F(SlurmCommands, ASlurmThatTakesNoArraysSaysSo) {
    EXPECT_THAT(on_slurm({}, {{"MAX_ARRAY_SIZE", "0"}}).errors,
                HasSubstr("did not take the job: sbatch: error: Invalid job array"));
}

TEST_F(SlurmCommands, TheWaitIgnoresTheUsersFiltersAndFollowsTheJobToItsCluster) {
    const support::Finished finished =
        on_slurm({"--sbatch=--clusters=north"}, {{"SQUEUE_STATES", "R"}, {"SQUEUE_PARTITION", "gpu"}});
    EXPECT_EQ(finished.exit_code, 0) << finished;
    EXPECT_THAT(finished.errors, HasSubstr("scancel --clusters=north 71"));
    EXPECT_EQ(published(), one_plan_each);
}

}  // namespace
}  // namespace entrepot::planning_tests
