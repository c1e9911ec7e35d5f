#include "etl/input/periods.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "etl/batch/batch.hpp"
#include "etl/batch/sweep_design.hpp"
#include "etl/input/estimates.hpp"
#include "etl/input/extract.hpp"
#include "etl/input/plain_periods.hpp"
#include "etl/input/recorded.hpp"
#include "etl/run/validation.hpp"
#include "etl/scenario/plain_steps.hpp"
#include "tests/etl/networks.hpp"

namespace entrepot::etl {
namespace {

using planning_tests::input_of;
using planning_tests::Tables;
using planning_tests::with;
using planning_tests::with_changes;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

Tables two_shops(const Tables& more = {}) {
    return with({{"sites",
                  "site,kind,fixed_cost_per_year,capacity_per_year\nW1,warehouse,100,9000\nW2,warehouse,100,9000\nA,"
                  "customer\nB,customer"},
                 {"items", "item,kind,unit_value,order_cost\nF,product,10,5"},
                 {"demand", "customer,product,mean_per_day,std_per_day,unserved_cost_per_unit\nA,F,4,2,30"},
                 {"lanes", "origin,destination,mode,cost_per_unit\nW1,A,road,1\nW1,B,road,2\nW2,A,road,2\nW2,B,road,1"},
                 {"settings", "setting,value\nlead_days,5"},
                 {"periods", "period,weight,scenario\nusual,3\nodd,1,s"}},
                more);
}

std::string lines_of(const std::vector<model::Problem>& problems) {
    std::string lines;
    for (const model::Problem& problem : problems) lines += model::describe(problem) + "\n";
    return lines;
}

std::string findings_in(const Tables& tables) {
    const model::Input input = input_of(tables);
    std::vector<model::Problem> problems;
    add_input_errors(input, problems);
    if (!model::has_errors(problems)) static_cast<void>(check_network(input, assemble_horizon(input), false, problems));
    return lines_of(problems);
}

std::string findings_with_periods(const std::string& rows) {
    return findings_in(two_shops({{"periods", "period,year,weight,months,scenario\n" + rows}}));
}

std::string findings_with_step(const std::string& step) {
    return findings_in(with_changes(two_shops(), "s,1," + step));
}

std::vector<double> means_in(const model::Input& input, std::string_view period) {
    const model::Network network = planning_tests::network_of(period_input(input, period));
    std::vector<double> means;
    for (const model::Demand& demand : network.demands()) means.push_back(demand.mean_per_day);
    return means;
}

TEST(PeriodInput, PutsInThePeriodsDemandAndThenMakesItsChanges) {
    const model::Input input = input_of(
        with_changes(two_shops({{"period_demand", "period,customer,product,mean_per_day\nodd,A,F,6\nodd,B,F,1"}}),
                     "s,1,demand,,mean_per_day,multiply,2\ns,2,sites,site=W1,status,set,closed"));
    EXPECT_THAT(means_in(input, "usual"), ElementsAre(4));
    EXPECT_THAT(means_in(input, "odd"), ElementsAre(12, 2));
    const model::Horizon horizon = assemble_horizon(input);
    const model::Period& odd = horizon.periods()[0];
    EXPECT_EQ(odd.weight, 0.25);
    EXPECT_EQ(odd.network.demands()[0].std_per_day, 0);
    EXPECT_EQ(odd.network.demands()[0].unserved_cost_per_unit, 30);
    EXPECT_TRUE(odd.network.sites()[2].lost);
}

TEST(PeriodInput, MayHoldAllTheDemand) {
    const Tables tables = two_shops({{"demand", "customer"},
                                     {"periods", "period\n2027"},
                                     {"period_demand", "period,customer,product,mean_per_day\n2027,A,F,6"}});
    EXPECT_EQ(findings_in(tables), "");
    EXPECT_EQ(findings_in(with(tables, {{"periods", "period\n2027\n2028"}})), "demand: in period 2028: has no rows\n");
    EXPECT_THAT(findings_in(with(tables, {{"periods", "period"}})), HasSubstr("period = \"2027\": is not in periods"));
}

TEST(PeriodInput, IsRefusedForBadYearsWeightsMonthsAndScenarios) {
    EXPECT_THAT(findings_with_periods("a,2027\nb"), HasSubstr("[period=b] year: is blank where other periods"));
    EXPECT_THAT(findings_with_periods("a,1\nb,2027"), HasSubstr("is over 999 years after the first"));
    EXPECT_THAT(findings_with_periods("a,,0"), HasSubstr("weight = \"0\": must be more than 0"));
    EXPECT_THAT(findings_with_periods("a,,,2026-10-12"), HasSubstr("as in Oct-Dec"));
    EXPECT_THAT(findings_with_periods("a,,,11-2\nb,,,2-10"), HasSubstr("shares months 2 with period a"));
    EXPECT_THAT(findings_with_periods("a,,,1-12\nb,,,1-12"), HasSubstr("shares months 1-12"));
    EXPECT_EQ(findings_with_periods("a,1,,1-12\nb,2,,1-12"), "");
    EXPECT_THAT(findings_with_periods("a,,,,bom"), HasSubstr("scenario = \"bom\": there is no such scenario"));
    std::string many = "last";
    for (int period = 0; period < 60; ++period) many += "\np" + std::to_string(period);
    EXPECT_EQ(findings_with_periods(many), "periods: the network has 61 periods; the limit is 60\n");
}

TEST(PeriodInput, IsDoubtedForSlipsInYearsAndNames) {
    EXPECT_THAT(findings_with_periods("a,2027\nb,2028\nc,2209"), HasSubstr("is 181 years after 2028"));
    EXPECT_THAT(findings_with_periods("y1\ny2"), HasSubstr("is named like another year than period y1"));
    EXPECT_THAT(findings_with_periods("y1,2027\ny2,2027\ny3,2029"), HasSubstr("is named like another year"));
    EXPECT_THAT(findings_with_periods("2027,2027\n2028,2029"), HasSubstr("does not fit the names"));
    EXPECT_THAT(findings_with_periods("plan 2027,2030"), HasSubstr("is not the year in the period's name"));
    for (const char* rows : {"y1,2025\ny2,2030\ny3,2035", "FY2028,2027\nFY2029,2028", "2027,1\n2028,2"})
        EXPECT_EQ(findings_with_periods(rows), "") << rows;
}

TEST(PeriodInput, IsDoubtedForSlipsInWeightsAndForTwins) {
    const auto futures = [](const std::string& usual, const std::string& odd) {
        const std::string rows = fmt::format("period,weight,scenario\nusual,{}\nodd,{},s", usual, odd);
        return findings_in(with_changes(two_shops({{"periods", rows}}), "s,1,demand,,mean_per_day,multiply,2"));
    };
    EXPECT_THAT(futures("90", "0.1"), HasSubstr("like a percentage, so this one has 0.111% of its year"));
    EXPECT_THAT(futures("0.6", "0.3"), HasSubstr("is taken as 66.7% of its year, as the year's weights add up to 0.9"));
    EXPECT_THAT(futures("60", "30"), HasSubstr("make them add up to 100"));
    EXPECT_THAT(futures("", "0.1"), HasSubstr("so period odd has 9.09% of its year"));
    EXPECT_THAT(futures("", "5"), HasSubstr("so period odd is 5 times as likely"));
    EXPECT_EQ(futures("99.5", "0.5") + futures("0.9", "0.1") + futures("9", ""), "");
    EXPECT_THAT(findings_with_periods("a,2027,0.7\nb,2028,0.3"), HasSubstr("[period=a] weight: has no effect"));
    EXPECT_THAT(findings_with_periods("usual,,0.9\nfire,,0.1"), HasSubstr("just the same input as period usual"));
}

TEST(PeriodInput, IsDoubtedWhereADemandStopsOrHasAHole) {
    const auto said = [](const std::string& periods, const std::string& rows) {
        return findings_in(two_shops({{"periods", "period,year,weight,months\n" + periods},
                                      {"demand", "customer,product,mean_per_day\nA,F,4"},
                                      {"period_demand", "period,customer,product,mean_per_day\n" + rows}}));
    };
    const std::string years = "a,2027\nb,2028\nc,2029";
    EXPECT_THAT(said(years, "a,B,F,1\nb,B,F,2"), HasSubstr("[period=c, customer=B, product=F]: has no row here"));
    EXPECT_THAT(said(years, "a,B,F,1\nc,B,F,2"), HasSubstr("[period=b, customer=B, product=F]: has no row here"));
    EXPECT_THAT(said(years, "b,A,F,9"), HasSubstr("[period=c] scenario: is blank, and the year has no period_demand"));
    for (const char* rows : {"b,B,F,1\nc,B,F,2", "a,B,F,1\nb,B,F,0", "a,A,F,1"})
        EXPECT_EQ(said(years, rows), "") << rows;
    EXPECT_THAT(said("usual,,9\nboom,,1", "usual,B,F,1"), HasSubstr("[period=boom, customer=B"));
    EXPECT_EQ(said("usual,,9\nboom,,1", "boom,B,F,1"), "");
    EXPECT_EQ(said("peak,,,10-12\nrest,,,1-9", "rest,B,F,1"), "");
}

TEST(PeriodInput, IsNotDoubtedForServiceLevelsThatWereEstimated) {
    for (const char* periods : {"period", "period,year\na,2027\nb,2028"}) {
        model::Input input = input_of(two_shops({{"periods", periods},
                                                 {"settings", "setting,value\nlead_days,5\nfill_rate,0.97"},
                                                 {"stocking", "warehouse,product,lead_days\nW1,F,9"}}));
        std::vector<model::Problem> problems = add_estimates(input, {});
        EXPECT_EQ(problems.size(), 2U);
        EXPECT_EQ(check_network(input, assemble_horizon(input), true, problems), ExitCode::success)
            << lines_of(problems);
    }
}

TEST(PeriodInput, IsDoubtedWhereSeasonsDoNotMakeAYear) {
    EXPECT_THAT(findings_with_periods("a,,,10-12\nb,,,2-8"), HasSubstr("no period has months 1,9"));
    EXPECT_THAT(findings_with_periods("a,,1,10-12\nb,,1,1-9"), HasSubstr("50% of the seasons' weights and 25%"));
    EXPECT_EQ(findings_with_periods("a,,1,10-12\nb,,3,1-9"), "");
    EXPECT_THAT(findings_with_periods("a,,,10-12\nb,,,1-9\nc,,0.1"), HasSubstr("this one hardly counts"));
    EXPECT_THAT(findings_in(with_changes(
                    two_shops({{"periods", "period,weight,months,scenario\na,,10-12\nb,,1-9\nboom,0.1,10-12,s"}}),
                    "s,1,demand,,mean_per_day,multiply,2")),
                HasSubstr("[period=boom] weight = \"0.1\": other periods weigh their days"));
    EXPECT_THAT(findings_with_periods("a,2027,,10-12\nb,2027,,1-9\nc,2029"),
                HasSubstr("[period=c] months: is blank, though another year has seasons"));
    EXPECT_EQ(findings_with_periods("a,2027,,10-12\nb,2027,,1-9\nc,2029,,1-12"), "");
}

TEST(PeriodInput, IsRefusedIfAScenarioChangesWhatAllPeriodsShare) {
    for (const char* step :
         {"sites,site=W1,status,set,open", "sites,site=W1,Opening Cost,add,5", "sites,site=W1,exists_today,set,yes",
          "sites,site=W1,kind,set,plant", "sites,site=W1,site_group,set,g", "items,,item,set,G",
          "site_groups,site_group=g,max_open,set,1", "settings,,max_warehouses,set,1",
          "settings,setting=horizon_years,value,add,1", "settings,,discount_rate,set,5%",
          "settings,,orders_window_days,set,30", "lanes,origin=W1,mode,set,rail", "periods,,weight,set,1",
          "period_demand,,mean_per_day,set,1"})
        EXPECT_THAT(findings_with_step(step), testing::ContainsRegex("may (not change|set a status only)")) << step;
    EXPECT_EQ(findings_with_step("sites,site=W1,status,set,Closed"), "");
}

TEST(PeriodInput, NamesThePeriodOfAProblemUnlessAllHaveIt) {
    EXPECT_THAT(findings_with_step("sites,site=W9,status,set,closed"), HasSubstr("in period odd: matches no row"));
    EXPECT_THAT(findings_with_step("sites,site=W1,min_per_year,set,9001"),
                HasSubstr("in period odd: must not be more"));
    const std::string found = findings_in(with_changes(
        two_shops({{"demand", "customer,product,mean_per_day\nA,F,4"}, {"settings", "setting,value\nholding_rate,25"}}),
        "s,1,sites,kind=warehouse,status,set,closed"));
    EXPECT_THAT(found, AllOf(testing::StartsWith("settings [setting=holding_rate] value = \"25\": stock is costed"),
                             HasSubstr("in period odd: every warehouse with a lane to A is closed or lost")));
    EXPECT_EQ(found.find("holding_rate"), found.rfind("holding_rate"));
}

TEST(PeriodInput, HasAFingerprintThatFollowsOnlyTheScenariosThatPeriodsUse) {
    const auto fingerprint = [](const std::string& steps) {
        return RecordedInput(input_of(with_changes(two_shops(), steps))).fingerprint();
    };
    const std::string step = "s,1,demand,,mean_per_day,multiply,2";
    EXPECT_EQ(fingerprint(step), fingerprint(step + "\nother,1,demand,,mean_per_day,multiply,3"));
    EXPECT_NE(fingerprint(step), fingerprint(step + "5"));
}

TEST(PeriodInput, CanBeSpeltForAReaderThatKnowsNoDefaults) {
    const model::Input input = input_of(with_changes(two_shops(),
                                                     "s,1,settings,,holding_rate,multiply,200%\ns,2,sites,kind="
                                                     "Warehouse; status=candidate,handling_cost_per_unit,add,3\n"
                                                     "s,3,coverage,within_days=2,share,set,50%"));
    const model::Input plain = with_plain_periods(input);
    model::Input literal = with_period_demand(plain, "odd");
    for (const Change& step : scenario_changes(plain, "s")) apply_literally(literal, step);
    for (const model::Input& each : {literal, period_input(plain, "odd")}) {
        const model::Network odd = planning_tests::network_of(each);
        EXPECT_EQ(odd.settings().holding_rate, 0.5);
        EXPECT_EQ(odd.sites()[3].handling_cost_per_unit, 3);
        EXPECT_EQ(odd.records().coverage.at(0).share, 0.5);
    }
    const model::Network usual = planning_tests::network_of(period_input(plain, "usual"));
    EXPECT_EQ(usual.settings().holding_rate, 0.25);
    EXPECT_EQ(usual.records().coverage.at(0).share, 0);
}

/// B orders 2 a day, and in the last quarter 6 and 10 by turns. A has a demand row.
class Seasons : public planning_tests::PlannedNetwork {
protected:
    void store_seasons(const Tables& more = {},
                       const std::string& steps = "growth,1,demand,,mean_per_day,multiply,1.5") {
        store(with_changes(with(two_shops({{"periods", "period,months\npeak,10-12\nrest,Jan-Sep"}}), more), steps));
        sql(R"(INSERT INTO entrepot.orders
               SELECT 'net', 'B', 'F', date '2026-01-01' + day, CASE WHEN day < 273 THEN 2 ELSE 6 + day % 2 * 4 END
               FROM generate_series(0, 364) day)");
    }

    Extract extracted(const std::string& scenario = "base") { return extract_input(connection, {"net"}, scenario); }

    std::string findings(const std::string& scenario = "base") {
        return lines_of(validate_network(connection, {"net"}, scenario).problems);
    }
};

TEST_F(Seasons, TakeTheirDemandWeightAndPoliciesFromTheirOwnMonths) {
    store_seasons();
    const Extract extract = extracted();
    EXPECT_THAT(means_in(extract.input, "peak"), ElementsAre(4, 8));
    EXPECT_THAT(means_in(extract.input, "rest"), ElementsAre(4, 2));
    EXPECT_DOUBLE_EQ(assemble_horizon(extract.input).periods()[0].network.demands()[1].std_per_day,
                     2 * std::sqrt(92 / 91.0));
    EXPECT_EQ(extract.input["periods"].cell(0, "weight"), "92");
    const model::policy::History peak = period_history(extract.input, extract.history, "peak");
    EXPECT_EQ(peak.days, 92);
    EXPECT_EQ(peak.demands.at(0).units(), 8 * 92);
    EXPECT_EQ(model::count_doubts(extract.problems), 0) << lines_of(extract.problems);

    const Extract growth = extracted("growth");
    EXPECT_THAT(means_in(growth.input, "peak"), ElementsAre(6, 12));
    EXPECT_EQ(growth.base_fingerprint, RecordedInput(extract.input, extract.history).fingerprint());
    EXPECT_FALSE(period_history(growth.input, growth.history, "peak").empty());
}

TEST_F(Seasons, GiveWayToRowsOfPeriodDemandWhichAScenarioOfDemandDoesNotReach) {
    store_seasons({{"period_demand", "period,customer,product,mean_per_day,std_per_day\npeak,B,F,9,7"}});
    const Extract growth = extracted("growth");
    EXPECT_THAT(means_in(growth.input, "peak"), ElementsAre(6, 9));
    EXPECT_THAT(lines_of(growth.problems), HasSubstr("has no effect where period_demand gives the demand"));
    EXPECT_TRUE(period_history(growth.input, growth.history, "peak").empty());

    store_sweep(connection, design_sweep(connection, {.network = "net", .vary = "demand", .values = {2}}));
    const Extract swept = extracted("demand=2");
    EXPECT_THAT(means_in(swept.input, "peak"), ElementsAre(8, 18));
    EXPECT_THAT(means_in(swept.input, "rest"), ElementsAre(8, 4));
    EXPECT_THAT(lines_of(swept.problems), Not(HasSubstr("has no effect")));
}

TEST_F(Seasons, AreAdvisedUntilThePeriodsCoverThemAndNeedOrderLines) {
    store_seasons({{"periods", "period,months\nfirst,1-6\nsecond,7-12"}});
    EXPECT_THAT(findings(),
                AllOf(HasSubstr("within the periods' months"), HasSubstr("a row with its months in periods")));
    sql("DELETE FROM entrepot.orders WHERE order_date < '2026-06-01'");
    EXPECT_THAT(findings(), HasSubstr("only 30 of their 181 days are in the window"));
    sql("DELETE FROM entrepot.orders WHERE order_date < '2026-07-01'");
    EXPECT_THAT(findings(), HasSubstr("no order line of the window of 184 days to 2026-12-31 falls in these months"));
    sql("DELETE FROM entrepot.orders");
    EXPECT_THAT(findings(), HasSubstr("has no effect on demand, as none comes from order lines"));
}

TEST_F(Seasons, HaveEstimatesOfTheirOwnThatAreRecorded) {
    store_seasons({{"periods", "period,months,scenario\npeak,10-12,keen\nrest,1-9"}},
                  "keen,1,items,,fill_rate,set,0.999");
    const Extract extract = extracted();
    const RecordedInput recorded(extract.input, extract.history);
    db::Transaction transaction(connection);
    recorded.store(transaction);
    const model::Input replayed = load_recorded_input(connection, recorded.fingerprint());
    const model::policy::History days = load_recorded_history(connection, recorded.fingerprint());
    EXPECT_EQ(RecordedInput(replayed, days).fingerprint(), recorded.fingerprint());
    EXPECT_GT(period_input(replayed, "peak")["items"].number(0, "service_level"), 0.5);
    EXPECT_EQ(period_input(replayed, "rest")["items"].cell(0, "service_level"), "");
    EXPECT_EQ(period_history(replayed, days, "rest").days, 273);
}

TEST_F(Seasons, KeepTheirScenariosOutOfARunOfAllScenarios) {
    store(with_changes(two_shops(), "s,1,demand,,mean_per_day,multiply,2\nother,1,periods,period=odd,weight,add,1"));
    std::vector<std::string> scenarios;
    for (const Task& task : tasks_for_all_scenarios(connection, "net", "")) scenarios.push_back(task.scenario);
    EXPECT_THAT(scenarios, ElementsAre("base", "other"));
    EXPECT_THAT(findings("s"), HasSubstr("is a period's scenario too"));
    EXPECT_EQ(assemble_horizon(extracted("other").input).periods()[0].weight, 0.4);
}

TEST_F(Seasons, AreReadFromFilesWithNoDemandTableAndFromTheUsersOwnSchema) {
    Tables tables = two_shops(
        {{"periods", "period,year\n2027,2027"}, {"period_demand", "period,customer,product,mean_per_day\n2027,A,F,6"}});
    tables.erase("demand");
    for (const auto& [name, text] : tables) support::write_file(folder / (name + ".csv"), text + "\n");
    succeed({"import", ".", "--network", "net", "--strict"});
    EXPECT_THAT(means_in(extracted().input, "2027"), ElementsAre(6));

    sql("CREATE SCHEMA own; CREATE VIEW own.periods AS SELECT 2027 AS period, 2027.0 AS year");
    for (const char* table : {"sites", "items", "lanes", "period_demand"})
        sql(fmt::format("CREATE VIEW own.{0} AS SELECT * FROM entrepot.{0}", table));
    const Validation validation = validate_network(connection, {"net", "own"}, "base");
    ASSERT_EQ(validation.exit_code, ExitCode::success) << lines_of(validation.problems);
    EXPECT_THAT(means_in(extract_input(connection, {"net", "own"}, "base").input, "2027"), ElementsAre(6));
}

}  // namespace
}  // namespace entrepot::etl
