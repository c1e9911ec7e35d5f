// The solver against enumeration, over seasons, futures and years.

#include "etl/input/periods.hpp"

#include "etl/generate/generate.hpp"
#include "model/evaluator/evaluate_horizon.hpp"
#include "solver/solve.hpp"
#include "tests/oracle/horizon.hpp"
#include "tests/solver/tiny_networks.hpp"

namespace entrepot::solver {
namespace {

using HorizonTruth = std::optional<oracle::HorizonOptimum>;
using Schedules = std::map<model::SiteId, oracle::Schedule>;

/// Calls check(input, optimum, seed) for seeded tiny horizons, and stops at the first that fails.
template <class Check>
void for_tiny_horizons(std::uint64_t first_seed, int count, Check check) {
    const std::uint64_t last = first_seed + static_cast<std::uint64_t>(std::ceil(count * seed_factor()));
    std::uint64_t undecided = 0;
    for (std::uint64_t seed = first_seed; seed < last && !testing::Test::HasFailure(); ++seed) {
        const oracle::HorizonInput input = oracle::random_horizon(seed);
        try {
            check(input, oracle::enumerate(input), seed);
        } catch (const oracle::Undecided&) {
            ++undecided;
        }
        if (testing::Test::HasFailure()) ADD_FAILURE() << "seed " << seed << "\n" << oracle::to_text(input);
    }
    EXPECT_LE(undecided, 1 + (last - first_seed) / 20);
}

/// The horizon with its capacities and storage raised by the tolerance, which the oracle itself does not allow.
oracle::HorizonInput with_room_for_tolerance(oracle::HorizonInput input) {
    for (oracle::HorizonInput::Period& period : input.periods) {
        oracle::Builder builder(period.input);
        for (const char* table : {"sites", "site_sizes"}) {
            for (const oracle::Row& row : builder.rows(table)) {
                for (const char* column : {"capacity_per_year", "storage_m3"})
                    row.set({{column, row.number(column) * (1 + model::rule_tolerance)}});
            }
        }
        period.input = builder.input();
    }
    return input;
}

void expect_the_optimum(const oracle::HorizonInput& input, const HorizonOutcome& outcome, const HorizonTruth& truth,
                        const Schedules& kept = {}) {
    // The oracle's own costs are good to about 1e-8.
    constexpr double error = 1e-7;
    ASSERT_EQ(outcome.stop, truth ? StopReason::gap_reached : StopReason::infeasible) << outcome.detail;
    ASSERT_EQ(outcome.plan.has_value(), truth.has_value());
    if (!truth || !outcome.plan) return;
    const model::HorizonEvaluation evaluation = model::evaluate(oracle::horizon_of(input), *outcome.plan);
    for (const model::Violation& violation : evaluation.violations) ADD_FAILURE() << violation.message;
    EXPECT_DOUBLE_EQ(evaluation.costs.total(), outcome.cost);
    EXPECT_LE(outcome.cost, truth->cost * (1 + 1.1e-6));
    for (const Progress& step : outcome.history) EXPECT_LE(step.lower_bound, truth->cost * (1 + error));
    EXPECT_LE(outcome.lower_bound, truth->cost * (1 + error));
    if (outcome.cost >= truth->lower_bound * (1 - 1.1e-6)) return;
    // Where a limit is very dear, as storage is when it is all but full, its tolerance is worth more than the gap.
    const HorizonTruth widest = oracle::enumerate(with_room_for_tolerance(input), kept);
    EXPECT_GE(outcome.cost, widest.value_or(*truth).lower_bound * (1 - 1.1e-6));
}

void expect_agreement_over_periods(std::uint64_t first_seed, int count, Method method) {
    for_tiny_horizons(first_seed, count, [&](const auto& input, const HorizonTruth& truth, std::uint64_t) {
        const model::Horizon horizon = oracle::horizon_of(input);
        expect_the_optimum(input, solve(horizon, {.gap = 1e-6, .threads = 1, .method = method}), truth);
    });
}

/// Plans that hold nothing but sites and sizes.
model::HorizonPlan sites_of(const model::Horizon& horizon, const Schedules& schedules) {
    model::HorizonPlan plans;
    for (const model::Period& period : horizon.periods()) {
        model::Plan& plan = plans.emplace_back();
        for (const auto& [site, schedule] : schedules) {
            if (!schedule.is_open(period.year)) continue;
            plan.open_sites.push_back(site);
            if (!horizon.base().site(site).sizes.empty()) plan.sizes.push_back({site, schedule.size});
        }
    }
    return plans;
}

/// Gives about a third of the sites another schedule that their rules allow.
Schedules disturbed(const model::Horizon& horizon, Schedules schedules, std::uint64_t seed) {
    for (auto& [site, schedule] : schedules) {
        const auto others = oracle::schedules_of(horizon.base().site(site), static_cast<int>(horizon.years().size()));
        if (++seed % 3 == 0) schedule = others[seed / 3 % others.size()];
    }
    return schedules;
}

TEST(Periods, AgreeWithEnumerationOnTheFastPath) {
    expect_agreement_over_periods(0, 75, Method::automatic);
}

TEST(Periods, AgreeWithEnumerationInThePlainLoop) {
    expect_agreement_over_periods(100000, 21, Method::outer_approximation);
}

TEST(Periods, AgreeWithEnumerationOnSitesThatAreKept) {
    int dearer = 0;
    for_tiny_horizons(200000, 42, [&](const auto& input, const HorizonTruth& free, std::uint64_t seed) {
        if (!free) return;
        const model::Horizon horizon = oracle::horizon_of(input);
        const Schedules kept = disturbed(horizon, free->schedules, seed);
        const HorizonTruth truth = oracle::enumerate(input, kept);
        dearer += truth && truth->cost > 1.001 * free->cost ? 1 : 0;
        const Method method = seed % 4 == 0 ? Method::outer_approximation : Method::automatic;
        expect_the_optimum(
            input,
            solve(horizon, {.gap = 1e-6, .threads = 1, .method = method}, {.kept_sites = sites_of(horizon, kept)}),
            truth, kept);
    });
    EXPECT_GE(dearer, std::floor(6 * seed_factor() - 2));
}

TEST(Periods, AreProvenTheSameWhetherThreadsShareThemOrTheirStocks) {
    etl::generate::Shape shape = etl::generate::preset("m");
    shape.futures = 6;
    const model::Horizon horizon = etl::assemble_horizon(etl::generate::make_network(shape, 1));
    const HorizonOutcome alone = solve(horizon, {.gap = 0.002, .threads = 1});
    EXPECT_EQ(alone.stop, StopReason::gap_reached);
    for (const int threads : {2, 4}) {
        const HorizonOutcome together = solve(horizon, {.gap = 0.002, .threads = threads});
        EXPECT_EQ(together.cost, alone.cost);
        EXPECT_EQ(together.lower_bound, alone.lower_bound);
    }
}

TEST(Periods, AgreeWithEnumerationFromAStartThatIsNotTheBest) {
    for_tiny_horizons(300000, 12, [&](const auto& input, const HorizonTruth& truth, std::uint64_t seed) {
        if (!truth) return;
        const model::Horizon horizon = oracle::horizon_of(input);
        const HorizonTruth start = oracle::enumerate(input, disturbed(horizon, truth->schedules, seed));
        expect_the_optimum(input, solve(horizon, {.gap = 1e-6, .threads = 1}, {.start = start.value_or(*truth).plan}),
                           truth);
    });
}

}  // namespace
}  // namespace entrepot::solver
