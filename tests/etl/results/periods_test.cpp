// A plan with periods, from the tables to the views, commands and files.

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "etl/results/payback.hpp"
#include "tests/etl/networks.hpp"

namespace entrepot::planning_tests {
namespace {

using testing::HasSubstr;

/// A year has 100 days. OLD serves 1,000 units for 2,000 a year, and in 2029 gives way to NEW, for 1,100 paid once.
/// Then 3,000 units cost 4,500, unless NEW is flooded: it is paid 1,500, and 1,000 units go unserved at 4 each.
/// The total is 2,000 / 2 + 4,500 * 3/8 + 5,500 / 8 + 1,100 / 4 = 3,650.
Tables boom_or_flood() {
    return with_changes({{"sites",
                          "site,kind,fixed_cost_per_year,capacity_per_year,opening_cost,closing_cost\n"
                          "OLD,warehouse,1000,1500,,100\nNEW,warehouse,1500,,1000,\nA,customer,,,,"},
                         {"items", "item,kind,unserved_cost_per_unit\nF,product,4"},
                         {"demand", "customer,product,mean_per_day,std_per_day\nA,F,10,3"},
                         {"lanes", "origin,destination,mode,cost_per_unit,transit_days\nOLD,A,van,1,1\nNEW,A,van,1,2"},
                         {"settings", "setting,value\ndays_per_year,100\nhorizon_years,4\nlead_days,4"},
                         {"periods", "period,year,weight,scenario\nnow,2027,1,\nboom,2029,3,\nflood,2029,1,flooded"},
                         {"period_demand", "period,customer,product,mean_per_day,std_per_day\nboom,A,F,30,9"}},
                        "flooded,1,sites,site=NEW,status,set,closed");
}

/// The same network with a quiet season and a peak, and with order lines for its demand: 10 a day, and 14 in the peak.
class SeasonalRun : public PlannedNetwork {
protected:
    void SetUp() override {
        store(with(boom_or_flood(), {{"periods", "period,months\nquiet,1-9\npeak,10-12"},
                                     {"demand", "customer,product"},
                                     {"period_demand", "period,customer,product"}}));
        sql(R"(INSERT INTO entrepot.orders (network, customer, product, order_date, quantity)
               SELECT 'net', 'A', 'F', day, CASE WHEN day < '2026-10-01' THEN 10 ELSE 14 END
               FROM generate_series(date '2026-01-01', '2026-12-31', '1 day') day)");
    }
};

class PeriodRun : public PlannedNetwork {
protected:
    void SetUp() override { store(boom_or_flood()); }

    void drop_periods() { sql("DELETE FROM entrepot.period_demand; DELETE FROM entrepot.periods"); }
};

TEST(Payback, FollowsEachYearsPaymentsAndSavings) {
    const auto years = [](const std::vector<etl::CashFlow>& flows) { return etl::payback_of(flows).years; };
    EXPECT_EQ(years({{std::nullopt, 5, 300, 20}}), 15);
    EXPECT_EQ(years({{2027, 2, 0, 900}, {2029, 3, 100, 50}}), 2);
    EXPECT_EQ(years({{2027, 2, 100, 10}, {2029, 3, 0, 160}}), 2.5);
    EXPECT_EQ(years({{2027, 2, 100, 200}, {2029, 3, 50, 200}}), 0.5);
    EXPECT_EQ(years({{2027, 2, 100, 200}, {2029, 3, 500, 200}}), 3);
    EXPECT_EQ(years({{2027, 2, -40, 0}, {2029, 3, 100, 30}}), 2);
    EXPECT_EQ(years({{2027, 2, 100, 200}, {2029, 3, 0, -10}}), 0.5);
    EXPECT_EQ(years({{2027, 2, 100, 200}, {2029, 3, 0, -110}}), std::nullopt);
    EXPECT_EQ(years({{2027, 2, 0, 900}, {2029, 3, 100, 0}}), std::nullopt);
    EXPECT_EQ(years({{2027, 2, 100, 10}, {2029, 3, -100, 10}}), std::nullopt);
}

TEST_F(PeriodRun, CountsPaybackFromTheYearOfThePayment) {
    Tables tables = with(boom_or_flood(), {{"baseline", "site,customer\nOLD,A"}});
    tables["periods"] = "period,year\nnow,2027\nboom,2029";
    tables["lanes"] = "origin,destination,mode,cost_per_unit\nOLD,A,van,1\nNEW,A,van,0.5";
    tables["sites"] =
        "site,kind,fixed_cost_per_year,opening_cost\nOLD,warehouse,1000\nNEW,warehouse,1700,1000\nA,customer";
    store(tables);
    // From 2029 NEW saves 3,000 * 0.5 - 700 a year.
    EXPECT_THAT(plan(), HasSubstr("years from its first payment, in 2029"));
    EXPECT_EQ(sql("SELECT round(payback_years::numeric, 6), payback_from_year FROM entrepot.current_savings"),
              "1.250000|2029");
}

TEST_F(PeriodRun, PublishesEachPeriodAndTotalsThatCountNoYearTwice) {
    EXPECT_THAT(plan(), testing::AllOf(HasSubstr("over its 3 periods"), HasSubstr("opens in 2029"),
                                       HasSubstr("125 units a year unserved"), HasSubstr("current_weighted_costs")));
    EXPECT_EQ(sql("SELECT round(total_cost), demand_per_year FROM entrepot.runs"), "3650|1750");
    EXPECT_EQ(sql("SELECT period, year, weight, is_main, round(cost_per_year), demand_per_year, round(unserved_units) "
                  "FROM entrepot.current_periods ORDER BY 2, 1"),
              "now|2027|0.5|t|2000|1000|0\nboom|2029|0.375|t|4500|3000|0\nflood|2029|0.125|f|5500|1000|1000");
    EXPECT_EQ(sql("SELECT year, change, site, one_off_cost FROM entrepot.current_schedule ORDER BY 3"),
              "2029|opens|NEW|1000\n2029|closes|OLD|100");
    EXPECT_EQ(sql("SELECT period, weight, cost_per_year FROM entrepot.current_costs WHERE component = 'one_off'"),
              "|1|275");
    for (const std::string total :
         {"sum(weighted_cost_per_year) FROM entrepot.current_costs",
          "sum(cost_per_year) FROM entrepot.current_weighted_costs",
          "sum(weight * cost_per_year) FROM entrepot.current_cost_to_serve",
          "sum(weight * cost_per_year) FROM entrepot.plan_demands", "sum(to_cost) FROM entrepot.compare_costs"})
        EXPECT_NEAR(number("SELECT " + total), 3650, 1e-6) << total;
    EXPECT_NEAR(number("SELECT sum(units_per_year) FROM entrepot.current_weighted_flows"), 1625, 1e-6);
    EXPECT_EQ(
        sql("SELECT open_warehouses, round(unserved_units), one_off_cost, idle_warehouses FROM entrepot.plan_totals"),
        "1|125|1100|0");
    EXPECT_EQ(sql("SELECT year, site, round(units_per_year) FROM entrepot.current_site_years WHERE is_open ORDER BY 1"),
              "2027|OLD|1000\n2029|NEW|2250");
    EXPECT_EQ(sql("SELECT period, site, is_open FROM entrepot.current_sites WHERE is_lost"), "flood|NEW|t");
    EXPECT_EQ(sql("SELECT period, warehouse, round(mean_per_day) FROM entrepot.current_stock ORDER BY 1"),
              "boom|NEW|30\nnow|OLD|10");
    EXPECT_EQ(sql("SELECT period, within_days, cumulative_share FROM entrepot.current_delivery_times ORDER BY 1"),
              "boom|2|1\nnow|1|1");
}

TEST_F(PeriodRun, ThePoliciesToLoadAreThoseOfTheYearThatStandsToday) {
    plan();
    const auto loaded_and_stopped = [&](int first_year, int second_year) {
        sql(fmt::format("UPDATE entrepot.plan_periods SET year = CASE period WHEN 'now' THEN {} ELSE {} END",
                        first_year, second_year));
        return sql(
            "SELECT l.period, l.warehouse, s.warehouse "
            "FROM entrepot.current_policies_to_load l, entrepot.current_policies_to_stop s");
    };
    EXPECT_EQ(loaded_and_stopped(9000, 9002), "now|OLD|NEW");
    EXPECT_EQ(loaded_and_stopped(1990, 9000), "now|OLD|NEW");
    EXPECT_EQ(loaded_and_stopped(1, 3), "now|OLD|NEW");
    EXPECT_EQ(loaded_and_stopped(1990, 1992), "boom|NEW|OLD");
    EXPECT_THAT(succeed({"show", "policies", "--network", "net"}), HasSubstr("loads those of boom"));
    succeed({"export", "--network", "net", "--to", "out", "--format", "csv"});
    EXPECT_THAT(support::read_file(folder / "out/plan_policies_to_load.csv"),
                testing::AllOf(HasSubstr("1,NEW,F,"), Not(HasSubstr("OLD"))));
}

TEST_F(PeriodRun, ShowsAndExportsEachPeriod) {
    plan();
    EXPECT_THAT(succeed({"show", "periods", "--network", "net"}),
                testing::AllOf(HasSubstr("37.5%"), testing::ContainsRegex("2029 +closes +warehouse +OLD")));
    EXPECT_THAT(succeed({"show", "cost-to-serve", "--network", "net"}), testing::ContainsRegex("A +1,750 +3,650"));
    EXPECT_THAT(succeed({"show", "cost-to-serve", "--network", "net", "--period", "boom"}),
                testing::ContainsRegex("A +3,000 +4,775"));
    EXPECT_THAT(succeed({"show", "transport", "--network", "net", "--period", "now"}), Not(HasSubstr("boom")));
    const support::Finished unknown = entrepot({"show", "stock", "--network", "net", "--period", "bust"});
    EXPECT_EQ(unknown.exit_code, 2);
    EXPECT_THAT(unknown.errors, HasSubstr("It has now, boom, flood"));

    succeed({"export", "--network", "net", "--to", "out"});
    EXPECT_THAT(support::read_file(folder / "out/plan_periods.csv"), HasSubstr("1,boom,2029,0.375,"));
    EXPECT_THAT(support::read_file(folder / "out/plan_costs.csv"),
                testing::AllOf(HasSubstr("1,one_off,275,,1,275"), HasSubstr("1,site_fixed,1500,flood,0.125,187.5")));
}

TEST_F(PeriodRun, KeepsItsLastPlanAndStartsFromOneWithOtherPeriods) {
    plan();
    plan();
    sql("UPDATE entrepot.periods SET period = 'today' WHERE period = 'now'");
    plan();
    succeed({"run", "--replay", "1"});
    EXPECT_EQ(sql("SELECT kept_plan, round(total_cost) FROM entrepot.runs ORDER BY run_id"),
              "f|3650\nt|3650\nt|3650\nf|3650");
    drop_periods();
    plan();
    EXPECT_EQ(sql("SELECT kept_plan, round(total_cost) FROM entrepot.runs WHERE run_id = 5"), "t|2000");
    EXPECT_EQ(sql("SELECT period, year, weight FROM entrepot.plan_periods WHERE run_id = 5"), "||1");
    succeed({"prune", "--keep", "1"});
    EXPECT_EQ(sql("SELECT DISTINCT run_id FROM entrepot.plan_periods ORDER BY 1"), "4\n5");
}

TEST_F(PeriodRun, ComparesWithAPlanThatHasNoPeriodsAndWarnsOfTheFirstThatHas) {
    drop_periods();
    plan();
    store(boom_or_flood());
    plan();
    plan();
    EXPECT_EQ(sql("SELECT run_id FROM entrepot.run_problems WHERE message LIKE '%must multiply by weight%'"), "2");
    const auto compared = [&](const std::string& columns, const std::string& view, int from, int to) {
        return sql(fmt::format("SELECT {} FROM entrepot.{} WHERE from_run = {} AND to_run = {} ORDER BY 1, 2", columns,
                               view, from, to));
    };
    EXPECT_EQ(compared("site, change, first_year", "compare_sites", 1, 2), "NEW|opened|2029\nOLD|closed|2029");
    EXPECT_EQ(compared("site, change, first_year", "compare_sites", 2, 1), "NEW|closed|2029\nOLD|opened|2029");
    EXPECT_EQ(compared("period, change", "compare_customers", 1, 2), "boom|moved\nflood|unserved");
    EXPECT_EQ(compared("period, warehouse, change", "compare_stock", 1, 2),
              "boom|NEW|added\nboom|OLD|removed\nflood|OLD|removed");
    EXPECT_EQ(compared("period, from_period", "compare_periods", 2, 1), "|now");
    for (const char* view : {"compare_sites", "compare_customers", "compare_stock"})
        EXPECT_EQ(compared("*", view, 2, 3), "") << view;
    EXPECT_THAT(succeed({"compare", "--run", "2", "--against-run", "1"}),
                testing::AllOf(HasSubstr("up by 1,650"), HasSubstr("differ in their periods"),
                               HasSubstr("goes from 100.0% of demand to 28.6%")));
}

TEST_F(PeriodRun, SetsTheBaselineBesideThePlanInEveryPeriod) {
    // With room for the boom at 3 a unit, OLD costs 4,000, 10,000 and 4,000, which is 6,250 by weight.
    store(with(boom_or_flood(), {{"baseline", "site,customer\nOLD,A"}}));
    sql("UPDATE entrepot.lanes SET cost_per_unit = 3 WHERE origin = 'OLD'");
    plan();
    EXPECT_NEAR(number("SELECT sum(alternative_cost) FROM entrepot.current_component_savings "
                       "WHERE alternative = 'baseline'"),
                6250, 1e-6);
    EXPECT_NEAR(number("SELECT sum(saving_per_year) FROM entrepot.current_component_savings "
                       "WHERE alternative = 'baseline'"),
                number("SELECT saving_per_year FROM entrepot.current_savings WHERE alternative = 'baseline'"), 1e-6);
    EXPECT_EQ(sql("SELECT period, rule FROM entrepot.current_violations WHERE alternative = 'baseline'"),
              "boom|site_capacity");
    EXPECT_EQ(sql("SELECT site, change, first_year, last_year, one_off_cost FROM entrepot.current_site_changes "
                  "WHERE alternative = 'baseline' ORDER BY 1"),
              "NEW|opened|2027|2029|1000\nOLD|closed|2027|2029|100");
}

TEST_F(PeriodRun, ASweepCountsEachWarehouseOnceAndScalesEveryPeriodsDemand) {
    succeed({"sweep", "--network", "net", "--vary", "warehouses", "--values", "2"});
    succeed({"sweep", "--network", "net", "--vary", "demand", "--values", "2"});
    EXPECT_EQ(sql("SELECT open_warehouses FROM entrepot.sweep_curves WHERE sweep = 'warehouses'"), "2");
    EXPECT_EQ(sql("SELECT demand_per_year FROM entrepot.runs WHERE scenario = 'demand=2'"), "3500");
}

TEST_F(SeasonalRun, EachSeasonHasItsOwnPoliciesAndPlaysItsOwnDays) {
    EXPECT_THAT(plan(), HasSubstr("Choosing sites for the longest season alone"));
    EXPECT_EQ(sql("SELECT period, min(month), max(month) FROM entrepot.plan_periods_in_force GROUP BY 1 ORDER BY 2"),
              "quiet|1|9\npeak|10|12");
    EXPECT_EQ(sql("SELECT count(*) FROM entrepot.current_policies_to_load"), "1");
    const auto reorder_point = [&](const std::string& period) {
        return number("SELECT reorder_point FROM entrepot.current_policies WHERE period = '" + period + "'");
    };
    EXPECT_GT(reorder_point("peak"), 1.2 * reorder_point("quiet"));

    succeed({"simulate", "--network", "net", "--cycles", "200"});
    EXPECT_EQ(sql("SELECT period, trial, is_shortfall FROM entrepot.current_simulation "
                  "WHERE trial IN ('history', 'backtest') ORDER BY 1, 2"),
              "peak|backtest|f\npeak|history|f\nquiet|backtest|f\nquiet|history|f");
    succeed({"simulate", "--network", "net", "--cycles", "200", "--period", "peak"});
    EXPECT_EQ(sql("SELECT DISTINCT period FROM entrepot.current_simulation"), "peak");

    succeed({"run", "--replay", "1"});
    EXPECT_EQ(sql("SELECT period, basis, count(*) FROM entrepot.plan_policies GROUP BY 1, 2, reorder_point ORDER BY 1"),
              "peak|order_lines|2\nquiet|order_lines|2");
}

}  // namespace
}  // namespace entrepot::planning_tests
