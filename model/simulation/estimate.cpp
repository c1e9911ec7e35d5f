#include "model/simulation/estimate.hpp"

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>

namespace entrepot::model::simulation {
namespace {

/// Every figure is one total over another.
struct Ratio {
    double part = 0;
    double whole = 0;
};
using Measure = Ratio (*)(const Observations&);

Ratio cycles_without_shortage(const Observations& observed) {
    const std::vector<double>& levels = observed.stock_before_deliveries;
    return {static_cast<double>(std::ranges::count_if(levels, [](double level) { return level >= 0; })),
            static_cast<double>(levels.size())};
}

Ratio units_shipped_at_once(const Observations& observed) {
    return {observed.units_delivered - observed.units_owed, observed.units_delivered};
}

Ratio stock_per_count(const Observations& observed) {
    return {observed.stock_counted, observed.stock_counts};
}

Ratio total_of(std::span<const Observations> plays, Measure measure) {
    Ratio total;
    for (const Observations& play : plays) {
        total.part += measure(play).part;
        total.whole += measure(play).whole;
    }
    return total;
}

/// Half the width of the 95% interval for the ratio of a single play.
double margin_of_one_play(std::span<const Observations> plays, Measure measure) {
    const Ratio total = total_of(plays, measure);
    if (total.whole == 0) return 0;
    const auto count = static_cast<double>(plays.size());
    double squares = 0;
    for (const Observations& play : plays) {
        squares += std::pow(measure(play).part - measure(play).whole * total.part / total.whole, 2);
    }
    const double t = boost::math::quantile(boost::math::students_t(count - 1), 0.975);
    return t * std::sqrt(squares / (count - 1)) / (total.whole / count);
}

/// With few shortages or none the plays hardly differ, which proves little. Wilson's interval for so many cycles says
/// how little.
void widen_for_few_cycles(Estimate& share, double cycles) {
    constexpr double z = 1.959964;
    const double pull = z * z / cycles;
    const double centre = (share.value + pull / 2) / (1 + pull);
    const double margin = std::sqrt(pull * share.value * (1 - share.value) + pull * pull / 4) / (1 + pull);
    share.low = std::min(share.low, std::max(0.0, centre - margin));
    share.high = std::max(share.high, std::min(1.0, centre + margin));
}

/// Raising the reorder point raises the stock at every moment by as much, and changes nothing else.
double extra_stock_for_service_level(std::span<const Observations> plays, double service_level) {
    std::vector<double> levels;
    for (const Observations& play : plays) {
        levels.insert(levels.end(), play.stock_before_deliveries.begin(), play.stock_before_deliveries.end());
    }
    const auto allowed_short = static_cast<std::ptrdiff_t>((1 - service_level) * static_cast<double>(levels.size()));
    std::nth_element(levels.begin(), levels.begin() + allowed_short, levels.end());
    return -levels[allowed_short];
}

/// By bisection, between where every unit is late and where none is.
double extra_stock_for_fill_rate(std::span<const Observations> plays, double fill_rate) {
    const auto each_delivery = [&](const auto& take) {
        for (const Observations& play : plays) {
            for (std::size_t index = 0; index < play.delivery_units.size(); ++index)
                take(play.stock_before_deliveries[index], play.delivery_units[index]);
        }
    };
    double too_little = HUGE_VAL;
    double enough = -HUGE_VAL;
    each_delivery([&](double found, double units) {
        too_little = std::min(too_little, -found - units);
        enough = std::max(enough, -found);
    });
    const double allowed_late = (1 - fill_rate) * total_of(plays, units_shipped_at_once).whole;
    for (int step = 0; step < 40; ++step) {
        const double extra = (too_little + enough) / 2;
        double late = 0;
        each_delivery([&](double found, double units) { late += std::clamp(-found - extra, 0.0, units); });
        (late > allowed_late ? too_little : enough) = extra;
    }
    return enough;
}

/// `plays_of_evidence` is how many independent plays the figures rest on.
Achieved estimate(std::span<const Observations> plays, std::span<const Observations> spread_among,
                  double plays_of_evidence, Target target) {
    const auto figure = [&](Measure measure, double most) {
        const Ratio total = total_of(plays, measure);
        const double value = total.whole > 0 ? total.part / total.whole : 0;
        const double margin = margin_of_one_play(spread_among, measure) / std::sqrt(plays_of_evidence);
        return Estimate{value, std::max(0.0, value - margin), std::min(most, value + margin)};
    };
    Achieved achieved;
    achieved.order_cycles =
        total_of(plays, cycles_without_shortage).whole * plays_of_evidence / static_cast<double>(plays.size());
    achieved.average_stock = figure(stock_per_count, HUGE_VAL);
    if (achieved.order_cycles == 0) return achieved;
    Estimate service_level = figure(cycles_without_shortage, 1);
    widen_for_few_cycles(service_level, achieved.order_cycles);
    achieved.service_level = service_level;
    achieved.fill_rate = figure(units_shipped_at_once, 1);
    achieved.extra_stock_needed = target.is_fill_rate ? extra_stock_for_fill_rate(plays, target.level)
                                                      : extra_stock_for_service_level(plays, target.level);
    return achieved;
}

}  // namespace

Achieved estimate_from_plays(std::span<const Observations> plays, Target target) {
    return estimate(plays, plays, static_cast<double>(plays.size()), target);
}

Achieved estimate_from_history(std::span<const Observations> replays, std::span<const Observations> resampled,
                               Target target) {
    return estimate(replays, resampled, 1, target);
}

Shortfall shortfall(const std::optional<Estimate>& achieved, double promised, double tolerance) {
    constexpr double rounding = 1e-9;
    if (!achieved || achieved->value >= promised - tolerance) return Shortfall::none;
    // The tenth keeps chance alone from flagging one sound stock in forty.
    if (1 - achieved->high > 1.1 * (1 - promised) + rounding) return Shortfall::beyond_doubt;
    // Half of all sound stocks are seen a little under their promise.
    const bool is_far_under = promised - achieved->value > std::max(0.05, 1 - promised) + rounding;
    return is_far_under ? Shortfall::may_be_chance : Shortfall::none;
}

}  // namespace entrepot::model::simulation
