#include "model/policy/policy.hpp"

#include <gtest/gtest.h>

#include <boost/random/gamma_distribution.hpp>
#include <boost/random/mersenne_twister.hpp>
#include <cmath>
#include <deque>

#include "model/policy/plan_terms.hpp"
#include "model/policy/season.hpp"

namespace entrepot::model::policy {
namespace {

constexpr Target fill_95{Measure::fill_rate, 0.95};
constexpr Target service_95{Measure::service_level, 0.95};

Policy policy_of(const StockTerms& stock) {
    return find_policies({&stock, 1}).front();
}

/// Stocks that are played a tenth of a day at a time, with their reorder points. The first is the hub of any others.
class Trial {
public:
    struct Stock {
        double net = 0;
        double position = 0;
        double today = 0;
        double last_arrival = 0;
        std::deque<std::pair<double, double>> coming;  // the arrival and the units
        double asked = 0;
        double filled = 0;
        double deliveries = 0;
        double clear = 0;
        double held = 0;
    };

    Trial(std::span<const StockTerms> terms, std::span<const Policy> policies, int days)
        : stocks(terms.size()), terms_(terms), policies_(policies) {
        for (std::size_t at = 0; at < stocks.size(); ++at)
            stocks[at].net = stocks[at].position = policies[at].reorder_point + terms[at].order_quantity;
        hub_supply_ = stocks[0].net;
        for (int day = 1; day <= days; ++day) play_day(day);
        for (Stock& stock : stocks) stock.held /= days;
    }

    std::vector<Stock> stocks;

private:
    struct Waiting {
        std::size_t stock;
        double units;
        double hub_needs;
    };

    double gamma(double mean, double variance) {
        if (variance == 0 || mean < 1e-9) return mean;
        return boost::random::gamma_distribution<double>(mean * mean / variance, variance / mean)(engine_);
    }

    void ship(std::size_t at, double units, double now) {
        Stock& stock = stocks[at];
        stock.last_arrival =
            std::max(stock.last_arrival, now + gamma(terms_[at].lead_days, terms_[at].lead_days_variance));
        stock.coming.emplace_back(stock.last_arrival, units);
    }

    double review(std::size_t at, int day) {
        double units = 0;
        stocks[at].position -= stocks[at].today;
        if (day % static_cast<int>(terms_[at].review_days) != 0) return 0;
        while (stocks[at].position + units <= policies_[at].reorder_point) units += terms_[at].order_quantity;
        stocks[at].position += units;
        return units;
    }

    void release_orders(double now) {
        for (; !waiting_.empty() && waiting_.front().hub_needs <= hub_supply_; waiting_.pop_front())
            ship(waiting_.front().stock, waiting_.front().units, now);
    }

    void play_tenth(std::size_t at, double end) {
        Stock& stock = stocks[at];
        const double units = stock.today / 10;
        stock.asked += units;
        stock.filled += std::clamp(stock.net, 0.0, units);
        stock.held += std::max(0.0, stock.net - units / 2) / 10;
        stock.net -= units;
        for (; !stock.coming.empty() && stock.coming.front().first <= end + 0.05; stock.coming.pop_front()) {
            ++stock.deliveries;
            stock.clear += stock.net >= 0 ? 1 : 0;
            stock.net += stock.coming.front().second;
            if (at == 0) hub_supply_ += stock.coming.front().second;
        }
    }

    void play_day(int day) {
        const double common = gamma(1, std::pow(terms_[0].demand.common_variation, 2));
        std::vector<double> ordered(stocks.size());
        for (std::size_t at = 0; at < stocks.size(); ++at) {
            stocks[at].today = gamma(common * terms_[at].demand.mean, terms_[at].demand.variance);
            if (at > 0) stocks[0].today += ordered[at] = review(at, day);
        }
        for (int tenth = 1; tenth <= 10; ++tenth) {
            const double end = day - 1 + tenth / 10.0;
            for (std::size_t at = 0; at < stocks.size(); ++at) play_tenth(at, end);
            release_orders(end);
        }
        if (const double units = review(0, day); units > 0) ship(0, units, day);
        for (std::size_t at = 1; at < stocks.size(); ++at) {
            if (ordered[at] > 0) waiting_.push_back({at, ordered[at], stocks[0].asked});
        }
        release_orders(day);
    }

    std::span<const StockTerms> terms_;
    std::span<const Policy> policies_;
    boost::random::mt19937 engine_{7};
    std::deque<Waiting> waiting_;
    double hub_supply_ = 0;
};

void expect_promises_kept(std::vector<StockTerms> terms, double points) {
    for (const Target target : {service_95, fill_95}) {
        for (StockTerms& stock : terms) stock.target = target;
        const std::vector<Policy> policies = find_policies(terms);
        const Trial trial(terms, policies, 150'000);
        for (std::size_t at = 0; at < terms.size(); ++at) {
            SCOPED_TRACE(terms[at].name);
            const Trial::Stock& played = trial.stocks[at];
            const Policy& policy = policies[at];
            const bool is_fill = target.measure == Measure::fill_rate;
            EXPECT_GE(is_fill ? policy.fill_rate : policy.service_level, 0.95 - 1e-9);
            EXPECT_NEAR(is_fill ? played.filled / played.asked : played.clear / played.deliveries, 0.95, points / 100);
            EXPECT_NEAR(played.held / policy.average_stock, 1, 0.04);
            EXPECT_NEAR(played.deliveries / 150'000 * 365 / policy.orders_per_year, 1, 0.03);
        }
    }
}

TEST(Policy, MatchesTheClosedFormsOfExponentialDemand) {
    // The position falls past the reorder point by an exponential amount, so the service level is 1 - exp(-r / 10).
    StockTerms stock{.demand = {10, 100}, .order_quantity = 20, .target = service_95};
    Policy policy = policy_of(stock);
    EXPECT_EQ(policy.reorder_point, 30);
    EXPECT_NEAR(policy.service_level, 1 - std::exp(-3), 1e-9);
    EXPECT_NEAR(policy.orders_per_year, 365 * (1 - std::exp(-2)) / 2, 1e-9);
    EXPECT_EQ(policy.basis, Basis::formula);

    stock.target = fill_95;
    policy = policy_of(stock);
    EXPECT_EQ(policy.reorder_point, 22);
    EXPECT_NEAR(policy.fill_rate, 1 - std::exp(-2.2) * (1 - std::exp(-2)) / 2, 1e-9);

    // A day's lead time adds a second exponential.
    stock.target = service_95;
    stock.lead_days = 1;
    policy = policy_of(stock);
    EXPECT_EQ(policy.reorder_point, 48);
    EXPECT_NEAR(policy.service_level, 1 - std::exp(-4.8) * 5.8, 1e-5);
}

TEST(Policy, CoversSteadyDemandFromAnyOpeningStock) {
    StockTerms stock{.demand = {10},
                     .lead_days = 4,
                     .order_quantity = 100,
                     .target = service_95,
                     .order_cost = 3,
                     .holding_cost_per_year = 2,
                     .fixed_cost_per_year = 7,
                     .volume_m3 = 0.5};
    const Policy policy = policy_of(stock);
    EXPECT_EQ(policy.reorder_point, 50);  // four days' lead time, and up to a day until the review
    // A delivery finds from 0 to 10 units, as the opening stock has it.
    EXPECT_NEAR(policy.average_stock, 55, 0.5);
    EXPECT_NEAR(policy.cost_per_year, 3 * 36.5 + 2 * 55 + 7, 1);
    EXPECT_NEAR(policy.space_m3, 52.5, 0.25);
    stock.target = fill_95;
    EXPECT_EQ(policy_of(stock).reorder_point, 45);
    stock.target.level = 0.3;
    EXPECT_EQ(policy_of(stock).reorder_point, -20);
}

TEST(Policy, AveragesStockOverAllOpeningsWhereDemandComesInWholeOrderQuantities) {
    StockTerms stock{.lead_days = 2, .order_quantity = 100, .target = service_95};
    for (int day = 0; day < 364; ++day) stock.demand.history.push_back(day % 7 == 0 ? 100 : 0);
    const Policy policy = policy_of(stock);
    EXPECT_EQ(policy.reorder_point, 100);
    // The position is 150 on average. Each week 100 are gone for half of Monday and the two days after it.
    EXPECT_NEAR(policy.average_stock, 150 - 100 * 2.5 / 7, 1);
}

TEST(Policy, AHubCoversItsWarehousesOrdersAndTheyCoverTheWaitForIt) {
    std::vector<StockTerms> stocks{
        {.demand = {10}, .lead_days = 2, .order_quantity = 100, .target = service_95, .hub = 1},
        {.lead_days = 5, .order_quantity = 100, .target = service_95}};
    std::vector<Policy> policies = find_policies(stocks);
    EXPECT_EQ(policies[1].reorder_point, 100);
    EXPECT_EQ(policies[0].reorder_point, 30);

    // With half of each order in stock, all of it waits five days for the hub's own delivery.
    stocks[1].target = {Measure::fill_rate, 0.5};
    policies = find_policies(stocks);
    EXPECT_EQ(policies[1].reorder_point, 50);
    EXPECT_EQ(policies[0].reorder_point, 80);
}

TEST(Policy, KeepsItsPromiseInAPlayOfLumpyOrSmoothDemand) {
    expect_promises_kept({{"lumpy", {20, 6000}, 6.5, 0, 1, 150}}, 0.9);
    expect_promises_kept({{"weekly, in many packs", {80, 900, 0.3}, 12, 0, 7, 24}}, 0.7);
    expect_promises_kept({{"short lead", {50, 2500}, 0.4, 0, 2, 300}}, 0.7);
}

TEST(Policy, KeepsItsPromiseWhenOrdersHoldEachOtherUp) {
    expect_promises_kept({{"late", {100, 2000, 0.2}, 20, 49, 1, 300}}, 1.4);
}

TEST(Policy, KeepsItsPromiseInTwoTiers) {
    expect_promises_kept({{"hub", {30, 400, 0.3}, 25, 16, 7, 1200},
                          {"large", {60, 2000, 0.3}, 3, 0.5, 7, 900, {}, 0},
                          {"small", {15, 900, 0.3}, 2, 0, 1, 200, {}, 0}},
                         1.6);
}

TEST(Policy, IsTheSameOnAnyThreadsAndRisesWithTheTarget) {
    const std::vector<StockTerms> stocks{{"a", {30, 400}, 9, 4, 7, 300, fill_95},
                                         {"b", {9, 50}, 3, 1, 1, 60, service_95, 0},
                                         {"c", {9, 50}, 3, 1, 1, 60, service_95}};
    const auto at = find_policies_at(stocks, std::array{0.8, 0.0, 0.99}, 2);
    const std::vector<Policy> own = find_policies(stocks);
    for (std::size_t index = 0; index < stocks.size(); ++index) {
        EXPECT_EQ(at[1][index].reorder_point, own[index].reorder_point);
        EXPECT_EQ(at[1][index].average_stock, own[index].average_stock);
        EXPECT_LT(at[0][index].average_stock, own[index].average_stock);
        EXPECT_GT(at[2][index].average_stock, own[index].average_stock);
    }
    EXPECT_EQ(policy_of(stocks[2]).reorder_point, own[2].reorder_point);
}

TEST(Policy, GivesFiniteFiguresAtTheEndsOfEveryRange) {
    for (const double mean : {1e-9, 1.0, 1e12}) {
        for (const double variation : {0.0, 1e-5, 1e4}) {
            for (const auto& [lead, variance, review] :
                 std::vector<std::array<double, 3>>{{0, 0, 1}, {0, 9, 1}, {1e9, 1e9, 1}, {3, 0, 1e12}}) {
                for (const Target target :
                     {Target{Measure::fill_rate, 1e-6}, Target{Measure::service_level, 0.999999}}) {
                    const Policy policy = policy_of(
                        {"", {mean, std::pow(mean * variation, 2)}, lead, variance, review, 10, target, {}, 1, 1});
                    EXPECT_TRUE(std::isfinite(policy.reorder_point + policy.cost_per_year + policy.service_level +
                                              policy.fill_rate + policy.space_m3))
                        << mean << " " << variation << " " << lead << " " << variance << " " << review;
                }
            }
        }
    }
}

TEST(Policy, OrdersWholePacksOfAtLeastTheMinimum) {
    EXPECT_EQ(whole_packs(0, 1, 0), 1);
    EXPECT_EQ(whole_packs(16, 12, 0), 12);  // 12 and 24 cost the same at sqrt(288) = 16.97
    EXPECT_EQ(whole_packs(17, 12, 0), 24);
    EXPECT_EQ(whole_packs(25, 12, 25), 36);
    EXPECT_EQ(whole_packs(24, 12, 24), 24);
}

/// So many days with a quiet half and then a busy one.
std::vector<double> two_levels(int days, double quiet, double busy) {
    std::vector<double> units(days, quiet);
    std::fill(units.begin() + days / 2, units.end(), busy);
    return units;
}

TEST(History, MeasuresVarianceOverWindows) {
    const std::vector<double> units{1, 1, 3, 3};
    EXPECT_DOUBLE_EQ(variance_per_day(units, 1), 4.0 / 3);
    EXPECT_DOUBLE_EQ(variance_per_day(units, 2), 2);  // the windows are 2, 4, 6 and 4
    EXPECT_EQ(variance_per_day(std::vector<double>{8, 12, 8, 12}, 2), 0);
}

TEST(History, ABriefOneGetsMoreStockThanALongOneLikeIt) {
    const auto reorder_point = [](int repeats, bool is_short = true) {
        StockTerms stock{.lead_days = 7, .order_quantity = 50, .target = fill_95};
        for (int day = 0; day < 45 * repeats; ++day) stock.demand.history.push_back(day % 45 == 0 ? 200 : 5);
        if (is_short) allow_for_short_history({&stock, 1});
        EXPECT_EQ(policy_of(stock).basis, Basis::order_lines);
        return policy_of(stock).reorder_point;
    };
    EXPECT_GT(reorder_point(2), 1.2 * reorder_point(16));
    // Of each 420 units, 21 may wait. At 213 the large order and a week of small ones, 235, empty the stock about two
    // times in five. Then 11 of its units wait, on average, and so do most of the next week's 35.
    EXPECT_NEAR(reorder_point(16, false), 213, 5);
    EXPECT_GT(reorder_point(16), reorder_point(16, false));
}

TEST(History, WeeklyReviewsHoldOnTheWorstWeekdayWhereverTheWindowBegins) {
    // 100 on each of five weekdays. Reviewed on a Sunday, an order must cover a week and three working days.
    for (const int days : {364, 365, 368}) {
        for (int first = 0; first < 7; ++first) {
            StockTerms stock{.lead_days = 3, .review_days = 7, .target = service_95};
            for (int day = first; day < first + days; ++day) stock.demand.history.push_back(day % 7 < 5 ? 100 : 0);
            EXPECT_NEAR(policy_of(stock).reorder_point, 800, 1) << days << " days from " << first;
            // 25 of a week's 500 may wait.
            stock.target = fill_95;
            EXPECT_NEAR(policy_of(stock).reorder_point, 775, 1) << days << " days from " << first;
        }
    }
}

TEST(History, PoolsItsUncertaintyWithOthersUnlessItIsFarSteadier) {
    std::vector<std::vector<double>> histories(7, two_levels(112, 10, 20));
    histories.push_back(two_levels(112, 10, 30));
    histories.push_back(two_levels(112, 100, 101));
    histories.emplace_back();
    std::vector<double> own(histories.size());
    std::ranges::transform(histories, own.begin(), [](const auto& history) { return level_variance(history); });
    const LevelPool pool(own);
    EXPECT_DOUBLE_EQ(pool.pooled(own[0]), (7 * own[0] + own[7] + own[8]) / 9);
    EXPECT_EQ(pool.pooled(own[7]), pool.pooled(own[0]));
    EXPECT_DOUBLE_EQ(pool.pooled(own[8]), 9 * own[8]);
    EXPECT_EQ(pool.pooled(own[9]), 0);
    EXPECT_EQ(LevelPool(std::span(own).last(3)).pooled(own[7]), own[7]);
}

TEST(History, TellsASeasonAndATrendFromNoise) {
    std::vector<double> units(364, 10);
    std::fill(units.begin() + 168, units.begin() + 196, 36);
    const Season season = find_season(units).value_or(Season{});
    EXPECT_EQ(season.kind, Season::Kind::season);
    EXPECT_DOUBLE_EQ(season.highest, 3);
    EXPECT_EQ(season.highest_day, 168);
    for (int day = 0; day < 364; ++day) units[day] = 400 - day;
    EXPECT_EQ(find_season(units).value_or(Season{}).kind, Season::Kind::fall);

    boost::random::mt19937 engine(1);
    int alarms = 0;
    for (int history = 0; history < 200; ++history) {
        for (double& day : units) day = boost::random::gamma_distribution<double>(0.1, 50)(engine);
        alarms += find_season(units) ? 1 : 0;
    }
    EXPECT_LE(alarms, 1);
}

}  // namespace
}  // namespace entrepot::model::policy
