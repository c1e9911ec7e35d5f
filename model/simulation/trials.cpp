#include "model/simulation/trials.hpp"

#include <algorithm>
#include <cmath>

namespace entrepot::model::simulation {
namespace {

constexpr int play_count = 20;

/// A stock that is ordered less often than this gets fewer cycles, and so wider intervals.
constexpr double most_days_per_cycle = 60;
constexpr double most_warm_up_days = 36500;

/// A history is resampled in blocks of whole weeks, which keeps the weekly pattern and most spells of high demand.
constexpr int block_days = 28;

int warm_up_days(const Policy& policy, int review_days) {
    return static_cast<int>(std::min(std::ceil(policy.lead_days), most_warm_up_days)) + review_days + 1;
}

std::vector<Observations> play_many(const std::function<Observations()>& play) {
    std::vector<Observations> plays(play_count);
    std::generate(plays.begin(), plays.end(), play);
    return plays;
}

std::vector<double> resampled(const std::vector<double>& days, RandomStream& random) {
    const std::size_t block = std::clamp<std::size_t>(days.size() / 4, 1, block_days);
    std::vector<double> sample(days.size());
    std::size_t from = 0;
    for (std::size_t day = 0; day < days.size(); ++day, ++from) {
        if (day % block == 0) from = static_cast<std::size_t>(random.uniform() * static_cast<double>(days.size()));
        sample[day] = days[from % days.size()];
    }
    return sample;
}

}  // namespace

Achieved try_normal_demand(const TrialStock& stock, int cycles, RandomStream& random) {
    const auto play = [&] { return play_normal(stock.policy, stock.demand, cycles / play_count, random); };
    return estimate_from_plays(play_many(play), stock.service_level);
}

Achieved try_daily_demand(const TrialStock& stock, int cycles, int review_days, RandomStream& random) {
    const double days_per_cycle = std::max({stock.policy.order_quantity / stock.demand.mean, stock.policy.lead_days,
                                            static_cast<double>(review_days), 1.0});
    const double days = std::min(days_per_cycle, most_days_per_cycle) * cycles / play_count;
    const Calendar calendar{warm_up_days(stock.policy, review_days), static_cast<int>(days), review_days};
    const auto demand_on = [&](int) { return random.gamma(stock.demand.mean, stock.demand.variance); };
    return estimate_from_plays(play_many([&] { return play_days(stock.policy, calendar, demand_on, random); }),
                               stock.service_level);
}

Achieved try_history(const TrialStock& stock, const History& history, int review_days, RandomStream& random) {
    const auto length = static_cast<int>(history.units_by_day.size());
    const Calendar calendar{warm_up_days(stock.policy, review_days), length, review_days};
    const auto replay = [&](const std::vector<double>& days) {
        // The last days also serve as the warm-up before the first.
        const auto demand_on = [&](int day) {
            return days[(day % length + length) % length] +
                   random.gamma(history.without_orders.mean, history.without_orders.variance);
        };
        return play_days(stock.policy, calendar, demand_on, random);
    };
    const std::vector<Observations> replays = play_many([&] { return replay(history.units_by_day); });
    const std::vector<Observations> samples =
        play_many([&] { return replay(resampled(history.units_by_day, random)); });
    return estimate_from_history(replays, samples, stock.service_level);
}

}  // namespace entrepot::model::simulation
