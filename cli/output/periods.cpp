#include "cli/output/periods.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "cli/output/text.hpp"

namespace entrepot::cli {
namespace {

constexpr std::size_t most_changes_shown = 40;

std::string year_text(std::optional<int> year) {
    return year ? std::to_string(*year) : "";
}

nlohmann::ordered_json year_json(std::optional<int> year) {
    return year ? nlohmann::ordered_json(*year) : nlohmann::ordered_json();
}

}  // namespace

void print_periods(const Context& context, const std::vector<etl::PeriodTotals>& periods) {
    if (periods.empty()) return;
    const bool any_unserved =
        std::ranges::any_of(periods, [](const etl::PeriodTotals& period) { return period.unserved_units > 0; });
    std::vector<std::vector<std::string>> rows{{"period", periods.front().year ? "year" : "", "weight", "cost a year",
                                                "units a year", "warehouses", any_unserved ? "unserved" : ""}};
    for (const etl::PeriodTotals& period : periods) {
        rows.push_back({period.name, year_text(period.year), percent(period.weight),
                        money(period.cost, periods.front().cost), grouped(period.demand),
                        std::to_string(period.open_warehouses),
                        period.unserved_units > 0 ? percent(period.unserved_units / period.demand) : ""});
    }
    context.say("\nPeriods, at yearly rates and without one-off costs\n" + columns(rows, "llrrrrr"));
}

void print_schedule(const Context& context, const std::vector<etl::ScheduledChange>& schedule, double total_cost) {
    if (schedule.empty() || !schedule.front().year) return;
    std::vector<std::vector<std::string>> rows{{"year", "change", "kind", "site", "", "paid once"}};
    for (const auto& [year, change, site, size, cost] : schedule) {
        if (rows.size() > most_changes_shown) break;
        rows.push_back({year_text(year), std::string(change), std::string(name(site.kind)), site.code,
                        site.name == site.code ? "" : site.name, cost > 0 ? money(cost, total_cost) : ""});
    }
    context.say("\nSchedule\n" + columns(rows, "lllllr"));
    if (schedule.size() > most_changes_shown)
        context.say(fmt::format("  ... and {} more: see current_schedule", schedule.size() - most_changes_shown));
}

nlohmann::ordered_json to_json(const std::vector<etl::PeriodTotals>& periods) {
    auto list = nlohmann::ordered_json::array();
    for (const etl::PeriodTotals& period : periods) {
        list.push_back({{"period", period.name},
                        {"year", year_json(period.year)},
                        {"weight", period.weight},
                        {"cost_per_year", period.cost},
                        {"demand_per_year", period.demand},
                        {"unserved_units", period.unserved_units},
                        {"co2_tonnes", period.co2_tonnes},
                        {"open_warehouses", period.open_warehouses},
                        {"open_plants", period.open_plants}});
    }
    return list;
}

nlohmann::ordered_json to_json(const std::vector<etl::ScheduledChange>& schedule) {
    auto list = nlohmann::ordered_json::array();
    for (const auto& [year, change, site, size, cost] : schedule) {
        list.push_back({{"year", year_json(year)},
                        {"change", change},
                        {"site", site.code},
                        {"size", text_or_null(size)},
                        {"one_off_cost", cost}});
    }
    return list;
}

}  // namespace entrepot::cli
