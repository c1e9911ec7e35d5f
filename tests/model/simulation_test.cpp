#include <gmock/gmock.h>

#include <cmath>
#include <map>

#include "model/analysis/volumes.hpp"
#include "model/network/inventory.hpp"
#include "model/simulation/trials.hpp"

namespace entrepot::model::simulation {
namespace {

using testing::ElementsAre;

/// A stock with the reorder point that the model would give it.
TrialStock modelled(double mean, double deviation, double lead_days, double order_quantity, double service_level) {
    const double safety = model::safety_stock(model::safety_factor(service_level), lead_days, deviation * deviation);
    return {{order_quantity, mean * lead_days + safety, lead_days}, {mean, deviation * deviation}, {service_level}};
}

double safety_stock_of(const TrialStock& stock) {
    return stock.policy.reorder_point - stock.demand.mean * stock.policy.lead_days;
}

double promised_fill_rate(const TrialStock& stock) {
    return model::expected_fill_rate(stock.policy.order_quantity, safety_stock_of(stock),
                                     std::sqrt(stock.demand.variance * stock.policy.lead_days));
}

Achieved daily_trial(TrialStock stock, int cycles, int review_days, RandomStream& random) {
    stock.policy.review_days = review_days;
    return try_daily_demand({{stock}}, cycles, {&random, 1}).front();
}

Achieved history_trial(const Policy& policy, Target target, const std::vector<double>& days, RandomStream& random) {
    return try_history({{{policy, {}, target, {days}}}}, {&random, 1}).front();
}

std::vector<RandomStream> two_streams() {
    return {{1, "hub"}, {1, "fed"}};
}

Course course_of(double opening_stock, const std::vector<double>& units_by_day) {
    Course course{opening_stock};
    for (const double units : units_by_day) course.days.push_back({units, 0.5});
    return course;
}

Estimate known(const std::optional<Estimate>& estimate) {
    EXPECT_TRUE(estimate);
    return estimate.value_or(Estimate());
}

/// Within the interval's whole width, which is about four standard errors, and that interval must be narrow.
void expect_agreement(const std::optional<Estimate>& achieved, double promised, double widest) {
    const double width = known(achieved).high - known(achieved).low;
    EXPECT_NEAR(known(achieved).value, promised, width);
    EXPECT_LT(width, widest);
}

TEST(NormalTrial, AgreesWithTheModel) {
    RandomStream random(1, "agreement");
    for (const TrialStock& stock :
         {modelled(100, 20, 9, 1500, 0.95), modelled(100, 3, 0.3, 400, 0.5), modelled(40, 30, 20, 90, 0.9),
          modelled(2, 6, 7, 60, 0.98), modelled(1e7, 1e6, 4, 1e8, 0.8), modelled(1e-3, 1e-3, 5, 0.05, 0.9),
          modelled(50, 20, 6, 0, 0.9), modelled(50, 20, 6, 1e-3, 0.9)}) {
        SCOPED_TRACE(testing::Message() << "mean " << stock.demand.mean << ", Q " << stock.policy.order_quantity);
        const Achieved achieved = try_normal_demand(stock, 40'000, random);
        expect_agreement(achieved.service_level, stock.target.level, 0.015);
        expect_agreement(achieved.fill_rate, promised_fill_rate(stock), 0.01);
        EXPECT_NEAR(achieved.extra_stock_needed.value_or(1e99), 0,
                    0.06 * std::sqrt(stock.demand.variance * stock.policy.lead_days));
    }
}

TEST(NormalTrial, AverageStockIsTheModelsPlusTheReturnsOfNegativeDemand) {
    RandomStream random(1, "stock");
    for (const TrialStock& stock : {modelled(100, 20, 9, 1500, 0.999), modelled(10, 15, 5, 150, 0.999)}) {
        const double modelled_stock = stock.policy.order_quantity / 2 + safety_stock_of(stock);
        expect_agreement(try_normal_demand(stock, 40'000, random).average_stock,
                         modelled_stock + stock.demand.variance / (2 * stock.demand.mean), 0.02 * modelled_stock);
    }
}

TEST(NormalTrial, IntervalsCoverTheTruthNineteenTimesInTwentyAndSoundStockIsNotFlagged) {
    const TrialStock stock = modelled(40, 25, 10, 300, 0.9);
    int service_covered = 0;
    int fill_covered = 0;
    int flagged = 0;
    for (int seed = 0; seed < 400; ++seed) {
        RandomStream random(seed, "coverage");
        const Achieved achieved = try_normal_demand(stock, 1000, random);
        const auto covers = [](const Estimate& estimate, double truth) {
            return estimate.low <= truth && truth <= estimate.high;
        };
        service_covered += covers(known(achieved.service_level), 0.9) ? 1 : 0;
        fill_covered += covers(known(achieved.fill_rate), promised_fill_rate(stock)) ? 1 : 0;
        flagged += shortfall(achieved.service_level, 0.9) != Shortfall::none ? 1 : 0;
    }
    EXPECT_NEAR(service_covered, 380, 15);
    EXPECT_NEAR(fill_covered, 380, 15);
    EXPECT_LE(flagged, 3);
}

TEST(NormalTrial, FindsAReorderPointThatIsTooLow) {
    TrialStock stock = modelled(100, 20, 9, 1500, 0.95);
    stock.policy.reorder_point -= 30;
    RandomStream random(1, "low");
    const Achieved achieved = try_normal_demand(stock, 10'000, random);
    EXPECT_EQ(shortfall(achieved.service_level, 0.95), Shortfall::beyond_doubt);
    EXPECT_NEAR(achieved.extra_stock_needed.value_or(0), 30, 4);
}

TEST(Trials, NeverRunShortWithSteadyDemandOrNoLeadTime) {
    RandomStream random(1, "steady");
    for (const TrialStock& stock :
         {modelled(0.7, 0, 3.3, 11.1, 0.9), modelled(7, 5, 0, 30, 0.9), modelled(7, 0, 0, 0, 0.9),
          modelled(7, 0, 2.5, 0, 0.9), modelled(7, 5, 0, 0, 0.9), modelled(700, 0, 2, 0.3, 0.9)}) {
        SCOPED_TRACE(testing::Message() << "lead " << stock.policy.lead_days << ", Q " << stock.policy.order_quantity);
        EXPECT_EQ(known(try_normal_demand(stock, 400, random).service_level).value, 1);
        EXPECT_EQ(known(daily_trial(stock, 400, 0, random).service_level).value, 1);
    }
}

TEST(DailyTrial, AgreesWithTheModelWhenDemandIsSmoothAndStockIsWatched) {
    const TrialStock stock = modelled(100, 10, 30, 4000, 0.9);
    RandomStream random(1, "smooth");
    const Achieved achieved = daily_trial(stock, 10'000, 0, random);
    expect_agreement(achieved.service_level, 0.9, 0.02);
    EXPECT_NEAR(achieved.average_stock.value, 2000 + safety_stock_of(stock), 10);
}

// The figures in docs/simulation.md.
TEST(DailyTrial, PartsFromTheModelByUndershootAndByLumps) {
    const auto service = [](double deviation, int review_days) {
        RandomStream random(1, "parting");
        return known(daily_trial(modelled(100, deviation, 9, 3000, 0.98), 40'000, review_days, random).service_level)
            .value;
    };
    EXPECT_NEAR(service(30, 0), 0.974, 0.006);
    EXPECT_NEAR(service(30, 1), 0.906, 0.006);
    EXPECT_NEAR(service(30, 7), 0.266, 0.006);
    EXPECT_NEAR(service(300, 0), 0.900, 0.006);
    EXPECT_NEAR(service(300, 1), 0.890, 0.006);
}

TEST(HistoryTrial, CountsWhatTheOrdersDid) {
    // One order of 100 every tenth day meets a stock of at most 60 + 20: 20 to 40 units wait each time.
    std::vector<double> days(100);
    for (int day = 0; day < 100; day += 10) days[day] = 100;
    RandomStream random(1, "history");
    const Achieved achieved = history_trial({20, 60, 3}, {0.9, true}, days, random);
    EXPECT_EQ(achieved.order_cycles, 10);
    EXPECT_EQ(known(achieved.service_level).value, 0);
    EXPECT_NEAR(known(achieved.service_level).high, 0.28, 0.01);
    EXPECT_NEAR(known(achieved.fill_rate).value, 0.7, 0.04);
    // With 20 more, 10 wait on average.
    EXPECT_NEAR(achieved.extra_stock_needed.value_or(0), 20, 4);
}

TEST(HistoryTrial, GivesTheWeekdayOnWhichWeeklyReviewsDoWorst) {
    // 100 on each of five weekdays. After a Sunday's review, 800 are asked for before the next order comes.
    for (int first = 0; first < 7; ++first) {
        std::vector<double> days;
        for (int day = first; day < first + 364; ++day) days.push_back(day % 7 < 5 ? 100 : 0);
        RandomStream random(1, "weekdays");
        const Achieved achieved = history_trial({1, 600, 3, 0, 7}, {0.95, true}, days, random);
        EXPECT_NEAR(known(achieved.fill_rate).value, 0.6, 0.01) << first;
    }
}

TEST(HistoryTrial, PromisesNothingIfNoDeliveryEverComes) {
    RandomStream random(1, "idle");
    const Achieved achieved = history_trial({20, 60, 3}, {0.9}, std::vector<double>(30), random);
    EXPECT_FALSE(achieved.service_level);
    EXPECT_EQ(shortfall(achieved.service_level, 0.9), Shortfall::none);
}

TEST(Play, ReviewsOnItsDaysAndOrdersWholeQuantitiesPastTheReorderPoint) {
    // The position is 25 - 30 = -5 at the first review, so it takes two lots to pass 10. The next finds 5, and takes
    // one.
    const Observations seen =
        play_days({.order_quantity = 15, .reorder_point = 10, .review_days = 3},
                  course_of(25, {10, 10, 10, 10, 5, 5, 0}), [](double day, double) { return day + 1; });
    EXPECT_THAT(seen.delivery_units, ElementsAre(30, 15));
    EXPECT_THAT(seen.stock_before_deliveries, ElementsAre(-15, 5));
    EXPECT_EQ(seen.units_owed, 15);
}

TEST(Play, OrdersDoNotOvertakeEachOther) {
    // The order of day 1 takes until day 5, and holds up that of day 2, which would have come on day 3.
    const Observations seen =
        play_days({.order_quantity = 10, .reorder_point = 10}, course_of(20, {10, 10, 0, 4, 0, 0}),
                  [](double day, double) { return day == 1 ? 5 : day + 1; });
    EXPECT_THAT(seen.stock_before_deliveries, ElementsAre(-4, 6));
}

TEST(Play, AHubMeetsItsWarehousesOrdersAndTheyWaitWhenItIsShort) {
    // The warehouse orders 50 at the end of day 2. A hub that has 60 sends them at once, to arrive a day later. One
    // that has 30 orders too, and sends them when that comes, three days later.
    const std::vector<Policy> policies{{100, 0, 3}, {50, 10, 1}};
    const auto play = [&](double hub_stock) {
        std::vector<RandomStream> random = two_streams();
        return play_family(policies,
                           {course_of(hub_stock, std::vector<double>(6)), course_of(30, std::vector<double>(6, 10))},
                           random);
    };
    EXPECT_THAT(play(60)[0].stock_before_deliveries, ElementsAre());
    EXPECT_THAT(play(60)[1].stock_before_deliveries, ElementsAre(0));
    EXPECT_THAT(play(30)[0].stock_before_deliveries, ElementsAre(-20));
    EXPECT_THAT(play(30)[1].stock_before_deliveries, ElementsAre(-30));
}

TEST(DailyTrial, DrawsLeadTimes) {
    // Steady demand lasts ten days from the reorder point, and a lead time of 5 ± 5 is exponential.
    RandomStream random(1, "lead");
    const Achieved achieved = daily_trial({{600, 100, 5, 5}, {10, 0}, {0.9}}, 20'000, 0, random);
    expect_agreement(achieved.service_level, 1 - std::exp(-2), 0.015);
}

TEST(DailyTrial, AHubsWarehousesShareTheCommonVariation) {
    // Each day's demand is 100 times an exponential factor, in both stocks. The hub is ordered up to 400 each day and
    // takes no time, so it is short when the factor is over 2. With factors of their own, it would be 9% of the time.
    const Family family{{{{0, 400, 0}, {100, 0}, {0.9}}, {{0, 1000, 0}, {100, 0}, {0.9}}}, 1};
    std::vector<RandomStream> random = two_streams();
    expect_agreement(try_daily_demand(family, 40'000, random)[0].service_level, 1 - std::exp(-2), 0.01);
}

TEST(Shortfall, IsWhatWasSeenWithHowSureItIs) {
    EXPECT_EQ(shortfall(Estimate{0.69, 0.3, 1}, 0.99), Shortfall::may_be_chance);
    EXPECT_EQ(shortfall(Estimate{0.69, 0.6, 0.8}, 0.99), Shortfall::beyond_doubt);
    EXPECT_EQ(shortfall(Estimate{0.96, 0.9, 1}, 0.99), Shortfall::none);
    EXPECT_EQ(shortfall(Estimate{0.7, 0.4, 0.9}, 0.8), Shortfall::none);
    EXPECT_EQ(shortfall(Estimate{0.995, 0.994, 0.996}, 0.999), Shortfall::beyond_doubt);
    EXPECT_EQ(shortfall(Estimate{0.995, 0.994, 0.996}, 0.999, 0.01), Shortfall::none);
}

// The figures in docs/simulation.md.
TEST(Shortfall, FewSoundStocksAreFlaggedByAShortHistory) {
    RandomStream random(1, "sound");
    TrialStock stock{{3000, 1000, 9}, {100, 200 * 200}, {0.95}};
    stock.policy.reorder_point += daily_trial(stock, 20'000, 1, random).extra_stock_needed.value_or(0);
    const double fill_rate = known(daily_trial(stock, 20'000, 1, random).fill_rate).value;
    for (const auto& [length, share_flagged] : {std::pair(364, 0.10), std::pair(119, 0.16)}) {
        constexpr int histories = 300;
        std::map<Shortfall, double> shares;
        for (int count = 0; count < histories; ++count) {
            std::vector<double> days(length);
            for (double& units : days) units = random.gamma(stock.demand.mean, stock.demand.variance);
            const Achieved achieved = history_trial(stock.policy, stock.target, days, random);
            shares[std::max(shortfall(achieved.service_level, 0.95), shortfall(achieved.fill_rate, fill_rate, 0.01))] +=
                1.0 / histories;
        }
        EXPECT_NEAR(shares[Shortfall::may_be_chance], share_flagged, 0.05) << length;
        EXPECT_LT(shares[Shortfall::beyond_doubt], 0.02) << length;
    }
}

}  // namespace
}  // namespace entrepot::model::simulation
