#include "etl/input/seasons.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <set>

#include "etl/scenario/scenario.hpp"
#include "model/input/assemble.hpp"
#include "model/input/period_rows.hpp"
#include "model/input/size_limits.hpp"

namespace entrepot::etl {
namespace {

using model::policy::DemandHistory;
using model::policy::History;

// A window that has under this share of a season's days says too little about it.
constexpr double least_share_of_season = 0.75;

/// Makes the period_demand rows of the periods with months.
class SeasonDemand {
public:
    SeasonDemand(const History& history, std::string_view last_day, const model::Input& before,
                 const std::string& scenario, model::Input& input)
        : history_(history),
          last_day_(last_day),
          scenario_(scenario),
          before_(before),
          periods_(input["periods"]),
          rows_(input["period_demand"]) {
        const auto places = demand_rows(before["demand"]);
        for (const DemandHistory& lines : history.demands) {
            if (lines.gives_demand) from_orders_.push_back(places.at({lines.customer, lines.product}));
        }
        for (std::size_t row = 0; row < rows_.size(); ++row)
            given_[std::string(rows_.cell(row, "period"))].insert(demand_key(rows_, row));
    }

    std::vector<model::Problem> run() && {
        if (from_orders_.empty()) doubt_idle_months();
        for (std::size_t row = 0; row < periods_.size() && !from_orders_.empty(); ++row) {
            if (model::period_months(periods_, row).any()) add_period(row);
        }
        return std::move(problems_);
    }

private:
    void doubt_idle_months() {
        std::optional<std::size_t> first;
        for (std::size_t row = 0; row < periods_.size(); ++row) {
            if (model::period_months(periods_, row).none()) continue;
            if (!periods_.cell(row, "scenario").empty() || given_.contains(name_of(row))) return;
            first = first.value_or(row);
        }
        if (!first) return;
        problems_.push_back(model::doubt(model::cell_problem(
            periods_, *first, "months",
            "has no effect on demand, as none comes from order lines, so every season has the same. Give orders for "
            "customers and products that have no demand row, or give period_demand rows")));
    }

    [[nodiscard]] std::string name_of(std::size_t row) const { return std::string(periods_.cell(row, "period")); }

    [[nodiscard]] model::Table demand_in(const History& days) const {
        model::Table demand = before_["demand"];
        put_demand_from_history(days, demand);
        const std::vector<Change> changes = scenario_changes(before_, scenario_);
        if (std::ranges::find(changes, "demand", &Change::table) == changes.end()) return demand;
        model::Input season = before_;
        season["demand"] = std::move(demand);
        static_cast<void>(apply_scenario(season, scenario_));  // the run's own use of it reports any faults
        return season["demand"];
    }

    void add_period(std::size_t period) {
        const History days = history_in_months(history_, last_day_, model::period_months(periods_, period));
        const model::Table demand = demand_in(days);
        const std::string name = name_of(period);
        const auto& given = given_[name];
        const std::size_t rows_before = rows_.size();
        for (const std::size_t row : from_orders_) {
            if (given.contains(demand_key(demand, row))) continue;
            const std::size_t added = rows_.add_row();
            rows_.set(added, "period", name);
            for (const char* column : {"customer", "product", "mean_per_day", "std_per_day"})
                rows_.set(added, column, demand.cell(row, column));
        }
        if (rows_.size() > rows_before) check_days(period, days);
    }

    void check_days(std::size_t period, const History& days) {
        const int season_days = model::days_in(model::period_months(periods_, period));
        const std::string window = fmt::format("the window of {} days to {}", history_.days, last_day_);
        const auto has_lines = [](const DemandHistory& lines) { return lines.gives_demand && !lines.days.empty(); };
        if (std::ranges::none_of(days.demands, has_lines)) {
            problems_.push_back(model::cell_problem(
                periods_, period, "months",
                fmt::format(
                    "no order line of {} falls in these months, for the customers and products that have no demand "
                    "row. Set orders_window_days to reach some, or give the period's demand in period_demand",
                    window)));
        } else if (days.days < least_share_of_season * season_days) {
            problems_.push_back(model::doubt(model::cell_problem(
                periods_, period, "months",
                fmt::format("only {} of their {} days are in {}, so the period's demand rests on those alone. Give "
                            "more order lines and a longer window, or give its demand in period_demand",
                            days.days, season_days, window))));
        }
    }

    const History& history_;
    std::string_view last_day_;
    const std::string& scenario_;
    const model::Input& before_;
    const model::Table& periods_;
    model::Table& rows_;
    std::vector<std::size_t> from_orders_;                                        // rows of demand
    std::map<std::string, std::set<std::pair<std::string, std::string>>> given_;  // by period
    std::vector<model::Problem> problems_;
};

}  // namespace

std::pair<std::string, std::string> demand_key(const model::Table& table, std::size_t row) {
    return {std::string(table.cell(row, "customer")), std::string(table.cell(row, "product"))};
}

std::map<std::pair<std::string, std::string>, std::size_t> demand_rows(const model::Table& demand) {
    std::map<std::pair<std::string, std::string>, std::size_t> rows;
    for (std::size_t row = 0; row < demand.size(); ++row) rows.try_emplace(demand_key(demand, row), row);
    return rows;
}

std::vector<int> months_of_days(int days, std::string_view last_day) {
    namespace chrono = std::chrono;
    if (last_day.empty() || model::check_value(*model::find_setting("orders_window_end"), last_day)) return {};
    const auto part = [&](std::size_t start, std::size_t length) {
        return std::stoi(std::string(last_day.substr(start, length)));
    };
    const chrono::sys_days last = chrono::year(part(0, 4)) / part(5, 2) / part(8, 2);
    std::vector<int> months(days);
    for (int day = 0; day < days; ++day) {
        const chrono::year_month_day date = last - chrono::days(days - 1 - day);
        months[day] = static_cast<int>(static_cast<unsigned>(date.month())) - 1;
    }
    return months;
}

History history_in_months(const History& history, std::string_view last_day, model::Months months) {
    constexpr int left_out = -1;
    History kept;
    std::vector<int> places(history.days, left_out);
    const std::vector<int> calendar = months_of_days(history.days, last_day);
    for (std::size_t day = 0; day < calendar.size(); ++day) {
        if (months[calendar[day]]) places[day] = kept.days++;
    }
    for (const DemandHistory& lines : history.demands) {
        DemandHistory& own =
            kept.demands.emplace_back(DemandHistory{lines.customer, lines.product, {}, lines.gives_demand});
        for (const auto& [day, units] : lines.days) {
            if (places.at(day) != left_out) own.days.push_back({places[day], units});
        }
    }
    return kept;
}

History without_seasons(History history, std::string_view last_day, const model::Table& periods) {
    std::vector<std::size_t> seasons;  // by day: the first period with its month, or one more
    std::vector<double> lengths(periods.size() + 1);
    for (const int month : months_of_days(history.days, last_day)) {
        std::size_t row = 0;
        while (row < periods.size() && !model::period_months(periods, row)[month]) ++row;
        ++lengths[seasons.emplace_back(row)];
    }
    if (seasons.empty() || lengths.back() == history.days) return history;
    std::map<std::string, std::vector<double>> means;  // by product and season, and then of all days
    for (const DemandHistory& lines : history.demands) {
        std::vector<double>& own = means.try_emplace(lines.product, lengths.size() + 1).first->second;
        for (const auto& [day, units] : lines.days) own[seasons[day]] += units / lengths[seasons[day]];
        own.back() += lines.units() / history.days;
    }
    for (DemandHistory& lines : history.demands) {
        const std::vector<double>& own = means.at(lines.product);
        for (auto& [day, units] : lines.days) units *= own.back() / own[seasons[day]];
    }
    // A season in which a product has no line at all cannot be scaled, and is filled instead.
    for (const auto& [product, own] : means) {
        DemandHistory& filling = history.demands.emplace_back(DemandHistory{.product = product});
        for (int day = 0; day < history.days; ++day) {
            if (own[seasons[day]] == 0) filling.days.push_back({day, own.back()});
        }
    }
    return history;
}

void put_demand_from_history(const History& history, model::Table& demand) {
    const auto rows = demand_rows(demand);
    for (const DemandHistory& lines : history.demands) {
        const auto row = rows.find({lines.customer, lines.product});
        if (!lines.gives_demand || row == rows.end()) continue;
        const double mean = lines.units() / std::max(1, history.days);
        double squares = mean * mean * static_cast<double>(history.days - std::ssize(lines.days));
        for (const model::policy::DayOrdered& each : lines.days) squares += std::pow(each.units - mean, 2);
        demand.set(row->second, "mean_per_day", model::format_number(mean));
        demand.set(row->second, "std_per_day",
                   model::format_number(std::sqrt(squares / std::max(1, history.days - 1))));
    }
}

std::vector<model::Problem> add_season_demand(const History& history, std::string_view last_day,
                                              const model::Input& before, const std::string& scenario,
                                              model::Input& input) {
    if (!model::check_size(input).empty()) return {};
    return SeasonDemand(history, last_day, before, scenario, input).run();
}

void settle_seasons(const History& history, std::string_view last_day, model::Input& input) {
    model::Table& periods = input["periods"];
    bool has_months = false;
    for (std::size_t row = 0; row < periods.size(); ++row) {
        if (model::period_months(periods, row).none()) continue;
        has_months = true;
        if (periods.cell(row, "weight").empty())
            periods.set(row, "weight", model::format_number(model::period_weight(periods, row)));
    }
    if (!has_months || history.empty()) return;
    model::Table& settings = input["settings"];
    std::size_t row = 0;
    while (row < settings.size() && settings.cell(row, "setting") != "orders_window_end") ++row;
    if (row == settings.size()) settings.set(settings.add_row(), "setting", "orders_window_end");
    settings.set(row, "value", last_day);
}

}  // namespace entrepot::etl
