// What a run takes from the bounds of earlier ones, and when it may stop early.

#include "etl/run/history.hpp"
#include "tests/etl/run_fixture.hpp"

namespace entrepot::etl {
namespace {

class Rerun : public RunFixture {
protected:
    std::string earlier_bound_of(const RunResult& result) {
        return sql("SELECT coalesce(round(earlier_bound), 0) FROM entrepot.runs WHERE run_id = " +
                   std::to_string(result.record.run_id));
    }
    std::string phases_of(const RunResult& result) {
        return sql("SELECT string_agg(phase, ',') FROM entrepot.run_iterations WHERE run_id = " +
                   std::to_string(result.record.run_id));
    }
};

TEST_F(Rerun, NeedsNoSearchWhereTheEarlierBoundProvesTheLastPlan) {
    const RunRecord first = plan({.gap = 1e-7}).record;
    const RunResult again = plan({.gap = 0.5});
    EXPECT_EQ(again.record.status, RunStatus::optimal);
    EXPECT_EQ(again.record.lower_bound, first.lower_bound);
    EXPECT_THAT(again.record.message, testing::HasSubstr("the bound is an earlier run's"));
    EXPECT_EQ(phases_of(again), "earlier run");

    for (const RunOptions& own_way : {RunOptions{.gap = 0.5, .cold_start = true},
                                      RunOptions{.gap = 0.5, .method = solver::Method::outer_approximation}}) {
        const RunResult result = plan(own_way);
        EXPECT_GE(result.record.lower_bound, first.lower_bound);
        EXPECT_NE(phases_of(result), "earlier run");
    }
}

TEST_F(Rerun, KeepsTheBoundWhenItHasNoTimeToProveOne) {
    plan();
    sql("UPDATE entrepot.runs SET lower_bound = 2000");
    std::atomic<bool> stop = false;
    const RunResult result = plan({}, {.stop = &stop, .on_progress = [&](const solver::Progress&) { stop = true; }});
    EXPECT_GE(result.record.lower_bound, 2000);
    EXPECT_EQ(sql("SELECT min(lower_bound) >= 2000 FROM entrepot.run_iterations WHERE run_id = 2"), "t");
}

TEST_F(Rerun, TakesNoBoundFromOtherInputOrAnotherBuild) {
    plan();
    sql("UPDATE entrepot.runs SET build_id = NULL");
    EXPECT_EQ(earlier_bound_of(plan()), "0");
    sql("UPDATE entrepot.runs SET build_id = 'another'");
    EXPECT_EQ(earlier_bound_of(plan()), "0");
    set_w2_cost(500);
    EXPECT_EQ(earlier_bound_of(plan()), "0");
    EXPECT_EQ(earlier_bound_of(plan()), "1595");
}

TEST_F(Rerun, KeepsTheBoundsOfKeptSitesToThemselves) {
    plan();
    set_w2_cost(500);
    plan({.keep_sites = 1});
    EXPECT_EQ(earlier_bound_of(plan({.keep_sites = 1})), "2095");
    EXPECT_EQ(earlier_bound_of(plan()), "0");
    EXPECT_EQ(published(), "4|W2|1595");
}

TEST_F(Rerun, RingsTheAlarmOnceForAnEarlierBoundThatAPlanRefutes) {
    plan();
    sql("UPDATE entrepot.runs SET lower_bound = 3000, total_cost = 3000");
    const RunResult refuted = plan();
    EXPECT_EQ(refuted.record.status, RunStatus::feasible);
    EXPECT_EQ(refuted.record.lower_bound, 0);
    EXPECT_THAT(refuted.breakdown, testing::HasSubstr("this is a fault in entrepot"));
    EXPECT_EQ(plan().record.status, RunStatus::optimal);
}

TEST_F(Rerun, IsReplayedFromTheBoundThatItBeganWith) {
    plan();
    plan({.stop_early = true});
    for (const RunId run_id : {1, 1, 2}) {
        const RunResult replayed = run(database, replay_request(connection, run_id));
        EXPECT_EQ(earlier_bound_of(replayed), run_id == 1 ? "0" : "2095");
        EXPECT_EQ(replayed.record.flags.find("--stop-early") != std::string::npos, run_id == 2);
    }
}

TEST_F(Rerun, MayStopEarlyOnlyWithNoGapOrLimitGivenAlsoInASweep) {
    const auto may_stop_early = [&](std::vector<std::string> words, const std::vector<std::string>& flags) {
        words.insert(words.end(), flags.begin(), flags.end());
        succeed(words);
        return sql("SELECT stop_early FROM entrepot.runs ORDER BY run_id DESC LIMIT 1") == "t";
    };
    const std::vector<std::string> run{"run", "--network", "n"};
    EXPECT_TRUE(may_stop_early(run, {}));
    EXPECT_FALSE(may_stop_early(run, {"--gap", "1e-4"}));
    EXPECT_FALSE(may_stop_early(run, {"--gap-money", "5"}));
    EXPECT_TRUE(may_stop_early(run, {"--stop-early", "--time-limit", "60"}));
    EXPECT_FALSE(may_stop_early({"run", "--replay", "2"}, {}));
    EXPECT_TRUE(may_stop_early({"run", "--replay", "1"}, {}));
    EXPECT_FALSE(may_stop_early({"run", "--replay", "1"}, {"--time-limit", "60"}));
    const std::vector<std::string> sweep{"sweep", "--network", "n", "--vary", "freight", "--values", "1.1"};
    EXPECT_TRUE(may_stop_early(sweep, {"--name", "a"}));
    EXPECT_FALSE(may_stop_early(sweep, {"--name", "b", "--time-limit", "600"}));
}

}  // namespace
}  // namespace entrepot::etl
