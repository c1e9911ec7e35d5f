#include "tests/oracle/horizon.hpp"

#include <gtest/gtest.h>

#include "model/evaluator/evaluate_horizon.hpp"

namespace entrepot::oracle {
namespace {

// A year has 100 days. OLD is there today, and NEW is not. Each is 1 a unit from its own town, and 5 from the other.
Builder old_and_new(double east_per_day, double west_per_day, std::string_view old_status = "") {
    Builder builder;
    builder.setting("days_per_year", 100).setting("horizon_years", 3).setting("discount_rate", 1).product("F");
    builder.warehouse("OLD", {{"fixed_cost_per_year", 300}, {"closing_cost", 70}, {"status", old_status}});
    builder.warehouse("NEW", {{"fixed_cost_per_year", 300}, {"opening_cost", 140}});
    builder.customer("E").customer("W").demand("E", "F", east_per_day).demand("W", "F", west_per_day);
    builder.lane("OLD", "E", {{"cost_per_unit", 1}}).lane("OLD", "W", {{"cost_per_unit", 5}});
    return builder.lane("NEW", "W", {{"cost_per_unit", 1}}).lane("NEW", "E", {{"cost_per_unit", 5}});
}

double cost_of(const HorizonInput& input) {
    return enumerate(input).value_or(HorizonOptimum()).cost;
}

TEST(EnumerateHorizon, MovesWithTheDemandAndDiscountsTheMove) {
    const HorizonInput input{old_and_new(1, 1).input(),
                             {{"a", 2027, 1, old_and_new(2, 0).input()}, {"b", 2028, 1, old_and_new(0, 2).input()}}};
    // Each year costs 500. The move is paid at half its worth, over spans of 1, 1/2 and 1/4.
    EXPECT_NEAR(cost_of(input), 500 + (70 + 140) / 2.0 / 1.75, 1e-9);
}

TEST(EnumerateHorizon, PaysForALostSiteAndForTheOneThatStandsIn) {
    const HorizonInput input{
        old_and_new(4, 0).input(),
        {{"fire", {}, 1, old_and_new(4, 0, "closed").input()}, {"usual", {}, 9, old_and_new(4, 0).input()}}};
    EXPECT_NEAR(cost_of(input), 600 + 0.9 * 400 + 0.1 * 2000 + 140 / 1.75, 1e-9);
}

TEST(RandomHorizon, HasPlansThatTheEvaluatorAcceptsAtTheSameCostAndCoversEveryKindOfChange) {
    std::map<std::string, int> seen;
    for (std::uint64_t seed = 0; seed < seed_count(120) && !HasFailure(); ++seed) {
        const HorizonInput input = random_horizon(seed);
        SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + to_text(input));
        std::optional<HorizonOptimum> optimum;
        try {
            optimum = enumerate(input);
        } catch (const Undecided&) {
            continue;
        }
        ++seen[optimum ? "a plan" : "no plan"];
        if (!optimum) continue;
        const model::Horizon horizon = horizon_of(input);
        const model::HorizonEvaluation evaluation = model::evaluate(horizon, optimum->plan);
        for (const model::Violation& violation : evaluation.violations) ADD_FAILURE() << violation.message;
        EXPECT_NEAR(evaluation.costs.total(), optimum->cost, 1e-8 * optimum->cost);
        for (const model::SiteChange& change : evaluation.changes) {
            if (change.kind == model::SiteChange::Kind::extends) ++seen["an extension"];
            if (change.year == 0) continue;
            ++seen[change.kind == model::SiteChange::Kind::opens ? "a later opening" : "a later closing"];
        }
        for (const model::SiteId site : optimum->plan.back().open_sites)
            seen["an open site lost"] += horizon.periods().back().network.site(site).lost ? 1 : 0;
    }
    EXPECT_GE(seen["a plan"], 75);
    for (const char* what : {"no plan", "an extension", "a later opening", "a later closing", "an open site lost"})
        EXPECT_GE(seen[what], 2) << what;
}

}  // namespace
}  // namespace entrepot::oracle
