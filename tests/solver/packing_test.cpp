// The search for networks that are plain packing problems, against enumeration.

#include "model/evaluator/evaluate.hpp"
#include "solver/packing/regions.hpp"
#include "solver/packing/tabu.hpp"
#include "solver/solve.hpp"
#include "tests/oracle/draws.hpp"
#include "tests/solver/tiny_networks.hpp"

namespace entrepot::solver::packing {
namespace {

/// Four warehouses whose capacities barely suffice, and eight demands.
class TightNetwork : oracle::Draws {
public:
    using Draws::Draws;

    model::Input draw() {
        whole_numbers_ = chance(0.5);
        zeros_ = pick({0.0, 0.1, 0.6});
        money_ = pick({1e-3, 1.0, 1e5});
        const bool two_products = chance(0.4);
        oracle::Builder builder;
        builder.product("A").product("B", {{"capacity_use", 2}}).setting("days_per_year", 1);
        if (chance(0.5)) builder.setting("customer_sourcing", "one_warehouse");
        double volume = 0;
        std::vector<std::string> customers;
        for (int count = 0; count < 8; count += two_products ? 2 : 1) {
            builder.customer(customers.emplace_back("C" + std::to_string(count)));
            const std::array units{between(2, 10) + pick({0.0, 1.0}), between(1, 5)};
            builder.demand(customers.back(), "A", units[0]);
            if (two_products) builder.demand(customers.back(), "B", units[1]);
            volume += units[0] + (two_products ? 2 * units[1] : 0);
        }
        for (const std::string_view site : {"W1", "W2", "W3", "W4"}) {
            const double capacity = volume * uniform(0.24, 0.55);
            builder.warehouse(site, {{"capacity_per_year", whole_numbers_ ? std::round(capacity) : capacity},
                                     {"fixed_cost_per_year", per_year(20, 200)},
                                     {"closing_cost", sometimes(0.2, 100 * money_)},
                                     {"status", chance(0.1) ? "open" : ""}});
            for (const std::string& customer : customers) {
                if (site == "W1" || chance(0.9)) builder.lane(site, customer, {{"cost_per_unit", per_unit(0, 8)}});
            }
        }
        return builder.input();
    }
};

model::Input tight_input(std::uint64_t seed) {
    return TightNetwork(seed).draw();
}

using Truth = std::optional<oracle::Optimum>;

/// Calls check(problem, optimum) for those of the seeds that tightening does not already find to have no plan.
template <class Check>
void for_tight_problems(int count, Check check) {
    int tried = 0;
    int drawn = 0;
    const auto check_network = [&](const model::Network& network, const Truth& truth) {
        const Instance instance = make_instance(network);
        Scope whole(instance);
        const std::optional<PackedNetwork> packed =
            tighten(instance, whole) ? PackedNetwork::of(instance, whole) : std::nullopt;
        ++drawn;
        tried += packed ? 1 : 0;
        if (packed) check(packed->problem(), truth ? truth->cost : model::unlimited);
    };
    for_tiny_networks(0, count, check_network, tight_input);
    EXPECT_GT(2 * tried, drawn);
}

TEST(PackingEnumeration, ASolveAgrees) {
    const auto check = [](const model::Network& network, const Truth& truth) {
        const Outcome outcome = solve(network, {.gap = 1e-7, .threads = 1});
        ASSERT_EQ(outcome.stop, truth ? StopReason::gap_reached : StopReason::infeasible) << outcome.detail;
        if (!truth || !outcome.plan) return;
        EXPECT_TRUE(model::evaluate(network, *outcome.plan).keeps_rules());
        EXPECT_NEAR(outcome.cost, truth->cost, 2e-7 * truth->cost);
        EXPECT_LE(outcome.lower_bound, truth->cost * (1 + 1e-9));
    };
    for_tiny_networks(1000, 100, check, tight_input);
}

TEST(PackingEnumeration, TheTreeAloneAgreesHoweverSoonItsKnapsacksGiveUp) {
    for_tight_problems(200, [](const Problem& problem, double optimum) {
        for (const int most_steps : {1, 2000}) {
            // A wide gap makes the fixing bold, so that a false penalty would show in the bound.
            for (const double gap : {1e-8, 0.05}) {
                BestPacking best(problem, gap);
                Tree tree(problem, best, {.knapsack = most_steps}, 0.25, 0);
                Frontier<Node> open(1e9);
                tree.visit_root(open);
                tree.search(open, model::unlimited);
                EXPECT_FALSE(tree.is_refuted());
                EXPECT_LE(tree.least_set_aside(), optimum * (1 + 1e-9));
                EXPECT_GE(tree.least_set_aside(), best.cutoff());
                EXPECT_GE(best.cost(), optimum * (1 - 1e-9));
            }
        }
    });
}

TEST(PackingEnumeration, TabuSearchPacksMostAndRegionsImproveOnIt) {
    int packable = 0;
    int packed = 0;
    for_tight_problems(100, [&](const Problem& problem, double optimum) {
        std::mt19937 random;
        double work = 0;
        const std::size_t sites = problem.sites.size();
        const Packing packing =
            tabu_search(problem, {std::vector<bool>(sites, true), std::vector<double>(sites)}, random, work);
        packable += std::isfinite(optimum) ? 1 : 0;
        if (packing.empty()) return;
        ++packed;
        BestPacking best(problem, 1e-8);
        ASSERT_TRUE(best.offer(packing)) << "it overfills a site";
        // So small a problem is all one region.
        RegionSearch(problem, best, {}, 0).improve(Multipliers(problem.units.size()));
        EXPECT_NEAR(best.cost(), optimum, 2e-5 * optimum);
    });
    EXPECT_GE(packed, 0.7 * packable);
}

/// Large enough for the searchers to meet many times.
model::Network larger_tight_network() {
    oracle::Builder builder;
    builder.product("A").setting("days_per_year", 1);
    for (int customer = 0; customer < 40; ++customer)
        builder.customer("C" + std::to_string(customer))
            .demand("C" + std::to_string(customer), "A", 10 + customer * customer % 19);
    for (int site = 0; site < 16; ++site) {
        const std::string code = "W" + std::to_string(site);
        const int capacity = 30 + site * site * 7 % 71;
        builder.warehouse(
            code, {{"capacity_per_year", 1.0 * capacity}, {"fixed_cost_per_year", capacity * (30.0 + site % 7)}});
        for (int customer = 0; customer < 40; ++customer)
            builder.lane(code, "C" + std::to_string(customer),
                         {{"cost_per_unit", 2.5 + 2.5 * std::sin(site * 40 + customer * customer)}});
    }
    return builder.network();
}

TEST(Packing, GivesTheSamePlanAtAnyThreadCount) {
    const model::Network network = larger_tight_network();
    const Outcome alone = solve(network, {.gap = 1e-3, .threads = 1});
    const Outcome shared = solve(network, {.gap = 1e-3, .threads = 3});
    EXPECT_EQ(alone.stop, StopReason::gap_reached);
    EXPECT_EQ(alone.cost, shared.cost);
    EXPECT_EQ(alone.lower_bound, shared.lower_bound);
}

}  // namespace
}  // namespace entrepot::solver::packing
