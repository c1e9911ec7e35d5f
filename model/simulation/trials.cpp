#include "model/simulation/trials.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace entrepot::model::simulation {
namespace {

constexpr int play_count = 20;

/// A stock that is ordered less often than this gets fewer cycles, and so wider intervals.
constexpr double most_days_per_cycle = 60;
constexpr double most_warm_up_days = 36500;

/// A history is resampled in blocks of whole weeks, which keeps the weekly pattern and most spells of high demand.
constexpr int block_days = 28;
constexpr int week_days = 7;

/// Long enough for an order to pass through both tiers, even if it is slow.
int warm_up_days(const Family& family) {
    const auto days_of = [](const TrialStock& stock) {
        const Policy& policy = stock.policy;
        const double slow_lead_days = std::ceil(policy.lead_days + 4 * policy.lead_days_std);
        return static_cast<int>(std::min(slow_lead_days + policy.review_days, most_warm_up_days)) + 1;
    };
    int longest_fed = 0;
    for (const TrialStock& fed : std::span(family.stocks).subspan(1)) longest_fed = std::max(longest_fed, days_of(fed));
    return days_of(family.stocks.front()) + longest_fed;
}

/// Of the stock that is ordered least often.
double days_per_cycle(const Family& family) {
    double family_mean = 0;
    for (const TrialStock& stock : family.stocks) family_mean += stock.demand.mean;
    double days = 1;
    for (const TrialStock& stock : family.stocks) {
        const Policy& policy = stock.policy;
        const double mean = &stock == family.stocks.data() ? family_mean : stock.demand.mean;
        days =
            std::max({days, policy.order_quantity / mean, policy.lead_days, static_cast<double>(policy.review_days)});
    }
    return std::min(days, most_days_per_cycle);
}

/// Plays so many days once. `history_days` are the days of the history to play, in their order; with none, all demand
/// is drawn.
std::vector<Observations> play_once(const Family& family, int days, std::span<const std::size_t> history_days,
                                    std::span<RandomStream> random, int review_day = 0) {
    const int warm_up = warm_up_days(family);
    // The last whole weeks also serve as the warm-up before the first.
    const int lap = days < week_days ? days : days / week_days * week_days;
    std::vector<double> common(static_cast<std::size_t>(warm_up) + days);
    for (double& factor : common) factor = random.front().gamma(1, family.common_variation * family.common_variation);

    std::vector<Policy> policies;
    std::vector<Course> courses;
    for (std::size_t member = 0; member < family.stocks.size(); ++member) {
        const TrialStock& stock = family.stocks[member];
        RandomStream& stream = random[member];
        const bool has_lines = !history_days.empty() && !stock.history.units_by_day.empty();
        const DailyDemand drawn = has_lines ? stock.history.without_orders : stock.demand;
        // In the long run, every level between the reorder point and one order above it is as likely as any other.
        Course course{
            stock.policy.reorder_point + stock.policy.order_quantity * (1 - stream.uniform()), warm_up, {}, review_day};
        course.days.reserve(common.size());
        for (int day = -warm_up; day < days; ++day) {
            const double count_at = stream.uniform();
            const double ordered =
                has_lines ? stock.history.units_by_day[history_days[day < 0 ? (day % lap + lap) % lap : day]] : 0;
            course.days.push_back(
                {ordered + stream.gamma(drawn.mean * common[day + warm_up], drawn.variance), count_at});
        }
        policies.push_back(stock.policy);
        courses.push_back(std::move(course));
    }
    return play_family(policies, std::move(courses), random);
}

/// By stock, and then by play.
std::vector<std::vector<Observations>> play_many(const std::function<std::vector<Observations>()>& play) {
    std::vector<std::vector<Observations>> plays;
    for (int round = 0; round < play_count; ++round) {
        std::vector<Observations> observed = play();
        plays.resize(observed.size());
        for (std::size_t member = 0; member < observed.size(); ++member)
            plays[member].push_back(std::move(observed[member]));
    }
    return plays;
}

/// All stocks of a family take the same days, so those that move together still do.
std::vector<std::size_t> resampled_days(std::size_t length, RandomStream& random) {
    const std::size_t block = std::clamp<std::size_t>(length / 4, 1, block_days);
    std::vector<std::size_t> sample(length);
    std::size_t from = 0;
    for (std::size_t day = 0; day < length; ++day, ++from) {
        if (day % block == 0) from = static_cast<std::size_t>(random.uniform() * static_cast<double>(length));
        sample[day] = from % length;
    }
    return sample;
}

}  // namespace

std::size_t Family::history_days() const {
    std::size_t days = 0;
    for (const TrialStock& stock : stocks) days = std::max(days, stock.history.units_by_day.size());
    return days;
}

Achieved try_normal_demand(const TrialStock& stock, int cycles, RandomStream& random) {
    std::vector<Observations> plays(play_count);
    for (Observations& play : plays) play = play_normal(stock.policy, stock.demand, cycles / play_count, random);
    return estimate_from_plays(plays, stock.target);
}

std::vector<Achieved> try_daily_demand(const Family& family, int cycles, std::span<RandomStream> random) {
    const auto days = static_cast<int>(days_per_cycle(family) * cycles / play_count);
    const auto plays = play_many([&] { return play_once(family, days, {}, random); });
    std::vector<Achieved> achieved(plays.size());
    for (std::size_t member = 0; member < plays.size(); ++member)
        achieved[member] = estimate_from_plays(plays[member], family.stocks[member].target);
    return achieved;
}

std::vector<Achieved> try_history(const Family& family, std::span<RandomStream> random) {
    std::vector<std::size_t> in_order(family.history_days());
    std::iota(in_order.begin(), in_order.end(), 0);
    const auto days = static_cast<int>(in_order.size());
    const auto replay = [&](int review_day) {
        return play_many([&] { return play_once(family, days, in_order, random, review_day); });
    };
    const auto replays = replay(0);
    const auto samples =
        play_many([&] { return play_once(family, days, resampled_days(in_order.size(), random.front()), random); });
    std::vector<Achieved> achieved(replays.size());
    for (std::size_t member = 0; member < replays.size(); ++member)
        achieved[member] = estimate_from_history(replays[member], samples[member], family.stocks[member].target);

    const auto is_weekly = [](const TrialStock& stock) {
        return stock.policy.review_days > 0 && stock.policy.review_days % week_days == 0;
    };
    for (int weekday = 1; weekday < week_days && std::ranges::any_of(family.stocks, is_weekly); ++weekday) {
        const auto others = replay(weekday);
        for (std::size_t member = 0; member < others.size(); ++member) {
            const Achieved other = estimate_from_history(others[member], samples[member], family.stocks[member].target);
            if (is_weekly(family.stocks[member]) && other.extra_stock_needed > achieved[member].extra_stock_needed)
                achieved[member] = other;
        }
    }
    return achieved;
}

}  // namespace entrepot::model::simulation
