#include "etl/input/periods.hpp"

#include <fmt/core.h>

#include <map>
#include <set>
#include <stdexcept>

#include "etl/input/deviation_steps.hpp"
#include "etl/input/order_days.hpp"
#include "etl/input/seasons.hpp"
#include "etl/scenario/lost_sites.hpp"
#include "etl/scenario/scenario.hpp"
#include "model/input/assemble.hpp"
#include "model/input/period_rows.hpp"

namespace entrepot::etl {
namespace {

/// A row that is replaced keeps its place, and its unserved_cost_per_unit.
void put_period_demand(const model::Table& rows, std::string_view period, model::Table& demand) {
    std::map<std::pair<std::string, std::string>, std::size_t> places;
    for (std::size_t row = 0; row < rows.size(); ++row) {
        if (rows.cell(row, std::size_t{0}) != period) continue;
        if (places.empty()) places = demand_rows(demand);
        const auto [place, is_new] = places.try_emplace(demand_key(rows, row), demand.size());
        if (is_new) demand.add_row();
        for (const char* column : {"customer", "product", "mean_per_day", "std_per_day"})
            demand.set(place->second, column, rows.cell(row, column));
    }
}

/// A recorded history does not say which demands it gave. Those that a season took from it have rows of the period.
model::policy::History marked_by_rows(model::policy::History days, const model::Table& rows, std::string_view period) {
    std::set<std::pair<std::string, std::string>> keys;
    for (std::size_t row = 0; row < rows.size(); ++row) {
        if (rows.cell(row, "period") == period) keys.insert(demand_key(rows, row));
    }
    for (model::policy::DemandHistory& lines : days.demands)
        lines.gives_demand = keys.contains({lines.customer, lines.product});
    return days;
}

std::vector<model::Problem> apply_period_scenario(const model::Input& input, std::string_view period,
                                                  model::Input& own) {
    const std::string scenario(input["periods"].cell(period_row(input, period), "scenario"));
    if (scenario.empty()) return {};
    return apply_scenario(own, scenario);
}

}  // namespace

std::size_t period_row(const model::Input& input, std::string_view period) {
    const model::Table& periods = input["periods"];
    for (std::size_t row = 0; row < periods.size(); ++row) {
        if (periods.cell(row, "period") == period) return row;
    }
    throw std::out_of_range(fmt::format("there is no period {}", period));
}

model::Input with_period_demand(const model::Input& input, std::string_view period) {
    model::Input own;
    for (const model::Table& table : input.tables()) {
        const std::string_view name = table.spec().name;
        if (name != "periods" && name != "period_demand") own[name] = table;
    }
    put_period_demand(input["period_demand"], period, own["demand"]);
    return own;
}

model::Input period_input(const model::Input& input, std::string_view period, std::vector<model::Problem>& problems) {
    if (period.empty()) return input;
    model::Input own = with_period_demand(input, period);
    append(problems, apply_period_scenario(input, period, own));
    own["scenario_changes"] = model::Table(input["scenario_changes"].spec());
    return own;
}

model::Input period_input(const model::Input& input, std::string_view period) {
    std::vector<model::Problem> said_by_validation;
    return period_input(input, period, said_by_validation);
}

model::Horizon assemble_horizon(const model::Input& input) {
    const model::Table& periods = input["periods"];
    std::vector<model::Horizon::Row> rows;
    rows.reserve(periods.size());
    for (std::size_t row = 0; row < periods.size(); ++row) {
        const std::string name(periods.cell(row, "period"));
        std::optional<int> year;
        if (const auto number = periods.number(row, "year")) year = static_cast<int>(*number);
        rows.push_back(
            {name, year, model::period_weight(periods, row),
             with_closed_sites_lost(model::assemble(period_input(input, name)), input, periods.cell(row, "scenario"))});
    }
    return model::Horizon(model::assemble(input), std::move(rows));
}

model::policy::History period_history(const model::Input& input, const model::policy::History& history,
                                      std::string_view period) {
    if (period.empty() || history.empty()) return history;
    const model::Months months = model::period_months(input["periods"], period_row(input, period));
    model::policy::History days = history;
    model::Table described = input["demand"];
    if (months.any()) {
        days = history_in_months(history, input.setting("orders_window_end"), months);
        put_demand_from_history(marked_by_rows(days, input["period_demand"], period), described);
    }
    model::Input own = with_period_demand(input, period);
    drop_reshaped_demand(described, own["demand"], days);
    described = own["demand"];
    const std::string scenario(input["periods"].cell(period_row(input, period), "scenario"));
    own["scenario_changes"] = model::Table(input["scenario_changes"].spec());
    add_scenario(own, scenario, steps_before_deviations(input, scenario, period));
    static_cast<void>(apply_period_scenario(input, period, own));
    drop_reshaped_demand(described, own["demand"], days);
    std::erase_if(days.demands, [](const model::policy::DemandHistory& lines) { return lines.days.empty(); });
    return days;
}

}  // namespace entrepot::etl
