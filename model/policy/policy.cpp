#include "model/policy/policy.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "model/policy/family_play.hpp"
#include "model/policy/gamma_curve.hpp"
#include "model/policy/history.hpp"
#include "model/policy/weekdays.hpp"
#include "support/workers.hpp"

namespace entrepot::model::policy {
namespace {

// A play with fewer deliveries than this says less than the formula does.
constexpr std::size_t fewest_deliveries = 50;

/// The mean and variance of a day's demand on some stocks of one product together.
GammaDemand daily_demand(std::span<const StockTerms* const> stocks) {
    const StockTerms& first = *stocks.front();
    const int window_days = static_cast<int>(std::min(first.lead_days + first.review_days, 1e6));
    GammaDemand daily;
    double common = 0;
    for (const StockTerms* stock : stocks) {
        const DailyDemand& demand = stock->demand;
        daily.mean += demand.mean + mean_of(demand.history);
        daily.variance += demand.variance + variance_per_day(demand.history, window_days);
        common += demand.common_variation * demand.mean;
    }
    daily.variance += common * common;
    return daily;
}

bool has_history(std::span<const StockTerms* const> stocks) {
    return std::ranges::any_of(stocks, [](const StockTerms* stock) { return !stock->demand.history.empty(); });
}

/// Steady demand does not spread the position evenly, as the formula needs.
bool formula_is_exact(const Family& family) {
    return family.size() == 1 && !has_history(family) && family[0]->lead_days_variance == 0 &&
           daily_demand(family).variance > 0;
}

/// The policy of the first of these stocks, which meets the demand of them all.
Policy least_policy(std::span<const StockTerms* const> stocks, const PlayedCurve* played, double level) {
    const StockTerms& stock = *stocks.front();
    const GammaDemand daily = daily_demand(stocks);
    std::optional<GammaCurve> formula;
    if (played == nullptr || played->deliveries() < fewest_deliveries) formula.emplace(stock, daily);
    const ServiceCurve& curve = formula ? static_cast<const ServiceCurve&>(*formula) : *played;

    const double days = stock.lead_days + stock.review_days;
    const double deviation = std::sqrt(days * daily.variance + stock.lead_days_variance * daily.mean * daily.mean);
    const double point = curve.least_reorder_point({stock.target.measure, level > 0 ? level : stock.target.level},
                                                   days * daily.mean + deviation, deviation);
    Policy policy{point, curve.service_level(point), curve.fill_rate(point), curve.average_stock(point)};
    policy.orders_per_year = daily.mean * stock.days_per_year / curve.units_per_order();
    policy.cost_per_year = stock.order_cost * policy.orders_per_year +
                           stock.holding_cost_per_year * policy.average_stock + stock.fixed_cost_per_year;
    policy.space_m3 = stock.volume_m3 * (policy.average_stock + curve.units_per_order() / 2);
    policy.basis = formula ? Basis::formula : has_history(stocks) ? Basis::order_lines : Basis::played_days;
    return policy;
}

/// The plays of a family, one for each weekday of review that is the worst for some member.
class WeekdayPlays {
public:
    explicit WeekdayPlays(const Family& family) : family_(family) {}

    [[nodiscard]] const FamilyPlay& of(std::size_t member) {
        const std::optional<int> weekday = worst_weekday(family_, member);
        Played& played = plays_[weekday];
        if (played.play) return *played.play;
        played.family = family_;
        if (weekday) played.stocks = from_weekday(family_, *weekday);
        for (std::size_t each = 0; each < played.stocks.size(); ++each) played.family[each] = &played.stocks[each];
        return played.play.emplace(played.family);
    }

private:
    struct Played {
        std::vector<StockTerms> stocks;
        Family family;
        std::optional<FamilyPlay> play;
    };

    const Family& family_;
    std::map<std::optional<int>, Played> plays_;
};

std::vector<Family> families_of(std::span<const StockTerms> stocks) {
    std::vector<Family> families(stocks.size());
    for (std::size_t index = 0; index < stocks.size(); ++index) {
        if (!stocks[index].hub) families[index].push_back(&stocks[index]);
    }
    for (const StockTerms& stock : stocks) {
        if (stock.hub) families.at(*stock.hub).push_back(&stock);
    }
    std::erase_if(families, [](const Family& family) { return family.empty(); });
    return families;
}

}  // namespace

std::string_view name(Basis basis) {
    constexpr std::array names{"formula", "played_days", "order_lines"};
    return names[static_cast<std::size_t>(basis)];
}

std::vector<std::vector<Policy>> find_policies_at(std::span<const StockTerms> stocks, std::span<const double> levels,
                                                  int threads) {
    const std::vector<Family> families = families_of(stocks);
    std::vector<std::vector<Policy>> policies(levels.size(), std::vector<Policy>(stocks.size()));
    const int count = static_cast<int>(families.size());
    Workers(std::clamp(count, 1, std::max(1, threads))).run(count, [&](int task, int) {
        const Family& family = families[task];
        WeekdayPlays plays(family);
        const PlayedCurve* head_curve = formula_is_exact(family) ? nullptr : &plays.of(0).head_curve();
        for (std::size_t row = 0; row < levels.size(); ++row) {
            const Policy head = least_policy(family, head_curve, levels[row]);
            policies[row][family[0] - stocks.data()] = head;
            for (std::size_t member = 1; member < family.size(); ++member) {
                const PlayedCurve curve = plays.of(member).fed_curve(member, head.reorder_point);
                policies[row][family[member] - stocks.data()] = least_policy({&family[member], 1}, &curve, levels[row]);
            }
        }
    });
    return policies;
}

std::vector<Policy> find_policies(std::span<const StockTerms> stocks, int threads) {
    return std::move(find_policies_at(stocks, std::array{0.0}, threads).front());
}

}  // namespace entrepot::model::policy
