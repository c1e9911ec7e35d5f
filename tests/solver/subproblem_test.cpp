// The decomposition's small problems, against all subsets.

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <bit>

#include "solver/bound/fill.hpp"
#include "solver/bound/knapsack.hpp"
#include "solver/bound/site_choice.hpp"

namespace entrepot::solver {
namespace {

/// RapidCheck takes its seed from the environment; a fixed one keeps a failure repeatable.
template <class Property>
bool always(Property property) {
    setenv("RC_PARAMS", "seed=20261220 max_success=1500", 0);
    return rc::check(property);
}

constexpr int many_steps = 100000;

double draw(int least, int most) {
    return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(least, most + 1));
}

Candidates draw_candidates() {
    Candidates candidates;
    candidates.count = quad_width * static_cast<int>(draw(0, 2));
    for (int at = 0; at < candidates.count; ++at) {
        candidates.cost.push_back(draw(-60, 10));
        candidates.units.push_back(draw(1, 12) * draw(1, 12));
        candidates.variance.push_back(draw(0, 2) * draw(0, 12) * draw(1, 12));
    }
    return candidates;
}

template <class Value>
double least_over_subsets(const Candidates& candidates, Value value) {
    double least = model::unlimited;
    for (unsigned subset = 0; subset < 1U << candidates.count; ++subset) {
        Totals totals;
        for (int at = 0; at < candidates.count; ++at) {
            if ((subset >> at & 1U) == 0) continue;
            totals = {totals.cost + candidates.cost[at], totals.units + candidates.units[at],
                      totals.variance + candidates.variance[at]};
        }
        least = std::min(least, value(totals, subset));
    }
    return least;
}

TEST(Pooling, FindsTheBestSubset) {
    EXPECT_TRUE(always([] {
        const Candidates candidates = draw_candidates();
        const double cycle = draw(0, 8);
        const double safety = draw(0, 8);
        const auto value = [&](Totals totals, unsigned) {
            return totals.cost + (cycle * std::sqrt(totals.units) + safety * std::sqrt(totals.variance));
        };
        const double least = least_over_subsets(candidates, value);
        const Pool pool = best_pool(candidates, {cycle, safety}, {}, 0, many_steps);
        RC_ASSERT(std::abs(pool.value - least) < 1e-9);
        RC_ASSERT(std::abs(pool.bound - least) < 1e-9);
        if (pool.value < 0) RC_ASSERT(value(totals_at(candidates, pool.slopes), 0) == pool.value);
        RC_ASSERT(best_pool(candidates, {cycle, safety}, {}, draw(-80, 0), many_steps).bound < least + 1e-9);
    }));
}

TEST(Pooling, BoundsTheBestSubsetThatFits) {
    int cut_short = 0;
    EXPECT_TRUE(always([&] {
        const Candidates candidates = draw_candidates();
        const double cycle = draw(0, 8);
        const double safety = draw(0, 8);
        const double most_units = draw(1, 250);
        const auto value = [&](Totals totals, unsigned) {
            return totals.units <= most_units + 1e-9
                       ? totals.cost + cycle * std::sqrt(totals.units) + safety * std::sqrt(totals.variance)
                       : model::unlimited;
        };
        const Pool pool = best_pool(candidates, {cycle, safety}, {most_units}, 0, many_steps);
        RC_ASSERT(pool.bound < least_over_subsets(candidates, value) + 1e-9);
        const double reached = pool.value < 0 ? value(fill_at(candidates, pool.slopes, pool.filling), 0) : 0;
        RC_ASSERT(std::abs(reached - pool.bound) < 1e-9);

        const int few = static_cast<int>(draw(0, 2));
        const Pool hurried = best_pool(candidates, {cycle, safety}, {most_units}, 0, few);
        RC_ASSERT(hurried.bound < pool.bound + 1e-9);
        cut_short += hurried.value > pool.value + 1e-9 ? 1 : 0;
    }));
    EXPECT_GT(cut_short, 10);
}

TEST(Pooling, BoundsTheBestSubsetWhoseCustomersFit) {
    int lifted = 0;
    EXPECT_TRUE(always([&] {
        Candidates candidates = draw_candidates();
        for (const double units : candidates.units) candidates.uses.push_back(draw(0, 1) * (units + draw(0, 100)));
        const PoolCost pooled{draw(0, 4), draw(0, 4)};
        const PoolLimits limits{draw(1, 500), draw(1, 250)};
        const double least = least_over_subsets(candidates, [&](Totals totals, unsigned subset) {
            double use = 0;
            for (const int at : indexes(candidates.uses)) use += (subset >> at & 1U) * candidates.uses[at];
            const bool fits = totals.units <= limits.most_units && use <= limits.most_use;
            return fits ? totals.cost + pooled(totals.load()) : model::unlimited;
        });
        const double bound = best_pool(candidates, pooled, limits, 0, many_steps).bound;
        RC_ASSERT(bound < least + 1e-9);
        lifted += bound > best_pool(candidates, pooled, {limits.most_units}, 0, many_steps).bound + 0.1 ? 1 : 0;
    }));
    EXPECT_GT(lifted, 50) << "a bound that ignored the limit would pass the other check";
}

TEST(Pooling, BoundsTheBestSubsetWithMinimumOrdersAndCommonVariation) {
    int exact = 0;
    EXPECT_TRUE(always([&] {
        const Candidates candidates = draw_candidates();
        const PoolCost pooled{draw(0, 8), draw(0, 8), draw(0, 2) / 10, draw(0, 3) / 10, draw(0, 1) * draw(0, 200)};
        const double least = least_over_subsets(
            candidates, [&](Totals totals, unsigned) { return totals.cost + pooled(totals.load()); });
        const double bound = best_pool(candidates, pooled, {}, 0, many_steps).bound;
        RC_ASSERT(bound < least + 1e-9);
        RC_ASSERT(pooled.common > 0 || bound > least - 1e-9);
        exact += pooled.common > 0 && least < 0 && bound > least * 1.001 ? 1 : 0;
    }));
    EXPECT_GT(exact, 200) << "a bound that is far too low would pass the other check";
}

TEST(Knapsack, FindsTheBestSubsetThatFits) {
    int cut_short = 0;
    EXPECT_TRUE(always([&] {
        const Candidates candidates = draw_candidates();
        const double capacity = draw(1, 250);
        Knapsack knapsack(many_steps);
        knapsack.solve(candidates, capacity);
        Knapsack hurried(static_cast<int>(draw(1, 2)));
        hurried.solve(candidates, capacity);
        RC_ASSERT(hurried.bound() < knapsack.bound() + 1e-9);
        cut_short += hurried.value() > knapsack.value() ? 1 : 0;
        const auto value = [&](Totals totals, unsigned) {
            return totals.units <= capacity ? totals.cost : model::unlimited;
        };
        RC_ASSERT(knapsack.bound() == least_over_subsets(candidates, value));
        Totals picked;
        for (const int at : knapsack.picked())
            picked = {picked.cost + candidates.cost[at], picked.units + candidates.units[at]};
        RC_ASSERT(value(picked, 0) == knapsack.value());
        if (candidates.count == 0) return;
        const auto with_first = [&](Totals totals, unsigned subset) {
            return (subset & 1U) != 0 ? value(totals, subset) : model::unlimited;
        };
        for (const Knapsack* each : {&knapsack, &hurried})
            RC_ASSERT(each->bound_with(candidates.cost[0], candidates.units[0]) <
                      least_over_subsets(candidates, with_first) + 1e-9);
    }));
    EXPECT_GT(cut_short, 10);
}

TEST(SiteChoice, FindsTheBestSitesWithinCountAndCover) {
    int cut_short = 0;
    EXPECT_TRUE(always([&] {
        Candidates sites = draw_candidates();
        Echelon echelon{.capacities = sites.units,
                        .count = {static_cast<int>(draw(0, 3)), static_cast<int>(draw(1, 8))},
                        .volume = draw(0, 250)};
        for (int group = static_cast<int>(draw(0, 2)); group > 0; --group) {
            const int least = static_cast<int>(draw(0, 2));
            echelon.group_counts.push_back({least, least + static_cast<int>(draw(0, 2))});
        }
        std::vector<unsigned> members(echelon.group_counts.size());
        std::vector<State> states;
        unsigned open = 0;
        unsigned closed = 0;
        for (int site = 0; site < sites.count; ++site) {
            sites.cost[site] += 45;
            echelon.gates.push_back(site);
            echelon.groups.push_back(static_cast<int>(draw(none, static_cast<int>(members.size()) - 1)));
            if (echelon.groups.back() != none) members[echelon.groups.back()] |= 1U << site;
            const double dice = draw(0, 9);
            states.push_back(dice == 0 ? State::open : dice == 1 ? State::closed : State::free);
            open |= dice == 0 ? 1U << site : 0;
            closed |= dice == 1 ? 1U << site : 0;
        }
        const double least = least_over_subsets(sites, [&](Totals totals, unsigned subset) {
            const auto counts = [&](unsigned among, model::SiteCount count) {
                return std::popcount(subset & among) >= count.least && std::popcount(subset & among) <= count.most;
            };
            const bool allowed = (subset & open) == open && (subset & closed) == 0 && counts(subset, echelon.count) &&
                                 std::ranges::equal(members, echelon.group_counts, counts);
            return allowed && totals.units >= echelon.volume ? totals.cost : model::unlimited;
        });
        RC_ASSERT(choose_sites(echelon, states, sites.cost, many_steps).bound == least);
        const double hurried = choose_sites(echelon, states, sites.cost, static_cast<int>(draw(1, 3))).bound;
        RC_ASSERT(hurried <= least + 1e-9);
        cut_short += hurried < least - 1e-9 ? 1 : 0;
    }));
    EXPECT_GT(cut_short, 10);
}

}  // namespace
}  // namespace entrepot::solver
