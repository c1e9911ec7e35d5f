// When a search stops short of its own proof: because more time is unlikely to pay, or on an earlier bound.

#include <gtest/gtest.h>
#include <unistd.h>

#include <cmath>

#include "solver/search/diminishing_returns.hpp"
#include "solver/search/supervise.hpp"

namespace entrepot::solver {
namespace {

/// The whole second at which a search stops whose gap is this function of time, or 600. A gap of 1 means no plan.
int second_of_stop(const std::function<double(double)>& gap_at, double widest_gap = 0.005) {
    const Options options{.time_limit_seconds = 600, .gap = 1e-4, .stop_early_within = widest_gap};
    std::vector<Progress> history;
    for (int second = 1; second < 600; ++second) {
        const double gap = gap_at(second);
        // Like a search, it reports only what has changed.
        if (second == 1 || gap != gap_at(second - 1))
            history.push_back({second, 1.0 * second, "", 1e6 * (1 - gap), gap < 1 ? std::optional(1e6) : std::nullopt});
        if (more_time_is_unlikely_to_pay(history, second, options)) return second;
    }
    return 600;
}

TEST(StoppingEarly, WaitsTheLongerTheMoreIsAtStake) {
    EXPECT_EQ(second_of_stop([](double) { return 1.5e-4; }), 15);
    EXPECT_EQ(second_of_stop([](double) { return 0.99e-3; }), 60);
    EXPECT_EQ(second_of_stop([](double) { return 3.99e-3; }), 240);
}

TEST(StoppingEarly, NeverComesWithNoPlanAWideGapOrUnasked) {
    EXPECT_EQ(second_of_stop([](double) { return 1.0; }), 600);
    EXPECT_EQ(second_of_stop([](double) { return 0.006; }), 600);
    EXPECT_EQ(second_of_stop([](double) { return 3e-4; }, 2e-4), 600);
    EXPECT_EQ(second_of_stop([](double) { return 3e-4; }, 0), 600);
    EXPECT_FALSE(more_time_is_unlikely_to_pay({}, 100, {.stop_early_within = 0.005}));
}

TEST(StoppingEarly, GivesALatePlanOrALateGainAsLongAgain) {
    EXPECT_EQ(second_of_stop([](double seconds) { return seconds < 50 ? 1 : 2e-4; }), 100);
    EXPECT_EQ(second_of_stop([](double seconds) { return seconds < 14 ? 9e-4 : 2e-4; }), 28);
}

TEST(StoppingEarly, GoesOnWhileThePaceWouldReachTheGapOrGainMuch) {
    const auto closing = [](double first, double per_doubling) {
        return [=](double seconds) { return first - per_doubling * std::log2(seconds); };
    };
    EXPECT_EQ(second_of_stop(closing(1.8e-4, 1e-5)), 600);  // it reaches the gap at 256 s
    EXPECT_EQ(second_of_stop(closing(2.5e-4, 1e-5)), 15);
    EXPECT_NEAR(second_of_stop(closing(4e-3, 2e-4)), 300, 2);  // until less than one doubling is left
}

/// A search that reports these plans' costs and a bound of 50, and then says no more.
HorizonOutcome stop_on_earlier_bound(const std::vector<double>& costs, double earlier_bound) {
    const Search search = [&](const Deadline&, const Incumbent::Listener& listener) {
        listener.on_bound(50);
        for (const double cost : costs) listener.on_plan({{}}, cost);
        pause();
        return Ending();
    };
    return supervise(search, {.gap = 0.01, .earlier_bound = earlier_bound});
}

TEST(EarlierBound, EndsTheSearchAtTheFirstPlanThatItProves) {
    const HorizonOutcome outcome = stop_on_earlier_bound({120, 100.5, 100.1}, 100);
    EXPECT_EQ(outcome.stop, StopReason::gap_reached);
    EXPECT_EQ(outcome.cost, 100.5);
    for (const Progress& step : outcome.history) EXPECT_EQ(step.lower_bound, 100);
}

TEST(EarlierBound, RingsTheAlarmIfAPlanCostsLess) {
    const HorizonOutcome outcome = stop_on_earlier_bound({120, 90}, 100);
    EXPECT_EQ(outcome.stop, StopReason::refuted);
    EXPECT_EQ(outcome.lower_bound, 0);
}

}  // namespace
}  // namespace entrepot::solver
