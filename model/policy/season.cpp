#include "model/policy/season.hpp"

#include <algorithm>
#include <boost/math/distributions/fisher_f.hpp>
#include <cmath>

#include "model/policy/history.hpp"

namespace entrepot::model::policy {
namespace {

constexpr int block_weeks = 4;
constexpr int block_days = 7 * block_weeks;
constexpr int fewest_blocks = 3;
constexpr double notable_swing = 0.25;
// Low, since every product of a network is tested.
constexpr double false_alarm_chance = 1e-4;
// The share of the variance between blocks that a straight line must explain.
constexpr double trend_share = 0.7;

Season::Kind kind_of_movement(std::span<const double> blocks, double squares) {
    double product = 0;
    double spread = 0;
    for (std::size_t block = 0; block < blocks.size(); ++block) {
        const double place = static_cast<double>(block) - static_cast<double>(blocks.size() - 1) / 2;
        product += place * blocks[block];
        spread += place * place;
    }
    if (product * product < trend_share * spread * squares) return Season::Kind::season;
    return product > 0 ? Season::Kind::rise : Season::Kind::fall;
}

}  // namespace

std::optional<Season> find_season(std::span<const double> units_by_day) {
    const int count = static_cast<int>(units_by_day.size()) / block_days;
    // The days that fill no block are the oldest.
    const int first_day = static_cast<int>(units_by_day.size()) % block_days;
    const double mean = mean_of(units_by_day.subspan(first_day));
    if (count < fewest_blocks || mean <= 0) return std::nullopt;

    std::vector<double> blocks;
    double between = 0;
    double within = 0;
    for (int block = 0; block < count; ++block) {
        const std::span<const double> days = units_by_day.subspan(first_day + block * block_days, block_days);
        blocks.push_back(mean_of(days) / mean);
        between += std::pow(blocks.back() - 1, 2);
        for (int day = 0; day < block_days; day += 7)
            within += std::pow(mean_of(days.subspan(day, 7)) / mean - blocks.back(), 2);
    }
    const auto lowest = std::ranges::min_element(blocks);
    const auto highest = std::ranges::max_element(blocks);
    if (std::max(*highest - 1, 1 - *lowest) < notable_swing) return std::nullopt;

    // An analysis of variance, with the weeks of a block as its samples.
    const boost::math::fisher_f law(count - 1, count * (block_weeks - 1));
    const double ratio = (block_weeks * between / law.degrees_of_freedom1()) / (within / law.degrees_of_freedom2());
    if (std::isfinite(ratio) && cdf(complement(law, ratio)) > false_alarm_chance) return std::nullopt;
    return Season{kind_of_movement(blocks, between), *highest, *lowest,
                  first_day + block_days * static_cast<int>(highest - blocks.begin())};
}

}  // namespace entrepot::model::policy
