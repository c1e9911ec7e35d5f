#include "model/evaluator/evaluate.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <functional>
#include <set>

#include "model/network/inventory.hpp"
#include "tests/oracle/builder.hpp"

namespace entrepot::model {
namespace {

/// Supplier S, plant P, warehouses W and X, customer C. A year has 100 days, so C takes 400 units of F and 100 of G.
oracle::Builder chain() {
    oracle::Builder input;
    input.setting("days_per_year", 100).setting("holding_rate", 0.2).setting("lead_days", 1);
    input.supplier("S", {{"fixed_cost_per_year", 10}})
        .plant("P", {{"fixed_cost_per_year", 200}, {"handling_cost_per_unit", 0.1}});
    input.warehouse("W", {{"fixed_cost_per_year", 3000}, {"handling_cost_per_unit", 0.5}}).warehouse("X").customer("C");
    input.product(
        "F", {{"unit_value", 50}, {"weight_kg", 20}, {"volume_m3", 0.1}, {"order_cost", 80}, {"service_level", 0.975}});
    input.product("G").material("M", {{"weight_kg", 2}}).bom("F", "M", 3).demand("C", "F", 4, 2).demand("C", "G", 1);
    input.source("S", "M", {{"unit_cost", 0.25}, {"fixed_cost_per_year", 7}})
        .source("P", "F", {{"unit_cost", 2}, {"lead_days", 5}})
        .source("S", "G");
    input.lane("S", "P", {{"cost_per_tonne", 10}})
        .lane("S", "W")
        .lane("S", "X")
        .lane("X", "C")
        .lane("W", "C", {{"cost_per_unit", 1}, {"transit_days", 1}});
    input.lane("P", "W", {{"cost_per_tonne", 30}, {"transit_days", 1}, {"fixed_cost_per_year", 60}})
        .lane("P", "W", {{"mode", "rail"}, {"transit_days", 3}});
    input.stocking("W", "F", {{"fixed_cost_per_year", 11}});
    return input;
}

constexpr SiteId c{0}, p{1}, s{2}, w{3}, x{4};
constexpr ItemId f{0}, g{1}, m{2};
constexpr ModeId rail{0}, truck{1};

Plan chain_plan() {
    return {{p, s, w},
            {{s, p, truck, m, 1200},
             {p, w, truck, f, 300},
             {p, w, rail, f, 100},
             {s, w, truck, g, 100},
             {w, c, truck, f, 400},
             {w, c, truck, g, 100}},
            {{w, f, 100}, {w, g, 0}}};
}

TEST(Evaluate, CostsEachComponentAsWorkedOutByHand) {
    const Evaluation result = evaluate(chain().network(), chain_plan());
    EXPECT_TRUE(result.keeps_rules());
    const double safety_units = 1.959963984540054 * std::sqrt(9 * 4);  // the slower lane sets the lead time: 1 + 5 + 3
    const std::map<Component, double> expected{{Component::site_fixed, 3210},
                                               {Component::purchasing, 307},
                                               {Component::production, 800},
                                               {Component::handling, 40 + 250},
                                               {Component::transport, 24 + 180 + 500},
                                               {Component::lane_fixed, 60},
                                               {Component::in_transit_stock, 0.1 * (300 + 300 + 400)},
                                               {Component::ordering, 320},
                                               {Component::cycle_stock, 500},
                                               {Component::safety_stock, 10 * safety_units},
                                               {Component::stocking_fixed, 11}};
    for (const auto& [component, cost] : expected) EXPECT_NEAR(result.costs[component], cost, 1e-9) << name(component);
    ASSERT_EQ(result.stocks.size(), 2);
    EXPECT_EQ(result.stocks[0].lead_days, 9);
    EXPECT_NEAR(result.stocks[0].reorder_point, 36 + safety_units, 1e-12);
}

TEST(Evaluate, NamesEachRuleThatIsBroken) {
    using Change = std::function<void(NetworkRecords&, Plan&)>;
    const auto lane = [](NetworkRecords& n, SiteId origin, SiteId destination) -> Lane& {
        return *std::find_if(n.lanes.begin(), n.lanes.end(), [&](const Lane& l) {
            return l.origin == origin && l.destination == destination && l.mode == truck;
        });
    };
    const std::vector<std::pair<std::string, Change>> cases{
        {"flow",
         [](auto&, Plan& plan) {
             plan.flows.push_back({p, x, truck, f, 1});
         }},
        {"flow",
         [](auto&, Plan& plan) {
             plan.flows.push_back({s, w, truck, m, 1});
         }},
        {"flow",
         [](auto&, Plan& plan) {
             plan.flows.push_back({s, w, truck, g, std::nan("")});
         }},
        {"demand_served", [](NetworkRecords& n, auto&) { n.demands[1].mean_per_day = 1.00001; }},
        {"delivery_days", [](NetworkRecords& n, auto&) { n.sites[c].max_delivery_days = 0.99; }},
        {"one_warehouse",
         [](NetworkRecords& n, Plan& plan) {
             n.settings.one_warehouse = true;
             plan.open_sites.push_back(x);
             plan.flows[3].destination = plan.flows[5].origin = x;
         }},
        {"lane_capacity", [&](NetworkRecords& n, auto&) { lane(n, p, w).capacity_tonnes_per_year = 5.999; }},
        {"source", [](NetworkRecords& n,
                      auto&) { std::erase_if(n.sources, [](const Source& source) { return source.item == g; }); }},
        {"source_capacity", [](NetworkRecords& n, auto&) { n.sources[0].capacity_per_year = 399.99; }},
        {"site_status", [](NetworkRecords& n, auto&) { n.sites[x].status = SiteStatus::open; }},
        {"site_status", [](NetworkRecords& n, auto&) { n.sites[w].status = SiteStatus::closed; }},
        {"closed_site", [](auto&, Plan& plan) { plan.open_sites.pop_back(); }},
        {"site_capacity",
         [](NetworkRecords& n, auto&) {
             n.sites[w].capacity_per_year = 500;
             n.items[g].capacity_use = 1.001;
         }},
        {"site_count", [](NetworkRecords& n, auto&) { n.settings.warehouses.least = 2; }},
        {"site_count", [](NetworkRecords& n, auto&) { n.settings.plants.most = 0; }},
        {"balance", [](auto&, Plan& plan) { plan.flows[0].units_per_year = 1199.99; }},
        {"balance", [](auto&, Plan& plan) { plan.flows[3].units_per_year = 100.01; }},
        {"single_inbound", [](NetworkRecords& n, auto&) { n.settings.single_inbound = true; }},
        {"stocking_allowed",
         [](NetworkRecords& n, auto&) {
             n.stocking[{w, f}].allowed = false;
         }},
        {"order_quantity", [](auto&, Plan& plan) { plan.order_quantities[0].units = 0; }},
        {"storage", [](NetworkRecords& n, auto&) { n.sites[w].storage_m3 = 11.17; }}};
    for (const auto& [rule, change] : cases) {
        NetworkRecords records = chain().network().records();
        Plan plan = chain_plan();
        change(records, plan);
        std::set<std::string> broken;
        for (const Violation& violation : evaluate(Network(records), plan).violations) broken.insert(violation.rule);
        EXPECT_EQ(broken, std::set{rule});
    }
}

TEST(OrderQuantities, AreEconomicUnlessSpaceBinds) {
    NetworkRecords records = chain().network().records();
    EXPECT_DOUBLE_EQ(best_order_quantities(Network(records), chain_plan())[0].units, 80);
    records.sites[w].storage_m3 = 0.1 * (50 + 6 * safety_factor(0.975));
    EXPECT_NEAR(best_order_quantities(Network(records), chain_plan())[0].units, 50, 1e-9);
}

TEST(SpaceRent, MakesOrdersFillTheSpace) {
    const std::vector<OrderTerms> products{{600, 9000, 18, 0.04}, {700, 8e7, 1e-3, 12}, {0, 300, 0, 2}, {5, 10, 1, 0}};
    for (const double free_m3 : {1e6, 10.0, 1e-4}) {
        double used_m3 = 0;
        for (const OrderTerms& product : products)
            used_m3 += product.volume_m3 * order_quantity_at_rent(product, space_rent(products, free_m3));
        EXPECT_NEAR(used_m3, free_m3, 1e-12 * free_m3);
    }
    EXPECT_EQ(space_rent(products, 1e12), 0);
    EXPECT_EQ(space_rent(products, 0), unlimited);
}

TEST(SpaceRent, LeavesAQuantityAtItsMinimum) {
    // Both would order 100. In 120 m3 the first stays at 80, so the second has 40 = sqrt(10,000 / (1 + 2 x rent)).
    const std::vector<OrderTerms> products{{5, 1000, 1, 1, 80}, {5, 1000, 1, 1, 10}};
    EXPECT_NEAR(space_rent(products, 120), 2.625, 1e-9);
    EXPECT_EQ(order_quantity_at_rent(products[0], 2.625), 80);
    EXPECT_NEAR(space_rent(products, 90), 49.5, 1e-6);
    EXPECT_EQ(space_rent(products, 89.9), unlimited);
}

TEST(Evaluate, HoldsAnOrderToItsMinimum) {
    NetworkRecords records = chain().network().records();
    records.stocking.at({w, f}).min_order_quantity = 500;
    const Network network(records);
    Plan plan = chain_plan();
    const Evaluation evaluation = evaluate(network, plan);
    ASSERT_EQ(evaluation.violations.size(), 1U);
    EXPECT_EQ(evaluation.violations[0].rule, "min_order_quantity");
    plan.order_quantities = best_order_quantities(network, plan);
    EXPECT_EQ(plan.order_quantities[0].units, 500);
    EXPECT_TRUE(evaluate(network, plan).keeps_rules());
}

}  // namespace
}  // namespace entrepot::model
