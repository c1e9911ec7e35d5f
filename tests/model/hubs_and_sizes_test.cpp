// The evaluator on hubs, direct delivery, split and unserved demand, sizes, one-off costs, coverage and CO2.

#include <gmock/gmock.h>

#include <cmath>
#include <functional>
#include <set>

#include "model/analysis/capacity_use.hpp"
#include "model/analysis/cost_to_serve.hpp"
#include "model/analysis/volumes.hpp"
#include "model/evaluator/evaluate.hpp"
#include "tests/oracle/builder.hpp"

namespace entrepot::model {
namespace {
namespace hub_example {

constexpr SiteId a{0}, b{1}, c{2}, d{3}, hub{4}, old{5}, plant{6}, spoke{7};
constexpr ItemId f{0};
constexpr ModeId truck{0};
constexpr double z_95 = 1.6448536269514722;

/// A year has 100 days, and a unit costs 10 a year to hold. Plant P feeds hub H, which feeds W. OLD is there today.
oracle::Builder input() {
    oracle::Builder in;
    in.setting("days_per_year", 100).setting("customer_sourcing", "split").setting("co2_cost_per_tonne", 100);
    in.setting("horizon_years", 2).setting("discount_rate", 0.25);
    in.customer("A").customer("B").customer("C").customer("D").plant("P");
    in.warehouse("H", {{"fixed_cost_per_year", 900},
                       {"handling_cost_per_unit", 0.5},
                       {"opening_cost", 180},
                       {"co2_kg_per_year", 3000},
                       {"site_group", "north"}});
    in.warehouse(
        "OLD", {{"fixed_cost_per_year", 4000}, {"closing_cost", 720}, {"opening_cost", 1e6}, {"site_group", "north"}});
    in.warehouse("W", {{"fixed_cost_per_year", 300}, {"handling_cost_per_unit", 7}, {"opening_cost", 1e6}});
    in.row("site_sizes", {{"site", "W"}, {"size", "small"}, {"capacity_per_year", 500}});
    in.row("site_sizes", {{"site", "W"},
                          {"size", "large"},
                          {"fixed_cost_per_year", 500},
                          {"handling_cost_per_unit", 0.25},
                          {"min_per_year", 750},
                          {"opening_cost", 900}});
    in.row("site_groups", {{"site_group", "north"}, {"min_open", 1}, {"max_open", 1}});
    in.row("coverage", {{"within_days", 4}, {"share", 0.8}});
    in.product("F", {{"unit_value", 40}, {"weight_kg", 10}, {"service_level", 0.95}});
    in.demand("A", "F", 10, 6).demand("B", "F", 5, 8).demand("C", "F", 2);
    in.row("demand", {{"customer", "D"}, {"product", "F"}, {"mean_per_day", 1}, {"unserved_cost_per_unit", 3}});
    in.source("P", "F", {{"unit_cost", 1}, {"lead_days", 4}, {"co2_kg_per_unit", 2}});
    in.lane("P", "H", {{"cost_per_unit", 1}, {"co2_kg_per_tonne", 40}})
        .lane("H", "W", {{"cost_per_unit", 2}, {"transit_days", 3}});
    in.lane("W", "A").lane("H", "A").lane("H", "B").lane("P", "C", {{"cost_per_unit", 5}, {"transit_days", 1}});
    return in.lane("P", "W").lane("P", "OLD").lane("OLD", "H");
}

/// Three quarters of A's demand go through W, at its size "large".
Plan plan() {
    return {.open_sites = {hub, plant, spoke},
            .flows = {{plant, hub, truck, f, 1500},
                      {hub, spoke, truck, f, 750},
                      {spoke, a, truck, f, 750},
                      {hub, a, truck, f, 250},
                      {hub, b, truck, f, 500},
                      {plant, c, truck, f, 200}},
            .sizes = {{spoke, 0}},
            .unserved = {{d, f, 100}}};
}

TEST(EvaluateHubs, CostsEachComponentAsWorkedOutByHand) {
    const Evaluation result = evaluate(input().network(), plan());
    EXPECT_TRUE(result.keeps_rules());
    EXPECT_DOUBLE_EQ(result.one_off_cost, 180 + 720 + 900);
    EXPECT_DOUBLE_EQ(result.co2_tonnes, 3.4 + 0.6 + 3);
    const std::map<Component, double> expected{{Component::site_fixed, 900 + 500},
                                               {Component::production, 1700},
                                               {Component::handling, 0.5 * 1500 + 0.25 * 750},
                                               {Component::transport, 1500 + 1500 + 1000},
                                               {Component::in_transit_stock, 0.1 * (3 * 750 + 200)},
                                               {Component::safety_stock, 10 * z_95 * (20 + 9)},
                                               {Component::unserved, 300},
                                               {Component::one_off, 1800 / 1.8},
                                               {Component::carbon, 700}};
    for (const auto& [component, cost] : expected) EXPECT_NEAR(result.costs[component], cost, 1e-9) << name(component);
}

TEST(EvaluateHubs, AHubPoolsWhatItFeedsAndAShareBringsItsShareOfVariance) {
    const std::vector<Stock> stocks = evaluate(input().network(), plan()).stocks;
    ASSERT_EQ(stocks.size(), 2);
    EXPECT_THAT((std::array{stocks[0].mean_per_day, stocks[0].variance_per_day, stocks[0].lead_days}),
                testing::ElementsAre(15, 100, 4));
    EXPECT_THAT((std::array{stocks[1].mean_per_day, stocks[1].variance_per_day, stocks[1].lead_days}),
                testing::ElementsAre(7.5, 27, 3));
    EXPECT_EQ(stocks[1].hub, hub);
}

using Change = std::function<void(NetworkRecords&, Plan&)>;

std::set<std::string> broken_after(const Change& change) {
    NetworkRecords records = input().network().records();
    Plan changed = plan();
    change(records, changed);
    std::set<std::string> broken;
    for (const Violation& violation : evaluate(Network(records), changed).violations) broken.insert(violation.rule);
    return broken;
}

void feed_the_spoke_twice(NetworkRecords& /*records*/, Plan& changed) {
    changed.flows[0].units_per_year -= 50;
    changed.flows[1].units_per_year -= 50;
    changed.flows.push_back({plant, spoke, truck, f, 50});
}

void add_a_third_tier(NetworkRecords& records, Plan& changed) {
    records.groups.clear();
    changed.open_sites.push_back(old);
    changed.flows[0].destination = old;
    changed.flows.push_back({old, hub, truck, f, 1500});
}

TEST(EvaluateHubs, NamesEachRuleThatIsBroken) {
    const std::vector<std::pair<std::string, Change>> cases{
        {"demand_served", [](NetworkRecords& n, auto&) { n.settings.split_demand = false; }},
        {"demand_served", [](NetworkRecords& n, auto&) { n.demands[3].unserved_cost_per_unit = unlimited; }},
        {"demand_served", [](auto&, Plan& p) { p.unserved[0].units_per_year = 99; }},
        {"delivery_days", [](NetworkRecords& n, auto&) { n.sites[c].max_delivery_days = 4.9; }},
        {"coverage",
         [](NetworkRecords& n, auto&) {
             n.coverage[0] = {4.9, 0.84};
         }},
        {"coverage",
         [](NetworkRecords& n, auto&) {
             n.coverage[0] = {100, 0.95};
         }},
        {"site_capacity", [](NetworkRecords& n, auto&) { n.sites[hub].capacity_per_year = 1499; }},
        {"site_capacity", [](auto&, Plan& p) { p.sizes[0].size = 1; }},
        {"site_minimum", [](NetworkRecords& n, auto&) { n.sites[spoke].sizes[0].min_per_year = 751; }},
        {"site_size", [](auto&, Plan& p) { p.sizes.clear(); }},
        {"site_size",
         [](auto&, Plan& p) {
             p.sizes.push_back({hub, 0});
         }},
        {"site_size", [](auto&, Plan& p) { p.sizes[0].size = 2; }},
        {"site_group", [](auto&, Plan& p) { p.open_sites.push_back(old); }},
        {"site_group",
         [](NetworkRecords& n, auto&) {
             n.groups[0].open = {2, 2};
         }},
        {"co2", [](NetworkRecords& n, auto&) { n.settings.max_co2_tonnes = 6.99; }},
        {"storage",
         [](NetworkRecords& n, auto&) {
             n.items[f].volume_m3 = 1;
             n.sites[spoke].sizes[0].storage_m3 = 14.8;
         }},
        {"transfer", feed_the_spoke_twice},
        {"transfer", add_a_third_tier}};
    for (const auto& [rule, change] : cases) EXPECT_EQ(broken_after(change), std::set{rule});
}

TEST(EvaluateHubs, ALimitThatIsJustMetIsKept) {
    EXPECT_THAT(broken_after([](NetworkRecords& n, auto&) {
                    n.sites[c].max_delivery_days = 5;
                    n.coverage[0] = {5, 17.0 / 18};
                    n.sites[hub].capacity_per_year = 1500;
                    n.settings.max_co2_tonnes = 7;
                }),
                testing::IsEmpty());
}

TEST(EvaluateHubs, ASiteThatExistsPaysOnlyForAnExtension) {
    oracle::Builder in = input();
    in.row("baseline", {{"site", "H"}}).row("baseline", {{"site", "W"}});
    const Network network = in.network();
    EXPECT_EQ(evaluate(network, plan()).one_off_cost, 720 + 900);
    EXPECT_EQ(network.site(spoke).one_off_cost(true, 1), 0);
    EXPECT_EQ(input().network().site(spoke).one_off_cost(true, 1), 1e6);
}

TEST(CostToServe, FollowsTheGoodsThroughAHubAndAddsUp) {
    const Network network = input().network();
    const Plan decisions = plan();
    const Evaluation evaluation = evaluate(network, decisions);
    const std::vector<ServedDemand> served = cost_to_serve({network, decisions, evaluation});
    Costs total;
    for (const ServedDemand& row : served) total += row.costs;
    for (std::size_t part = 0; part < component_count; ++part)
        EXPECT_NEAR(total.per_year[part], evaluation.costs.per_year[part], 1e-9);

    ASSERT_EQ(served.size(), 5);
    const Costs& through_spoke = served[0].costs;
    EXPECT_NEAR(through_spoke[Component::site_fixed], 500 + 900 / 2.0, 1e-9);
    EXPECT_NEAR(through_spoke[Component::transport], 750 + 1500, 1e-9);
    EXPECT_NEAR(through_spoke[Component::safety_stock], 10 * z_95 * (9 + 0.27 * 20), 1e-9);
    EXPECT_NEAR(through_spoke[Component::one_off], 500 + 100 / 2.0 + 400 * 750 / 1800.0, 1e-9);
    EXPECT_NEAR(through_spoke[Component::carbon], 150 + 30 + 150, 1e-9);
    EXPECT_EQ(served[3].leg, Leg::direct);
    EXPECT_EQ(served[3].delivery_days, 5);
    EXPECT_FALSE(served[4].leg);
    EXPECT_NEAR(served[4].costs.total(), 300 + 400 / 18.0, 1e-9);
}

TEST(CapacityUse, HasTheChosenSizesMinimumsGroupsCoverageAndCo2) {
    const Network network = input().setting("max_co2_tonnes", 10).network();
    const Plan decisions = plan();
    const Evaluation evaluation = evaluate(network, decisions);
    const EvaluatedPlan evaluated(network, decisions, evaluation);
    std::vector<std::string> rows;
    for (const CapacityUse& use : capacity_use(evaluated)) {
        rows.push_back(std::string(use.limit_kind) + " " + use.subject + " " + std::to_string(std::lround(use.used)) +
                       (use.is_minimum ? " over " : " under ") + std::to_string(std::lround(use.capacity)) +
                       (use.is_binding ? " binds" : ""));
    }
    EXPECT_THAT(rows, testing::UnorderedElementsAre(
                          "site_minimum W 750 over 750 binds", "site_group north min_open 1 over 1 binds",
                          "site_group north max_open 1 under 1 binds", "coverage within 4 days 83 over 80",
                          "co2 max_co2_tonnes 7 under 10"));
    ASSERT_EQ(stock_feeds(evaluated).size(), 2);
    EXPECT_EQ(stock_feeds(evaluated)[1].lead_days, 3);
}

}  // namespace hub_example
}  // namespace
}  // namespace entrepot::model
