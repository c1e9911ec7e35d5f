#include <gmock/gmock.h>

#include "model/evaluator/evaluate_horizon.hpp"
#include "model/input/months.hpp"
#include "tests/oracle/builder.hpp"

namespace entrepot::model {
namespace {

using oracle::Builder;
using testing::DoubleEq;
using testing::ElementsAre;
using testing::IsEmpty;

constexpr SiteId town{0};
constexpr SiteId new_site{1};
constexpr SiteId old_site{2};

// C takes 100 units a year. OLD is there today. NEW is not, and has a size with an opening cost of its own.
Builder old_and_new_site(std::string_view old_status = "", double horizon_years = 4) {
    Builder builder;
    builder.setting("days_per_year", 100).setting("horizon_years", horizon_years).setting("discount_rate", 1);
    builder.warehouse(
        "OLD", {{"fixed_cost_per_year", 300}, {"closing_cost", 60}, {"min_per_year", 50}, {"status", old_status}});
    builder.warehouse("NEW", {{"fixed_cost_per_year", 200}, {"opening_cost", 120}});
    builder.size("NEW", "a").size("NEW", "b", {{"opening_cost", 240}});
    builder.product("F").customer("C").demand("C", "F", 1);
    return builder.lane("OLD", "C", {{"cost_per_unit", 1}}).lane("NEW", "C", {{"cost_per_unit", 2}});
}

Horizon::Row period_row(const char* name, std::optional<int> year, double weight = 1,
                        std::string_view old_status = "") {
    return {name, year, weight, old_and_new_site(old_status).network()};
}

/// The first of the open sites serves C.
Plan served_by(std::vector<SiteId> open, int new_size = 0) {
    Plan plan{open, {{open[0], town, ModeId{0}, ItemId{0}, 100}}, {{open[0], ItemId{0}, 0}}};
    if (std::ranges::count(open, new_site) > 0) plan.sizes = {{new_site, new_size}};
    return plan;
}

std::vector<double> weights_of(const Horizon& horizon) {
    std::vector<double> weights;
    for (const Period& period : horizon.periods()) weights.push_back(period.weight);
    return weights;
}

std::vector<std::string> rules_broken_by(const Horizon& horizon, const HorizonPlan& plans) {
    std::vector<std::string> rules;
    for (const Violation& violation : evaluate(horizon, plans).violations) rules.push_back(violation.rule);
    return rules;
}

TEST(Horizon, WeighsAPeriodByItsShareOfItsYearAndByTheYearsThatItStands) {
    // 2027 stands for 1 + 1/2, and 2029 for 1/4 + 1/8.
    const Horizon horizon(old_and_new_site().network(),
                          {period_row("c", 2029, 7), period_row("b", 2027, 3), period_row("a", 2027, 1)});
    EXPECT_THAT(weights_of(horizon), ElementsAre(DoubleEq(0.2), DoubleEq(0.6), DoubleEq(0.2)));
    EXPECT_DOUBLE_EQ(horizon.years()[1].one_off_weight, 0.25 / 1.875);
}

TEST(Horizon, CoversItsLastYearAtLeast) {
    const Horizon horizon(old_and_new_site("", 1).network(), {period_row("a", 1), period_row("b", 3)});
    EXPECT_THAT(weights_of(horizon), ElementsAre(DoubleEq(1.5 / 1.75), DoubleEq(0.25 / 1.75)));
}

TEST(EvaluateHorizon, CostsOnePeriodAsItCostsTheNetwork) {
    const Network network = old_and_new_site().network();
    const Plan plan = served_by({new_site}, 1);
    const double cost = 400 + (240 + 60) / 1.875;
    EXPECT_DOUBLE_EQ(evaluate(Horizon(network), {plan}).costs.total(), cost);
    EXPECT_DOUBLE_EQ(evaluate(Horizon(network, {period_row("a", {})}), {plan}).costs.total(), cost);
}

TEST(EvaluateHorizon, PaysEachChangeOnceInItsYear) {
    const Horizon horizon(old_and_new_site().network(), {period_row("a", 1), period_row("b", 2), period_row("c", 3)});
    const HorizonEvaluation result =
        evaluate(horizon, {served_by({old_site}), served_by({old_site, new_site}), served_by({new_site})});
    EXPECT_TRUE(result.keeps_rules());
    EXPECT_DOUBLE_EQ(result.one_off_cost, 180);
    EXPECT_DOUBLE_EQ(result.costs[Component::one_off], (120 / 2.0 + 60 / 4.0) / 1.875);
    EXPECT_DOUBLE_EQ(result.costs.total(), (400 + 600 / 2.0 + 400 * 0.375 + 75) / 1.875);
}

TEST(EvaluateHorizon, HoldsSitesToTheirYearToOneChangeAndToOneSize) {
    const Network base = old_and_new_site().network();
    const Horizon futures(base, {period_row("a", {}), period_row("b", {})});
    EXPECT_THAT(rules_broken_by(futures, {served_by({old_site}), served_by({new_site})}), ElementsAre("shared_sites"));
    EXPECT_THAT(rules_broken_by(futures, {served_by({new_site}), served_by({new_site}, 1)}),
                ElementsAre("shared_sites"));
    const Horizon years(base, {period_row("a", 1), period_row("b", 2)});
    EXPECT_THAT(rules_broken_by(years, {served_by({new_site}), served_by({old_site})}),
                ElementsAre("site_change", "site_change"));
    EXPECT_THAT(rules_broken_by(years, {served_by({new_site}), served_by({new_site}, 1)}), ElementsAre("site_size"));
}

TEST(EvaluateHorizon, PaysForALostSiteThatShipsNothingAndHasNoMinimum) {
    const Horizon horizon(old_and_new_site("open").network(), {period_row("fire", {}, 1, "closed")});
    EXPECT_THAT(rules_broken_by(horizon, {served_by({new_site, old_site})}), IsEmpty());
    EXPECT_DOUBLE_EQ(evaluate(horizon, {served_by({new_site, old_site})}).costs[Component::site_fixed], 500);
    EXPECT_THAT(rules_broken_by(horizon, {served_by({old_site})}), ElementsAre("lost_site"));
}

TEST(Months, AreReadAsNumbersOrNamesAndNeverFromADate) {
    const auto read = [](std::string_view text) { return months_text(parse_months(text).value_or(Months())); };
    EXPECT_EQ(read("10-12"), "10-12");
    EXPECT_EQ(read("11-2"), "1-2,11-12");
    EXPECT_EQ(read(" 1, 3;05 to 6"), "1,3,5-6");
    EXPECT_EQ(read("Sept – December, JAN"), "1,9-12");
    EXPECT_EQ(days_in(parse_months("12-2").value_or(Months())), 90);
    for (const char* text :
         {"0", "13", "1-", "-3", "1,", " ", "1.3", "12-Oct", "Oct-12", "2026-10-12", "10/12", "46307", "Q4", "Ma"})
        EXPECT_FALSE(parse_months(text)) << text;
}

}  // namespace
}  // namespace entrepot::model
