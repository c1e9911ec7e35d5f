#include "solver/heuristic/heuristics.hpp"

#include <gtest/gtest.h>

#include "etl/generate/generate.hpp"
#include "solver/heuristic/lane_choice.hpp"
#include "solver/search/methods.hpp"
#include "solver/solve.hpp"
#include "tests/oracle/builder.hpp"

namespace entrepot::solver {
namespace {

TEST(FirstPlan, IsCloseWherePlantsCanMakeOnlyPartOfDemand) {
    for (const std::uint64_t seed : {1, 2, 3}) {
        model::NetworkRecords records =
            oracle::network_of(etl::generate::make_network(etl::generate::preset("m"), seed)).records();
        for (model::Demand& demand : records.demands) demand.unserved_cost_per_unit = 5000;
        for (model::Site& site : records.sites)
            site.capacity_per_year *= site.kind == model::SiteKind::plant ? 0.15 : 1;
        const model::Network network(std::move(records));
        const Instance instance = make_instance(network);
        Scope whole(instance);
        ASSERT_TRUE(tighten(instance, whole));
        const MultiplierLayout layout(instance);
        Workers workers(1);
        SearchContext context{instance, layout, workers};
        Incumbent incumbent(instance, 1e-4, {[](auto&, double) {}, [](double) {}, [](auto) {}});
        find_first_plan(context, whole, incumbent, nullptr);
        EXPECT_LE(incumbent.bound(), incumbent.cost());
        EXPECT_GE(incumbent.bound(), 0.9 * incumbent.cost()) << "seed " << seed;
    }
}

TEST(Annealing, FindsTheBestDeliveriesAndRoutesForTheBestSites) {
    for (const std::uint64_t seed : {1, 2, 3, 4}) {
        etl::generate::Shape shape = etl::generate::preset("s");
        shape.rules = true;
        shape.tight = seed % 2 == 0;
        const model::Network network = oracle::network_of(etl::generate::make_network(shape, seed));
        const Outcome best = solve(network, {.gap = 1e-4, .threads = 1});
        const std::vector<model::SiteId> open = best.plan.value_or(model::Plan()).open_sites;
        const Instance instance = make_instance(network);
        Scope sites(instance);
        for (const int gate : indexes(instance.gates)) {
            if (const model::SiteId site = instance.gates[gate].site; site != none)
                sites.gates[gate] = std::ranges::find(open, site) != open.end() ? State::open : State::closed;
        }
        ASSERT_TRUE(tighten(instance, sites));
        const MultiplierLayout layout(instance);
        Workers workers(1);
        SearchContext context{instance, layout, workers};
        Incumbent incumbent(instance, 1e-4, {[](auto&, double) {}, [](double) {}, [](auto) {}});
        const Ascent ascent =
            ascend(context, sites, opening_multipliers(context, sites), {best.cost}, {300, 300, 0, true});
        ASSERT_TRUE(Heuristics(context, incumbent).round_by_annealing(sites, ascent)) << "seed " << seed;
        EXPECT_LT(incumbent.cost(), 1.002 * best.cost) << "seed " << seed;
    }
}

TEST(LaneChoice, FillsALaneThatNoSingleDemandPaysFor) {
    // The lane saves 2 a tonne and costs 15, so only the 4 and the 6 tonnes together pay for it, and fit.
    LaneChoice choice{.lanes = {{15, 10}}};
    for (const int tonnes : {7, 4, 6})
        choice.demands.push_back({1.0 * tonnes, {{3.0 * tonnes, none, 0}, {1.0 * tonnes, 0, 1}}, tonnes});
    double work = 0;
    EXPECT_EQ(choose_lanes(choice, 51, work), (std::vector<std::pair<int, int>>{{7, 0}, {6, 1}, {4, 1}}));
    EXPECT_TRUE(choose_lanes(choice, 46, work).empty());
}

}  // namespace
}  // namespace entrepot::solver
