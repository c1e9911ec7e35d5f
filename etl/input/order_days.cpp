#include "etl/input/order_days.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "model/input/like_problems.hpp"
#include "model/policy/season.hpp"

namespace entrepot::etl {
namespace {

using model::policy::Season;

model::Problem season_warning(const Season& season, std::string_view whose, const SeasonTerms& terms) {
    const std::string_view kind = season.kind == Season::Kind::season ? "a season"
                                  : season.kind == Season::Kind::rise ? "a rising trend"
                                                                      : "a falling trend";
    const std::string_view within = terms.has_seasons ? " within the periods' months" : "";
    return {
        .severity = model::Severity::warning,
        .table = "orders",
        .message = fmt::format(
            "the lines{} show {}{}: four weeks' demand runs from {:.0f}% to {:.0f}% of the mean, and is highest from "
            "week {} after {}. The plan and the reorder points are for {}, so stock is idle in quiet "
            "weeks and shortages fall in busy ones. To plan each season, give it a row with its months in periods{}",
            whose, kind, within, 100 * season.lowest, 100 * season.highest, season.highest_day / 7 + 1, terms.first_day,
            terms.has_seasons ? "each period as a whole" : "the whole window",
            terms.window_is_chosen ? ""
                                   : ". Set orders_window_days and orders_window_end to choose or confirm the window"),
        .may_change_plan = !terms.window_is_chosen};
}

}  // namespace

std::string days_text(std::span<const model::policy::DayOrdered> days) {
    std::string text;
    for (const auto& [day, units] : days) {
        if (!text.empty()) text += ' ';
        text += std::to_string(day);
        text += ':';
        text += model::format_number(units);
    }
    return text;
}

std::vector<model::policy::DayOrdered> parse_days(std::string_view text) {
    std::vector<model::policy::DayOrdered> days;
    while (!text.empty()) {
        const std::string_view word = text.substr(0, text.find(' '));
        text.remove_prefix(std::min(text.size(), word.size() + 1));
        const std::size_t colon = word.find(':');
        const double units = model::parse_number(word.substr(colon + 1)).value_or(0);
        if (units > 0)
            days.push_back({static_cast<int>(model::parse_number(word.substr(0, colon)).value_or(0)), units});
    }
    std::ranges::sort(days, {}, &model::policy::DayOrdered::day);
    return days;
}

void drop_reshaped_demand(const model::Table& demand_before, const model::Table& demand_after,
                          model::policy::History& history) {
    std::set<std::pair<std::string_view, std::string_view>> reshaped;
    // A scenario changes cells, and keeps the rows in their places.
    for (std::size_t row = 0; row < std::min(demand_before.size(), demand_after.size()); ++row) {
        const auto number = [&](const model::Table& table, const char* column) {
            return table.number(row, column).value_or(0);
        };
        const double before = number(demand_before, "std_per_day");
        const double after = number(demand_after, "std_per_day");
        const double in_step = before * number(demand_after, "mean_per_day") / number(demand_before, "mean_per_day");
        if (after != before && !(std::abs(after - in_step) <= 1e-6 * after))
            reshaped.emplace(demand_after.cell(row, "customer"), demand_after.cell(row, "product"));
    }
    std::erase_if(history.demands, [&](const model::policy::DemandHistory& lines) {
        return reshaped.contains({lines.customer, lines.product});
    });
}

std::vector<model::Problem> season_warnings(const model::policy::History& history, const SeasonTerms& terms) {
    std::map<std::string_view, std::vector<double>> products;
    std::vector<double> total(history.days);
    for (const model::policy::DemandHistory& lines : history.demands) {
        std::vector<double>& product = products.try_emplace(lines.product, history.days).first->second;
        for (const auto& [day, units] : lines.days) {
            product.at(day) += units;
            total.at(day) += units;
        }
    }
    std::vector<model::Problem> warnings;
    if (const auto season = model::policy::find_season(total); season && products.size() > 1)
        warnings.push_back(season_warning(*season, " of all products together", terms));
    model::LikeRows rows;
    std::optional<Season> first;
    for (const auto& entry : products) {
        const auto season = model::policy::find_season(entry.second);
        if (!season) continue;
        if (!first) first = season;
        rows.add([&] { return fmt::format("product={}", entry.first); });
    }
    if (first) rows.report(season_warning(*first, "", terms), warnings);
    return warnings;
}

}  // namespace entrepot::etl
