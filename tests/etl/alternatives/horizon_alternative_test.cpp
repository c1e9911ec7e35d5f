#include <fmt/core.h>
#include <gmock/gmock.h>

#include <random>

#include "etl/alternatives/cost_alternatives.hpp"
#include "etl/alternatives/eased_rules.hpp"
#include "etl/alternatives/most_served.hpp"
#include "etl/input/periods.hpp"
#include "tests/etl/networks.hpp"

namespace entrepot::planning_tests {
namespace {

using testing::HasSubstr;

Tables with_periods(const Tables& tables, const std::string& periods, const std::string& changes) {
    return with(with_changes(tables, changes), {{"periods", "period,year,weight,scenario\n" + periods}});
}

Tables with_fire(const Tables& tables) {
    return with_periods(tables, "calm,,9\nfire,,1,fire", "fire,1,sites,site=W1,status,set,closed");
}

etl::HorizonAlternative alternative_in(const Tables& tables, const std::string& name) {
    const model::Input input = input_of(tables);
    const model::Horizon horizon = etl::assemble_horizon(input);
    const solver::Options exact{.gap = 1e-9};
    const auto all = etl::cost_alternatives(input, horizon, solver::solve(horizon, exact),
                                            {.sequential = name == "sequential"}, exact);
    const auto found = std::ranges::find(all.costed, name, &etl::HorizonAlternative::name);
    return found == all.costed.end() ? etl::HorizonAlternative() : *found;
}

etl::HorizonAlternative baseline_in(const Tables& tables, const std::string& rows) {
    return alternative_in(with(tables, {{"baseline", "site,customer\n" + rows}}), "baseline");
}

std::string rules_of(const model::HorizonEvaluation& evaluation) {
    std::string rules;
    for (const model::Violation& violation : evaluation.violations)
        rules += (rules.empty() ? "" : " ") + violation.rule;
    return rules;
}

TEST(BaselineOverPeriods, ServesEachPeriodsOwnDemand) {
    const Tables tables =
        with_periods(two_towns(), "now,2030\nlater,2031,,twice", "twice,1,demand,,mean_per_day,multiply,2");
    const etl::HorizonAlternative today = baseline_in(tables, "W1,C2\nW2,C1");
    // The second year stands for four of the five.
    EXPECT_NEAR(today.evaluation.costs[model::Component::transport], 3650 * 2.9 * (0.2 + 0.8 * 2), 1e-6);
    EXPECT_EQ(rules_of(today.evaluation), "");
}

TEST(BaselineOverPeriods, PaysForALostSiteAndMovesItsCustomers) {
    const etl::HorizonAlternative today = baseline_in(with_fire(two_towns()), "W1,C1\nW2,C2");
    EXPECT_NEAR(today.cost.value_or(0), 0.9 * (9300 + 2 * town_stock_cost(1)) + 0.1 * (11125 + town_stock_cost(2)),
                1e-6);
    EXPECT_EQ(rules_of(today.evaluation), "");
    EXPECT_THAT(today.note, HasSubstr("The baseline loses W1 in fire."));
}

TEST(BaselineOverPeriods, IsNotCostedIfAPeriodNeedsASiteThatTodayLacks) {
    const etl::HorizonAlternative today = baseline_in(with_fire(two_towns()), "W1,C1\nW1,C2");
    EXPECT_FALSE(today.cost);
    EXPECT_THAT(today.note, HasSubstr("in fire, today's sites cannot serve all demand"));
}

TEST(BaselineOverPeriods, LeavesUnservedWhatItsOtherPlantsCannotMake) {
    Tables tables = with_periods(
        {{"sites", "site,kind,fixed_cost_per_year\nP1,plant,1000\nP2,plant,3000\nW,warehouse,500\nC,customer,"},
         {"items", "item,kind,unit_value\nF,product,0"},
         {"demand", "customer,product,mean_per_day,std_per_day\nC,F,10,0"},
         {"sources", "site,item,unit_cost,capacity_per_year\nP1,F,2,\nP2,F,3,1825"},
         {"lanes", "origin,destination,mode,cost_per_unit\nP1,W,van,1\nW,C,van,1\nP2,W,van,1"},
         {"settings", "setting,value\nunserved_cost_per_unit,50\ncustomer_sourcing,split"}},
        "calm,,9\nfire,,1,fire", "fire,1,sites,site=P1,status,set,closed");
    const auto expect_cost = [&](const std::string& rows, double cost) {
        const etl::HorizonAlternative today = baseline_in(tables, rows);
        EXPECT_NEAR(today.cost.value_or(0), cost, 0.1) << rows;
        EXPECT_EQ(rules_of(today.evaluation), "") << rows;
    };
    const double alone = 1500 + 0.9 * 3650 * 4 + 0.1 * 3650 * 50;
    expect_cost("P1\nW,C", alone);
    expect_cost("P1,W\nW,C", alone);
    expect_cost("P1\nP2\nW,C", 4500 + 0.9 * 3650 * 4 + 0.1 * 1825 * (5 + 50));
    tables["lanes"] = "origin,destination,mode,cost_per_unit\nP1,W,van,1\nW,C,van,1";
    expect_cost("P1\nW,C", alone);
}

TEST(BaselineOverPeriods, LosesASiteThatTheInputHasClosedToo) {
    const Tables open{
        {"sites",
         "site,kind,fixed_cost_per_year,status\nP1,plant,1000\nP2,plant,3000\nW1,warehouse,500\nW2,warehouse,700\nC,"
         "customer"},
        {"items", "item,kind,unit_value\nF,product,0"},
        {"demand", "customer,product,mean_per_day,std_per_day\nC,F,10,0"},
        {"sources", "site,item,unit_cost\nP1,F,2\nP2,F,3"},
        {"lanes",
         "origin,destination,mode,cost_per_unit\nP1,W1,van,1\nP2,W1,van,1\nP1,W2,van,1\nW1,C,van,1\nW2,C,van,5"}};
    for (const auto& [site, dearer] : {std::pair<std::string, double>("P1", 1), {"W1", 4}}) {
        Tables tables = with_periods(open, "calm,,9\nfire,,1,fire", "fire,1,sites,site=" + site + ",status,set,closed");
        tables["sites"].insert(tables["sites"].find('\n', tables["sites"].find(site)), ",closed");
        const etl::HorizonAlternative today = baseline_in(tables, "P1\nP2\nW2\nW1,C");
        EXPECT_NEAR(today.cost.value_or(0), 5200 + 3650 * (4 + 0.1 * dearer), 1e-6) << site;
        EXPECT_THAT(today.note, HasSubstr("The baseline loses " + site + " in fire."));
    }
}

TEST(BaselineOverPeriods, ChoosesOnePlantForAllPeriodsIfItNamesNone) {
    Tables tables = two_towns();
    tables["sites"] += "\nP1,plant,20000\nP2,plant,20000";
    tables["sources"] = "site,item,unit_cost\nP1,F,1\nP2,F,2";
    tables["lanes"] += "\nP1,W1,truck,0\nP2,W1,truck,0";
    const auto today = baseline_in(
        with_periods(tables, "cheap,,1\ndear,,1,dear", "dear,1,sources,site=P1,unit_cost,set,4"), "W1,C1\nW1,C2");
    EXPECT_NEAR(today.cost.value_or(0), 9760 + town_stock_cost(2) + 20000 + 2 * 7300, 1e-4);
    EXPECT_EQ(rules_of(today.evaluation), "");
}

TEST(SequentialOverPeriods, ChoosesSitesForAllPeriodsWithoutStock) {
    const auto sequential = alternative_in(with_fire(two_towns()), "sequential");
    EXPECT_NEAR(sequential.cost.value_or(0), 0.9 * (9300 + 2 * town_stock_cost(1)) + 0.1 * (11125 + town_stock_cost(2)),
                1e-6);
}

TEST(Likeliest, SaysWhenItIsOneOfSeveral) {
    const auto likeliest = alternative_in(
        with_periods(two_towns(), "calm\ndear,,,dear", "dear,1,lanes,origin=W1,cost_per_unit,multiply,10"),
        "likeliest");
    EXPECT_THAT(likeliest.note, testing::HasSubstr("for calm alone, the period of most weight. It ties with dear"));
}

TEST(Likeliest, CostsItsSitesThroughAllFutures) {
    const auto likeliest = alternative_in(
        with_periods(two_towns(), "usual,,99\ndear,,1,dear", "dear,1,lanes,origin=W1,cost_per_unit,multiply,10"),
        "likeliest");
    EXPECT_NEAR(likeliest.cost.value_or(0), 1000 + 8760 * (0.99 + 0.1) + town_stock_cost(2), 1e-6);
    EXPECT_EQ(likeliest.note, "Its sites are those for usual alone, the period of most weight.");
}

TEST(Likeliest, SaysWhatItsSitesCannotServe) {
    const auto likeliest = alternative_in(with_fire(two_towns()), "likeliest");
    EXPECT_FALSE(likeliest.cost);
    EXPECT_THAT(likeliest.note,
                HasSubstr("They cannot serve all demand: the best found leaves unserved 100% in fire."));
}

TEST(Likeliest, IsNotPlannedWhereEachYearHasOnePeriod) {
    EXPECT_EQ(alternative_in(with_periods(two_towns(), "now,2030\nlater,2031", ""), "likeliest").name, "");
}

etl::MostServed on_all_sites(const model::Horizon& horizon) {
    const model::Plan all{.open_sites = horizon.base().sites_of(model::SiteKind::warehouse)};
    return etl::serve_most_on(horizon, model::HorizonPlan(horizon.periods().size(), all),
                              etl::SolveBudget({.gap = 1e-9}));
}

etl::MostServed on_all_sites(const Tables& tables) {
    return on_all_sites(etl::assemble_horizon(input_of(tables)));
}

Tables towns_with_limits(const std::string& w1, const std::string& w2) {
    return with(
        two_towns(),
        {{"sites", fmt::format("site,kind,fixed_cost_per_year,capacity_per_year,min_per_year\nW1,warehouse,1000,{}\n"
                               "W2,warehouse,1000,{}\nC1,customer\nC2,customer",
                               w1, w2)}});
}

TEST(MostServed, ChargesNothingForAShortageAndProvesBothFigures) {
    const etl::MostServed served = on_all_sites(towns_with_limits("5000", "1"));
    EXPECT_EQ(served.short_units, 3650);
    EXPECT_NEAR(served.least_short_units, 3650, 1e-3);
    EXPECT_NEAR(served.cost(), 2000 + 3650 + town_stock_cost(1), 1e-6);
    EXPECT_NEAR(served.lower_bound, served.cost(), 1e-2);
}

TEST(MostServed, ServesPartOfADemandWithSplit) {
    Tables tables = towns_with_limits("5000", "0");
    tables["settings"] += "\ncustomer_sourcing,split";
    EXPECT_NEAR(on_all_sites(tables).short_units, 2300, 1e-2);
}

TEST(MostServed, SetsAsideOnlyTheRulesInTheWay) {
    Tables tables = towns_with_limits(",0", ",7000");
    tables["lanes"] =
        "origin,destination,mode,cost_per_unit,transit_days\nW1,C1,van,1,2\nW1,C2,van,1,2\nW2,C1,van,3,2\nW2,C2,van,3,"
        "2";
    tables["coverage"] = "within_days,share\n1,0.5";
    tables["settings"] += "\nmax_warehouses,1";
    const etl::MostServed served = on_all_sites(tables);
    EXPECT_EQ(served.short_units, 0);
    EXPECT_EQ(rules_of(served.evaluation), "coverage site_count");
    EXPECT_NEAR(served.evaluation.costs[model::Component::transport], 3 * 7300, 1e-6);
}

TEST(MostServed, ServesWhatMustBeServedBeforeWhatHasAPrice) {
    Tables tables = towns_with_limits("5000", "0");
    tables["sites"] += "\nC3,customer";
    tables["lanes"] += "\nW1,C3,van,1";
    tables["demand"] =
        "customer,product,mean_per_day,std_per_day,unserved_cost_per_unit\nC1,F,10,5\nC2,F,10,5\nC3,F,12,5,1000";
    const etl::MostServed served = on_all_sites(tables);
    EXPECT_EQ(served.short_units, 3650);
    EXPECT_NEAR(served.cost(), 2000 + 3650 + town_stock_cost(1) + 1000 * 12 * 365, 1e-6);
}

/// Two warehouses that cannot serve all of six customers.
Tables drawn_shortage(unsigned seed) {
    std::mt19937 random(seed);
    Tables tables =
        with(two_towns(), {{"sites", fmt::format("site,kind,capacity_per_year\nW1,warehouse,{}\nW2,warehouse,{}",
                                                 365 * (3 + random() % 4), 365 * 5)},
                           {"demand", "customer,product,mean_per_day,std_per_day"},
                           {"lanes", "origin,destination,mode,cost_per_unit"}});
    for (int customer = 0; customer < 6; ++customer) {
        tables["sites"] += fmt::format("\nC{},customer", customer);
        tables["demand"] += fmt::format("\nC{},F,{},2", customer, 2 + random() % 4);
        for (const char* warehouse : {"W1", "W2"})
            tables["lanes"] += fmt::format("\n{},C{},van,{}", warehouse, customer, 1 + random() % 9);
    }
    return tables;
}

/// The least shortage, and the least cost with it.
std::pair<double, double> best_by_enumeration(const model::Network& strict) {
    model::NetworkRecords records = strict.records();
    etl::price_shortage(records, 0);
    const model::Network network(std::move(records));
    std::pair best(model::unlimited, model::unlimited);
    for (int choices = 0; choices < 729; ++choices) {
        model::Plan plan{.open_sites = network.sites_of(model::SiteKind::warehouse)};
        int rest = choices;
        for (const model::Demand& demand : network.demands()) {
            const double units = network.units_per_year(demand);
            if (rest % 3 == 2) {
                plan.unserved.push_back({demand.customer, demand.product, units});
            } else {
                plan.flows.push_back({plan.open_sites[rest % 3], demand.customer, {}, demand.product, units});
            }
            rest /= 3;
        }
        plan.order_quantities = model::best_order_quantities(network, plan);
        if (const model::Evaluation costed = model::evaluate(network, plan); costed.keeps_rules())
            best = std::min(best, {etl::short_units(strict, plan), costed.costs.total()});
    }
    return best;
}

TEST(MostServed, AgreesWithEnumeration) {
    for (unsigned seed = 1; seed <= 8; ++seed) {
        SCOPED_TRACE(seed);
        const model::Horizon horizon = etl::assemble_horizon(input_of(drawn_shortage(seed)));
        const auto [shortage, cost] = best_by_enumeration(horizon.base());
        const etl::MostServed served = on_all_sites(horizon);
        EXPECT_EQ(served.short_units, shortage);
        EXPECT_NEAR(served.cost(), cost, 1e-6 * cost);
        EXPECT_LE(served.lower_bound, cost * (1 + 1e-9));
    }
}

}  // namespace
}  // namespace entrepot::planning_tests
