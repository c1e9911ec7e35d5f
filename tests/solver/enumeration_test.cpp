// The solver, and each part of it that gives a bound, against enumeration.

#include "model/evaluator/evaluate.hpp"
#include "solver/bound/ascent.hpp"
#include "solver/bound/branch.hpp"
#include "solver/bound/reduce.hpp"
#include "solver/bound/regions.hpp"
#include "solver/master/network_problem.hpp"
#include "solver/oa/tree.hpp"
#include "solver/solve.hpp"
#include "tests/solver/tiny_networks.hpp"

namespace entrepot::solver {
namespace {

using Truth = std::optional<oracle::Optimum>;

// The oracle's own costs are good to about 1e-8.
constexpr double oracle_error = 1e-7;

/// The network with every limit moved by the tolerance, which the oracle itself does not allow.
model::Network with_tolerance(const model::Network& network) {
    constexpr double more = 1 + model::rule_tolerance;
    model::NetworkRecords records = network.records();
    const auto widen = [](auto& terms) {
        terms.capacity_per_year *= more;
        terms.storage_m3 *= more;
        terms.min_per_year /= more;
    };
    for (model::Site& site : records.sites) {
        widen(site);
        std::ranges::for_each(site.sizes, widen);
    }
    for (model::Source& source : records.sources) source.capacity_per_year *= more;
    for (model::Lane& lane : records.lanes) lane.capacity_tonnes_per_year *= more;
    for (model::Coverage& row : records.coverage) row.share /= more;
    records.settings.max_co2_tonnes *= more;
    return model::Network(std::move(records));
}

void expect_optimal(const model::Network& network, double cost, const oracle::Optimum& truth) {
    EXPECT_LE(cost, truth.cost * (1 + 1.1e-6));
    if (cost >= truth.lower_bound * (1 - 1.1e-6)) return;
    // Where a limit is very dear, as storage is when it is all but full, its tolerance is worth more than the gap.
    EXPECT_GE(cost, oracle::enumerate(with_tolerance(network)).value_or(truth).lower_bound * (1 - 1.1e-6));
}

void expect_agreement(const model::Network& network, const Truth& truth, Method method) {
    const Outcome outcome = solve(network, {.gap = 1e-6, .threads = 1, .method = method});
    ASSERT_EQ(outcome.stop, truth ? StopReason::gap_reached : StopReason::infeasible) << outcome.detail;
    ASSERT_EQ(outcome.plan.has_value(), truth.has_value());
    if (!truth) return;
    const model::Evaluation evaluation = model::evaluate(network, *outcome.plan);
    EXPECT_TRUE(evaluation.keeps_rules());
    EXPECT_EQ(evaluation.costs.total(), outcome.cost);
    expect_optimal(network, outcome.cost, *truth);
    for (const Progress& step : outcome.history) EXPECT_LE(step.lower_bound, truth->cost * (1 + oracle_error));
    EXPECT_LE(outcome.lower_bound, truth->cost * (1 + oracle_error));
}

/// The parts of a search, with no heuristics to hide their faults.
struct Bench {
    explicit Bench(const model::Network& network)
        : instance(make_instance(network)), scope(instance), possible(tighten(instance, scope)) {}

    /// The cost of the best plan in a scope, from the tree alone.
    [[nodiscard]] double best_in(const Scope& part, double typical_cost) const {
        Incumbent incumbent(instance, 2e-7, {[](auto&, double) {}, [](double) {}, [](auto) {}});
        NetworkProblem problem(instance, part, typical_cost, Engine::tree, incumbent);
        const oa::TreeResult result = oa::run_tree(problem, {[&] { return incumbent.cutoff() / problem.money(); }});
        EXPECT_TRUE(result.exhausted);
        EXPECT_GE(result.bound * problem.money(), incumbent.cost() * (1 - 1e-6));
        return incumbent.cost();
    }

    Instance instance;
    Scope scope;
    bool possible;
};

/// Each test runs on each family of random networks.
class Enumeration : public testing::TestWithParam<std::pair<const char*, Draw>> {
protected:
    template <class Check>
    static void for_networks(std::uint64_t first_seed, int count, Check check) {
        for_tiny_networks(first_seed, count, check, GetParam().second);
    }

    /// Calls check(bench, context, ascent, truth) after a Lagrangian ascent on each network that has a plan.
    template <class Check>
    static void after_ascent(std::uint64_t first_seed, int count, int iterations, Check check,
                             StepLimits step_limits = {}) {
        for_networks(first_seed, count, [&](const model::Network& network, const Truth& truth) {
            Bench bench(network);
            if (!truth || bench.instance.demands.empty()) return;
            ASSERT_TRUE(bench.possible);
            const MultiplierLayout layout(bench.instance);
            Workers workers(1);
            SearchContext context{bench.instance, layout, workers, step_limits};
            const AscentOptions options{.most_iterations = iterations, .patience = iterations, .from_scratch = true};
            check(
                bench, context,
                ascend(context, bench.scope, opening_multipliers(context, bench.scope), {1.02 * truth->cost}, options),
                *truth);
        });
    }

    static void expect_fixing_to_keep_the_optimum(std::uint64_t first_seed, StepLimits step_limits) {
        int reduced = 0;
        const auto check = [&](const Bench& bench, SearchContext& context, const Ascent& ascent,
                               const oracle::Optimum& truth) {
            const double cutoff = truth.cost * (1 + oracle_error);
            EXPECT_LE(ascent.bound, cutoff);
            if (truth.cost == 0) return;
            Scope core = bench.scope;
            reduced += std::isfinite(reduce(context, core, ascent.multipliers, cutoff)) ? 1 : 0;
            ASSERT_TRUE(tighten(bench.instance, core));
            expect_optimal(*bench.instance.network, bench.best_in(core, truth.cost), truth);
        };
        after_ascent(first_seed, 150, 200, check, step_limits);
        EXPECT_GE(reduced, std::floor(50 * seed_factor() - 2));
    }
};

INSTANTIATE_TEST_SUITE_P(Random, Enumeration,
                         testing::Values(std::pair("tiny", &oracle::random_tiny_input),
                                         std::pair("wide", &oracle::random_wide_input),
                                         std::pair("risky", &oracle::random_risky_input)),
                         [](const auto& family) { return family.param.first; });

TEST_P(Enumeration, AgreesWithTheFastPath) {
    for_networks(1, 500,
                 [](const auto& network, const Truth& truth) { expect_agreement(network, truth, Method::automatic); });
}

TEST(KnownSeed, AgreesWhereSafetyStockAllButFillsAWarehouse) {
    const model::Network network = oracle::network_of(oracle::random_tiny_input(2170));
    expect_agreement(network, oracle::enumerate(network), Method::automatic);
}

TEST(KnownSeed, ProvesASplitDemandWhoseCutsAreNearlyExact) {
    const model::Network network = oracle::network_of(oracle::random_wide_input(1701));
    expect_agreement(network, oracle::enumerate(network), Method::automatic);
}

TEST_P(Enumeration, AgreesWithThePlainLoop) {
    for_networks(1, 120, [](const auto& network, const Truth& truth) {
        expect_agreement(network, truth, Method::outer_approximation);
    });
}

TEST_P(Enumeration, AgreesWithTheTreeAlone) {
    for_networks(1000200, 200, [](const model::Network& network, const Truth& truth) {
        const Bench bench(network);
        const double cost =
            bench.possible
                ? bench.best_in(bench.scope, truth ? truth->cost : MultiplierLayout(bench.instance).cost_scale)
                : model::unlimited;
        ASSERT_EQ(std::isfinite(cost), truth.has_value());
        if (truth) expect_optimal(network, cost, *truth);
    });
}

TEST_P(Enumeration, IsNeverPassedByTheLagrangianBound) {
    int tight = 0;
    after_ascent(2000000, 200, 600,
                 [&](const Bench&, SearchContext&, const Ascent& ascent, const oracle::Optimum& truth) {
                     EXPECT_LE(ascent.bound, truth.cost * (1 + oracle_error));
                     tight += ascent.bound >= 0.999 * truth.cost ? 1 : 0;
                 });
    EXPECT_GE(tight, std::floor(75 * seed_factor() - 2)) << "a bound that is far too low would pass the other check";
}

TEST_P(Enumeration, SurvivesReducedCostFixing) {
    expect_fixing_to_keep_the_optimum(3000000, {});
}

TEST_P(Enumeration, SurvivesSubproblemsThatAreCutShort) {
    expect_fixing_to_keep_the_optimum(5000000, {.knapsack = 1, .site_choice = 1, .pooling = 0});
}

TEST_P(Enumeration, IsOnOneSideOfEveryBranch) {
    std::array<int, Branch::kinds> seen{};
    after_ascent(4000000, 80, 12,
                 [&](const Bench& bench, SearchContext& context, const Ascent& ascent, const oracle::Optimum& truth) {
                     std::vector<Branch> branches = find_branches(context, bench.scope, ascent.fractional, bench.scope);
                     Regions(bench.instance, bench.scope, ascent.fractional.gates)
                         .add_branches(bench.scope, ascent.fractional.gates,
                                       gate_scales(context, ascent.fractional.gates), branches);
                     for (const Branch& branch : branches) {
                         ++seen.at(static_cast<std::size_t>(branch.kind));
                         double best = model::unlimited;
                         double bound = model::unlimited;
                         for (const bool yes : {true, false}) {
                             const auto side = child_scope(bench.instance, bench.scope, branch, yes);
                             if (!side) continue;
                             best = std::min(best, bench.best_in(*side, truth.cost));
                             bound = std::min(bound, ascend(context, *side, ascent.multipliers, {1.02 * truth.cost},
                                                            {40, 40, 0, false, true})
                                                         .bound);
                         }
                         expect_optimal(*bench.instance.network, best, truth);
                         EXPECT_LE(bound, truth.cost * (1 + oracle_error));
                     }
                 });
    for (const int count : seen) EXPECT_GE(count, std::min(1.0, std::floor(seed_factor())));
}

}  // namespace
}  // namespace entrepot::solver
