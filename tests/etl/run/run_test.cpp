#include <fmt/core.h>

#include "etl/input/store.hpp"
#include "etl/run/history.hpp"
#include "etl/run/search.hpp"
#include "model/input/assemble.hpp"
#include "tests/etl/run_fixture.hpp"

namespace entrepot::etl {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;
using RunTest = RunFixture;

TEST_F(RunTest, PublishesThePlanWithItsStagesBoundsAndFlags) {
    const RunResult result = plan({.gap = 1e-6});
    EXPECT_EQ(result.record.status, RunStatus::optimal);
    EXPECT_EQ(published(), "1|W1|2095");
    EXPECT_EQ(sql("SELECT site, kind, is_open FROM entrepot.plan_sites ORDER BY 1"), "W1|warehouse|t\nW2|warehouse|f");
    EXPECT_EQ(sql("SELECT origin, destination, mode, item, units_per_year, transport_cost_per_year "
                  "FROM entrepot.current_flows ORDER BY 2"),
              "W1|C1|road|P|365|365\nW1|C2|road|P|365|730");
    EXPECT_EQ(sql("SELECT string_agg(stage, ' ' ORDER BY step) FROM entrepot.run_stages"),
              "extract validate assemble solve verify publish");
    EXPECT_NEAR(number("SELECT lower_bound FROM entrepot.run_iterations ORDER BY iteration DESC LIMIT 1"), 2095, 0.003);
    EXPECT_EQ(sql("SELECT flags, version IS NOT NULL, length(input_fingerprint), solve_seconds > 0 FROM entrepot.runs"),
              "--network n --scenario base --time-limit 600 --gap 1e-06 --method auto|t|64|t");
}

TEST_F(RunTest, PublishesEachStockAsModelledAndAPolicyThatAllowsForLumpyDemand) {
    // h = 7.3 and D = 730, so Q = sqrt(2 * 2 * 730 / 7.3) = 20. Over 4 days demand is 8 +- 10.
    sql(R"(UPDATE entrepot.items SET unit_value = 29.2, order_cost = 2, service_level = 0.975;
           UPDATE entrepot.demand SET std_per_day = CASE customer WHEN 'C1' THEN 3 ELSE 4 END;
           INSERT INTO entrepot.settings VALUES ('n', 'lead_days', 4))");
    plan();
    EXPECT_EQ(sql("SELECT warehouse, product, abc_class, service_level, lead_days, order_quantity::numeric(9, 2), "
                  "safety_stock::numeric(9, 2), reorder_point::numeric(9, 2) FROM entrepot.current_inventory"),
              "W1|P|A|0.975|4|20.00|19.60|27.60");
    EXPECT_EQ(sql("SELECT order_quantity, reorder_point > 40, basis FROM entrepot.current_policies"), "20|t|formula");
}

TEST_F(RunTest, InvalidInputLeavesARowWithAllItsErrorsAndTheOldPlan) {
    plan();
    sql("INSERT INTO entrepot.settings VALUES ('n', 'holding_rate', 'high'); UPDATE entrepot.demand SET customer = "
        "'W2' "
        "WHERE customer = 'C2'");
    EXPECT_EQ(plan().exit_code, ExitCode::invalid);
    EXPECT_EQ(sql("SELECT status FROM entrepot.runs WHERE run_id = 2"), "invalid");
    EXPECT_EQ(sql("SELECT table_name, row_key, column_name, value FROM entrepot.latest_problems ORDER BY 1"),
              "demand|customer=W2, product=P|customer|W2\nsettings|setting=holding_rate|value|high");
    EXPECT_EQ(published(), "1|W1|2095");
}

TEST_F(RunTest, AnUnknownNetworkOrScenarioIsInvalid) {
    EXPECT_THAT(run(database, {.network = "m"}).record.message, HasSubstr("the networks are: n"));
    EXPECT_EQ(run(database, {.network = "n", .scenario = "none"}).exit_code, ExitCode::invalid);
    EXPECT_EQ(sql("SELECT status FROM entrepot.runs"), "invalid\ninvalid");
}

TEST_F(RunTest, AnInfeasibleNetworkSaysByHowMuch) {
    sql("UPDATE entrepot.sites SET capacity_per_year = 300 WHERE kind = 'warehouse'");
    EXPECT_EQ(plan().exit_code, ExitCode::infeasible);
    EXPECT_EQ(sql("SELECT status, total_cost, lower_bound FROM entrepot.runs"), "infeasible||");
    EXPECT_THAT(sql("SELECT message FROM entrepot.run_problems WHERE severity = 'error'"), HasSubstr("65"));
}

TEST_F(RunTest, IfChangedSkipsOnlyWhileTheInputIsThePublishedPlans) {
    EXPECT_FALSE(plan({.if_changed = true}).skipped);
    store_input(connection, "n", load_input(connection, "n"));
    EXPECT_TRUE(plan({.if_changed = true}).skipped);
    EXPECT_EQ(sql("SELECT run_id, confirmed_at > finished_at FROM entrepot.runs"), "1|t");
    set_w2_cost(500);
    EXPECT_FALSE(plan({.if_changed = true}).skipped);
    EXPECT_EQ(published(), "3|W2|1595");
    EXPECT_FALSE(plan({.if_changed = true, .sequential = true}).skipped);
    EXPECT_TRUE(plan({.if_changed = true, .sequential = true}).skipped);
}

TEST_F(RunTest, ASkipClearsTheErrorsOfInputThatWasPutBack) {
    const std::string errors = "SELECT run_id FROM entrepot.latest_problems WHERE severity = 'error'";
    const std::string spoil = "INSERT INTO entrepot.settings VALUES ('n', 'lead_days', 'soon')";
    plan();
    sql(spoil);
    EXPECT_EQ(plan({.if_changed = true}).exit_code, ExitCode::invalid);
    EXPECT_EQ(sql(errors), "2");
    sql("DELETE FROM entrepot.settings WHERE value = 'soon'");
    EXPECT_TRUE(plan({.if_changed = true}).skipped);
    EXPECT_EQ(sql(errors), "");
    sql(spoil);
    plan({.if_changed = true});
    EXPECT_EQ(sql(errors), "4");
}

TEST_F(RunTest, ARunCanBeReplayedAfterItsTablesAreGone) {
    const RunRecord first = plan({.gap = 1e-7}).record;
    set_w2_cost(500);
    plan();
    EXPECT_EQ(sql("SELECT table_name, count(*) FROM entrepot.recorded_tables GROUP BY 1 ORDER BY 1"),
              "demand|1\nitems|1\nlanes|1\nsites|2");
    store_input(connection, "n", {});

    const RunRecord again = run(database, replay_request(connection, first.run_id)).record;
    EXPECT_EQ(again.total_cost, first.total_cost);
    EXPECT_EQ(again.input_fingerprint, first.input_fingerprint);
    EXPECT_THAT(again.flags, HasSubstr("--gap 1e-07"));
    EXPECT_EQ(published(), "2|W2|1595");
    EXPECT_EQ(load_stored_run(connection, first.run_id).evaluation.costs.total(), first.total_cost);
}

TEST_F(RunTest, AnImportDuringTheRunDoesNotAffectIt) {
    const RunResult result = plan_with(Stage::validate, [&] { store_input(connection, "n", {}); });
    EXPECT_EQ(result.record.status, RunStatus::optimal);
    EXPECT_EQ(published(), "1|W1|2095");
}

TEST_F(RunTest, TheLastPlanStaysUnlessTheNewOneIsCheaperByTheMargin) {
    plan();
    set_w2_cost(990);
    const RunRecord kept = plan({.keep_margin = 0.01}).record;
    EXPECT_EQ(published(), "2|W1|2095");
    EXPECT_TRUE(kept.kept_plan);
    EXPECT_EQ(kept.status, RunStatus::feasible);
    EXPECT_LE(kept.lower_bound, 2085);
    EXPECT_NEAR(kept.gap.value_or(0), 10.0 / 2095, 1e-4);

    EXPECT_EQ(plan({.keep_margin = 0.004}).record.status, RunStatus::optimal);
    EXPECT_EQ(published(), "3|W2|2085");
}

TEST_F(RunTest, AKeptPlanCarriesTodaysDemand) {
    plan();
    sql("UPDATE entrepot.demand SET mean_per_day = 1.2 WHERE customer = 'C2'");
    EXPECT_TRUE(plan({.keep_margin = 0.05}).record.kept_plan);
    EXPECT_EQ(published(), "2|W1|2241");
    EXPECT_EQ(sql("SELECT round(units_per_year) FROM entrepot.current_flows WHERE destination = 'C2'"), "438");
    EXPECT_FALSE(plan({.cold_start = true}).record.kept_plan);
    EXPECT_EQ(published(), "3|W2|2178");
}

TEST_F(RunTest, ALastPlanThatBreaksTodaysRulesIsNeverKept) {
    plan();
    sql("UPDATE entrepot.sites SET status = 'closed' WHERE site = 'W1'");
    EXPECT_FALSE(plan({.keep_margin = 1}).record.kept_plan);
    EXPECT_EQ(published(), "2|W2|2105");
    sql("UPDATE entrepot.sites SET site = 'W3' WHERE site = 'W2'; UPDATE entrepot.lanes SET mode = 'rail'");
    EXPECT_FALSE(plan({.keep_margin = 1}).record.kept_plan);
    EXPECT_EQ(published(), "3|W3|2105");
}

TEST(KeepRule, NeverCostsADefaultRunItsStatusOrAnyRunItsPlan) {
    EXPECT_TRUE(keeps_last_plan(100.5, 100, 100, {.gap = 0.01}));
    EXPECT_FALSE(keeps_last_plan(100.5, 100, 99.2, {.gap = 0.01}));
    EXPECT_TRUE(keeps_last_plan(100.5, 100, 90, {.gap = 0.01}));
    EXPECT_TRUE(keeps_last_plan(103, 100, 100, {.keep_margin = 0.05}));
    EXPECT_FALSE(keeps_last_plan(103, 100, 100, {.max_gap = 0.02, .keep_margin = 0.05}));
    EXPECT_TRUE(keeps_last_plan(100, 100, 100, {.gap = 0, .keep_margin = 0}));
    EXPECT_FALSE(keeps_last_plan(100.001, 100, 100, {.keep_margin = 0}));
}

TEST_F(RunTest, VerifyRefusesABrokenPlanAndAFalseBound) {
    plan();
    const StoredRun stored = load_stored_run(connection, 1);
    const auto verify = [&](const model::HorizonPlan& plan, double bound) {
        RunRecord record;
        Search search;
        search.outcome = {{.stop = solver::StopReason::gap_reached, .cost = 1, .lower_bound = bound}, plan};
        (void)choose_plan(stored.horizon, std::move(search), {}, record);
        return record;
    };
    EXPECT_EQ(verify(stored.plan, 2095 + 1e-9).lower_bound, 2095);
    EXPECT_EQ(verify(stored.plan, 2000).status, RunStatus::feasible);
    EXPECT_THAT([&] { verify(stored.plan, 2096); }, ThrowsMessage<Error>(HasSubstr("lower bound")));
    EXPECT_THROW(verify(stored.plan, NAN), Error);
    model::HorizonPlan broken = stored.plan;
    broken.front().flows.pop_back();
    EXPECT_THAT([&] { verify(broken, 0); }, ThrowsMessage<Error>(HasSubstr("breaks a rule")));
}

TEST_F(RunTest, PruneKeepsCurrentPlansAndRunsInProgressAndFreesRecordedInput) {
    plan();
    set_w2_cost(500);
    plan();
    sql("INSERT INTO entrepot.settings VALUES ('n', 'holding_rate', 'high')");
    plan();
    plan();
    sql("INSERT INTO entrepot.runs (network) VALUES ('n')");

    EXPECT_THAT(prune(connection, {.keep = 0, .older_than_seconds = 3600}), ElementsAre());
    EXPECT_THAT(prune(connection, {.filter = {"other"}, .keep = 0}), ElementsAre());
    EXPECT_THAT(prune(connection, {.keep = 0, .dry_run = true}), ElementsAre(1, 3, 4));
    EXPECT_THAT(prune(connection, {.keep = 2}), ElementsAre(1, 3));
    EXPECT_THAT(prune(connection, {.keep = 0}), ElementsAre(4));
    EXPECT_EQ(published(), "2|W2|1595");
    EXPECT_EQ(sql("SELECT count(*), count(DISTINCT fingerprint) FROM entrepot.recorded_inputs"), "4|1");
    EXPECT_EQ(sql("SELECT count(*) FROM entrepot.recorded_tables"), "4");
    EXPECT_EQ(sql("SELECT DISTINCT run_id FROM entrepot.plan_flows"), "2");
    EXPECT_TRUE(list_runs(connection, {}, 1).at(0).is_dead);
}

}  // namespace
}  // namespace entrepot::etl
