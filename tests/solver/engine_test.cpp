// The general outer-approximation engine and the solvers under it.

#include <gtest/gtest.h>

#include <cmath>
#include <csignal>
#include <random>

#include "solver/master/order_quantities.hpp"
#include "solver/milp/cbc.hpp"
#include "solver/oa/convex_problem.hpp"
#include "solver/oa/loop.hpp"
#include "support/child.hpp"

namespace entrepot::solver::oa {
namespace {

using Point = std::span<const double>;
using Gradient = std::span<double>;

Function linear(std::vector<double> coefficients, double constant) {
    return [coefficients = std::move(coefficients), constant](Point point, Gradient gradient) {
        double value = constant;
        for (std::size_t at = 0; at < coefficients.size(); ++at) value += point[at] * (gradient[at] = coefficients[at]);
        return value;
    };
}

/// The squared distance from a centre, less a squared radius.
Function ball(std::vector<double> centre, double radius) {
    return [centre = std::move(centre), radius](Point point, Gradient gradient) {
        double value = -radius * radius;
        for (std::size_t at = 0; at < centre.size(); ++at) {
            value += (point[at] - centre[at]) * (point[at] - centre[at]);
            gradient[at] = 2 * (point[at] - centre[at]);
        }
        return value;
    };
}

TEST(Loop, ReproducesTheWorkedExampleAndDoesNotCallItProven) {
    SmoothProgram program{{{0, 2.5}, {1, 4, 0, true}}};
    program.objective = [](Point v, Gradient gradient) {
        gradient[0] = 1 / (v[0] + 2);
        gradient[1] = 5;
        return 5 * v[1] + std::log(v[0] + 2);
    };
    program.constraints = {[](Point v, Gradient gradient) {
                               gradient[0] = std::exp(v[0] / 3) / 3;
                               gradient[1] = -0.5 / std::sqrt(v[1]);
                               return std::exp(v[0] / 3) - std::sqrt(v[1]) - 1;
                           },
                           [](Point v, Gradient gradient) {
                               gradient[0] = -2 / (v[0] + 2);
                               gradient[1] = -0.25;
                               return -2 * std::log(v[0] + 2) - v[1] / 4 + 2.5;
                           },
                           linear({1, 2}, -9)};
    ConvexProblem problem(program);
    const LoopResult result = run_loop(problem, {.start = {0, 4, 0}});

    ASSERT_EQ(result.iterations.size(), 2);
    const std::array<std::array<double, 4>, 2> expected{{{0.1170, 4, 6.125, 20.75}, {1.0802, 1, 6.205, 6.125}}};
    for (std::size_t at = 0; at < expected.size(); ++at) {
        EXPECT_NEAR(result.iterations[at].point[0], expected[at][0], 5e-5);
        EXPECT_EQ(result.iterations[at].point[1], expected[at][1]);
        EXPECT_NEAR(result.iterations[at].lower_bound, expected[at][2], 5e-4);
        EXPECT_NEAR(result.iterations[at].upper_bound, expected[at][3], 5e-4);
    }
    EXPECT_EQ(result.verdict, Verdict::bounds_crossed);
    EXPECT_EQ(result.lower_bound, -infinity);
    EXPECT_NEAR(result.cost, 6.125, 1e-6);
}

TEST(Loop, RecoversFromIntegersWithNoSolution) {
    // Within 1.5 of (0, 1), y = 5 is out of reach. x + y is least at y = 0 and x = -√1.25.
    ConvexProblem problem({{{-5, 5}, {0, 5, 0, true}}, linear({1, 1}, 0), {ball({0, 1}, 1.5)}});
    const LoopResult result = run_loop(problem, {.start = {0, 5, 0}});
    EXPECT_EQ(result.iterations.front().upper_bound, infinity);
    EXPECT_EQ(result.verdict, Verdict::optimal);
    EXPECT_NEAR(result.cost, -std::sqrt(1.25), 1e-6);
}

TEST(Loop, ProvesThatABallBetweenWholeNumbersHasNoSolution) {
    ConvexProblem problem(
        {{{-5, 5}, {-3, 3, 0, true}, {-3, 3, 0, true}}, linear({1, 1, 1}, 0), {ball({0, 0.5, 0.5}, 0.7)}});
    const LoopResult result = run_loop(problem, {});
    EXPECT_EQ(result.verdict, Verdict::infeasible);
    EXPECT_TRUE(result.point.empty());
}

/// The least squared distance from a target within a ball, with x free and y and z whole.
double nearest_by_enumeration(const std::vector<double>& target, const std::vector<double>& centre, double radius) {
    double least = infinity;
    for (int y = -8; y <= 8; ++y) {
        for (int z = -8; z <= 8; ++z) {
            const double left = radius * radius - std::pow(y - centre[1], 2) - std::pow(z - centre[2], 2);
            if (left < 0) continue;
            const double x = std::clamp(target[0], centre[0] - std::sqrt(left), centre[0] + std::sqrt(left));
            least =
                std::min(least, std::pow(x - target[0], 2) + std::pow(y - target[1], 2) + std::pow(z - target[2], 2));
        }
    }
    return least;
}

TEST(Loop, AgreesWithEnumerationOverGeneralIntegers) {
    std::mt19937 random(7);
    const auto between = [&](double least, double most) {
        return least + (most - least) * static_cast<double>(random()) / std::mt19937::max();
    };
    for (int round = 0; round < 4; ++round) {
        const std::vector target{between(-6, 6), between(-6, 6), between(-6, 6)};
        const std::vector centre{between(-3, 3), between(-3, 3), between(-3, 3)};
        const double radius = between(1, 3);
        const double least = nearest_by_enumeration(target, centre, radius);
        ConvexProblem problem({{{-8, 8}, {-8, 8, 0, true}, {-8, 8, 0, true}}, ball(target, 0), {ball(centre, radius)}});
        const LoopResult result = run_loop(problem, {});
        EXPECT_EQ(result.verdict, Verdict::optimal) << round;
        EXPECT_NEAR(result.cost, least, 1e-5) << round;
        EXPECT_LE(result.lower_bound, least + 1e-6) << round;
    }
}

LinearProgram case_that_preprocessing_gets_wrong() {
    LinearProgram program;
    for (const double cost : {47, 38, 27, 6}) program.add_binary(cost);
    program.add_row({{0, 7}, {1, 1}, {2, 1}}, 6, infinity);
    program.add_row({{1, 9}, {2, -1}, {3, 8}}, 5, infinity);
    return program;
}

TEST(Cbc, SolvesTheCaseThatItsDefaultsGetWrong) {
    const MilpResult result = solve_milp(case_that_preprocessing_gets_wrong(), {});
    EXPECT_EQ(result.status, MilpStatus::solved);
    EXPECT_NEAR(result.objective, 53, 1e-9);
    EXPECT_LE(result.bound, 53);
}

TEST(Cbc, GivesTheCutoffAsTheBoundWhenNothingBeatsIt) {
    const MilpResult result = solve_milp(case_that_preprocessing_gets_wrong(), {.cutoff = 50});
    EXPECT_EQ(result.status, MilpStatus::infeasible);
    EXPECT_NEAR(result.bound, 50, 1e-6);
}

TEST(Cbc, IsNotGivenNumbersThatWouldAbortIt) {
    for (const double cost : {std::nan(""), 1e25}) {
        LinearProgram program = case_that_preprocessing_gets_wrong();
        program.columns[0].cost = cost;
        EXPECT_EQ(solve_milp(program, {}).status, MilpStatus::failed);
    }
}

TEST(Ipopt, FitsOrderQuantitiesAsTheRentDoes) {
    const std::vector<model::OrderTerms> products{{600, 9000, 18, 0.04}, {700, 80000, 23, 0.12}, {50, 300, 0.5, 2}};
    for (const double free_m3 : {700.0, 100.0, 0.5}) {
        const auto quantities = fit_orders_with_ipopt(products, free_m3);
        ASSERT_TRUE(quantities) << free_m3;
        for (std::size_t at = 0; at < products.size(); ++at) {
            const double expected = model::order_quantity_at_rent(products[at], model::space_rent(products, free_m3));
            EXPECT_NEAR((*quantities)[at], expected, 1e-5 * expected) << free_m3;
        }
    }
}

TEST(Child, ReportsACrashAndKeepsWhatCameBefore) {
    Child child([](const Child::Send& send) {
        send(Message().put(42));
        std::raise(SIGABRT);
    });
    auto message = child.receive(Deadline());
    ASSERT_TRUE(message);
    EXPECT_EQ(message->take<int>(), 42);
    EXPECT_FALSE(child.receive(Deadline()));
    EXPECT_NE(child.failure(), "");
}

TEST(Child, PassesOnAnException) {
    Child child([](const Child::Send&) { throw std::runtime_error("no luck"); });
    EXPECT_FALSE(child.receive(Deadline()));
    EXPECT_EQ(child.failure(), "no luck");
}

TEST(Child, IsEndedWhenItHangs) {
    pid_t pid = 0;
    {
        Child child([](const Child::Send& send) {
            send(Message().put(getpid()));
            pause();
        });
        auto message = child.receive(Deadline());
        ASSERT_TRUE(message);
        pid = message->take<pid_t>();
        EXPECT_FALSE(child.receive(Deadline(0.02)));
        EXPECT_EQ(child.failure(), "");
    }
    EXPECT_EQ(kill(pid, 0), -1);
}

}  // namespace
}  // namespace entrepot::solver::oa
