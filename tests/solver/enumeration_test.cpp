// The solver, and each part of it that gives a bound, against enumeration.

#include "model/evaluator/evaluate.hpp"
#include "solver/bound/ascent.hpp"
#include "solver/bound/branch.hpp"
#include "solver/bound/reduce.hpp"
#include "solver/master/network_problem.hpp"
#include "solver/oa/tree.hpp"
#include "solver/solve.hpp"
#include "tests/solver/tiny_networks.hpp"

namespace entrepot::solver {
namespace {

using Truth = std::optional<oracle::Optimum>;

// The oracle's own costs are good to about 1e-8.
constexpr double oracle_error = 1e-7;

void expect_agreement(const model::Network& network, const Truth& truth, Method method) {
    const Outcome outcome = solve(network, {.time_limit_seconds = 60, .gap = 1e-6, .threads = 1, .method = method});
    ASSERT_EQ(outcome.stop, truth ? StopReason::gap_reached : StopReason::infeasible) << outcome.detail;
    ASSERT_EQ(outcome.plan.has_value(), truth.has_value());
    if (!truth) return;
    const model::Evaluation evaluation = model::evaluate(network, *outcome.plan);
    EXPECT_TRUE(evaluation.keeps_rules());
    EXPECT_EQ(evaluation.costs.total(), outcome.cost);
    EXPECT_NEAR(outcome.cost, truth->cost, 1.1e-6 * truth->cost);
    for (const Progress& step : outcome.history) EXPECT_LE(step.lower_bound, truth->cost * (1 + oracle_error));
    EXPECT_LE(outcome.lower_bound, truth->cost * (1 + oracle_error));
}

/// The parts of a search, with no heuristics to hide their faults.
struct Bench {
    explicit Bench(const model::Network& network)
        : instance(make_instance(network)), scope(instance), possible(tighten(instance, scope)) {}

    /// The cost of the best plan in a scope, from the tree alone.
    [[nodiscard]] double best_in(const Scope& part, double typical_cost) const {
        Incumbent incumbent(instance, 1e-8, {[](auto&, double) {}, [](double) {}, [](auto) {}});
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

/// Calls check(bench, context, ascent, optimum) after a Lagrangian ascent on each network that has a plan.
template <class Check>
void after_ascent(std::uint64_t first_seed, std::uint64_t count, int iterations, Check check,
                  StepLimits step_limits = {}) {
    for_tiny_networks(first_seed, count, [&](const model::Network& network, const Truth& truth) {
        Bench bench(network);
        if (!truth || bench.instance.demands.empty()) return;
        ASSERT_TRUE(bench.possible);
        const MultiplierLayout layout(bench.instance);
        Workers workers(1);
        SearchContext context{bench.instance, layout, workers, step_limits};
        const AscentOptions options{.most_iterations = iterations, .patience = iterations, .from_scratch = true};
        check(bench, context,
              ascend(context, bench.scope, opening_multipliers(context, bench.scope), {1.02 * truth->cost}, options),
              truth->cost);
    });
}

TEST(Enumeration, AgreesWithTheFastPath) {
    for_tiny_networks(
        1, 1000, [](const auto& network, const Truth& truth) { expect_agreement(network, truth, Method::automatic); });
}

TEST(Enumeration, AgreesWhereSafetyStockAllButFillsAWarehouse) {
    const model::Network network = oracle::network_of(oracle::random_tiny_input(2170));
    expect_agreement(network, oracle::enumerate(network), Method::automatic);
}

TEST(Enumeration, AgreesWithThePlainLoop) {
    for_tiny_networks(1, 250, [](const auto& network, const Truth& truth) {
        expect_agreement(network, truth, Method::outer_approximation);
    });
}

TEST(Enumeration, AgreesWithTheTreeAlone) {
    for_tiny_networks(1000000, 500, [](const model::Network& network, const Truth& truth) {
        const Bench bench(network);
        const double cost =
            bench.possible
                ? bench.best_in(bench.scope, truth ? truth->cost : MultiplierLayout(bench.instance).cost_scale)
                : model::unlimited;
        ASSERT_EQ(std::isfinite(cost), truth.has_value());
        if (truth) {
            EXPECT_NEAR(cost, truth->cost, 1e-6 * truth->cost);
        }
    });
}

TEST(Enumeration, IsNeverPassedByTheLagrangianBound) {
    int tight = 0;
    after_ascent(2000000, 400, 600, [&](const Bench&, SearchContext&, const Ascent& ascent, double optimum) {
        EXPECT_LE(ascent.bound, optimum * (1 + oracle_error));
        tight += ascent.bound >= 0.999 * optimum ? 1 : 0;
    });
    EXPECT_GT(tight, 150) << "a bound that is far too low would pass the other check";
}

void expect_fixing_to_keep_the_optimum(std::uint64_t first_seed, StepLimits step_limits) {
    int reduced = 0;
    const auto check = [&](const Bench& bench, SearchContext& context, const Ascent& ascent, double optimum) {
        EXPECT_LE(ascent.bound, optimum * (1 + oracle_error));
        if (optimum == 0) return;
        Scope core = bench.scope;
        reduced += std::isfinite(reduce(context, core, ascent.multipliers, optimum * (1 + oracle_error))) ? 1 : 0;
        ASSERT_TRUE(tighten(bench.instance, core));
        EXPECT_NEAR(bench.best_in(core, optimum), optimum, 1e-6 * optimum);
    };
    after_ascent(first_seed, 400, 200, check, step_limits);
    EXPECT_GT(reduced, 150);
}

TEST(Enumeration, SurvivesReducedCostFixing) {
    expect_fixing_to_keep_the_optimum(3000000, {});
}

TEST(Enumeration, SurvivesSubproblemsThatAreCutShort) {
    expect_fixing_to_keep_the_optimum(5000000, {.knapsack = 1, .site_choice = 1, .pooling = 0});
}

TEST(Enumeration, IsOnOneSideOfEveryBranch) {
    std::array<int, Branch::kinds> seen{};
    after_ascent(4000000, 120, 12,
                 [&](const Bench& bench, SearchContext& context, const Ascent& ascent, double optimum) {
                     for (const Branch& branch : find_branches(context, bench.scope, ascent.fractional, bench.scope)) {
                         ++seen[static_cast<std::size_t>(branch.kind)];
                         double best = model::unlimited;
                         for (const bool yes : {true, false}) {
                             if (const auto side = child_scope(bench.instance, bench.scope, branch, yes))
                                 best = std::min(best, bench.best_in(*side, optimum));
                         }
                         EXPECT_NEAR(best, optimum, 1e-6 * optimum);
                     }
                 });
    for (const int count : seen) EXPECT_GT(count, 0);
}

}  // namespace
}  // namespace entrepot::solver
