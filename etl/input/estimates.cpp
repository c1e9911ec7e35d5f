#include "etl/input/estimates.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "etl/input/deviation_steps.hpp"
#include "etl/input/period_checks.hpp"
#include "etl/input/periods.hpp"
#include "etl/scenario/filter.hpp"
#include "etl/scenario/plain_steps.hpp"
#include "model/input/assemble.hpp"
#include "model/input/period_rows.hpp"
#include "model/policy/estimate_inputs.hpp"
#include "solver/solve.hpp"

namespace entrepot::etl {
namespace {

/// Whether a scenario might give a period a fill rate. It is quick, and the input need not be valid.
bool may_add_fill_rate(const model::Table& changes) {
    for (std::size_t row = 0; row < changes.size(); ++row) {
        for (const char* column : {"column_name", "filter"}) {
            if (plain_name(changes.cell(row, column)).find("fill_rate") != std::string::npos) return true;
        }
    }
    return false;
}

/// Only a network that is planned in a moment gets a rough plan. A large one has so many stocks that a typical one
/// serves.
std::optional<model::Plan> rough_plan(const model::Network& network, std::size_t periods) {
    // Both count in all periods together.
    constexpr std::size_t most_pairs = 100'000;  // of a demand and a warehouse
    constexpr std::size_t most_stocks = 2000;  // of an item and a warehouse, as each stock takes a millisecond to play
    const std::size_t warehouses = periods * network.sites_of(model::SiteKind::warehouse).size();
    if (warehouses * network.demands().size() > most_pairs || warehouses * network.items().size() > most_stocks)
        return std::nullopt;
    solver::Outcome outcome = solver::solve(network, {.time_limit_seconds = 5, .gap = 0.01, .threads = 1});
    // A search that ends on its gap always gives the same plan, and so the same input to record.
    return outcome.stop == solver::StopReason::gap_reached ? std::move(outcome.plan) : std::nullopt;
}

/// Writes the fill rate beside each service level that was estimated from it. A level that stood alone would look like
/// a target of the user's which the fill rate overrides.
model::policy::EstimatedInputs estimate_beside_fill_rates(model::Input& input, const model::policy::History& history,
                                                          std::size_t periods) {
    const std::array<model::Table, 2> before{input["items"], input["stocking"]};
    model::policy::EstimatedInputs estimates = model::policy::estimate_inputs(
        input, history, [periods](const model::Network& network) { return rough_plan(network, periods); });
    std::map<std::string, std::string, std::less<>> of_items;
    for (const model::Table& given : before) {
        model::Table& table = input[given.spec().name];
        const bool is_items = given.spec().name == "items";
        for (std::size_t row = 0; row < given.size(); ++row) {
            const std::string item(given.cell(row, is_items ? "item" : "product"));
            const std::string_view own = given.cell(row, "fill_rate");
            if (is_items) of_items[item] = own.empty() ? input.setting("fill_rate") : own;
            if (own.empty() && given.cell(row, "service_level") != table.cell(row, "service_level"))
                table.set(row, "fill_rate", of_items.at(item));
        }
    }
    return estimates;
}

/// Of a period's warnings, adds those about a column that no earlier period's were about.
void add_new_warnings(std::string_view period, std::vector<model::Problem> warnings,
                      std::vector<model::Problem>& said) {
    for (model::Problem& warning : warnings) {
        const auto is_alike = [&](const model::Problem& other) {
            return other.table == warning.table && other.column == warning.column;
        };
        if (std::ranges::any_of(said, is_alike)) continue;
        warning.message = fmt::format("in period {}: {}. Each period has its own estimate", period, warning.message);
        said.push_back(std::move(warning));
    }
}

std::vector<model::Problem> estimate_each_period(model::Input& input, const model::policy::History& history) {
    std::vector<model::Problem> warnings;
    for (std::size_t row = 0; row < input["periods"].size(); ++row) {
        const std::string period(input["periods"].cell(row, "period"));
        const model::Input given = period_input(input, period);
        const model::policy::History days = period_history(input, history, period);
        if (!model::policy::may_estimate_inputs(given, days)) continue;
        model::Input estimated = given;
        const model::policy::EstimatedInputs found =
            estimate_beside_fill_rates(estimated, days, input["periods"].size());
        add_new_warnings(period, found.warnings, warnings);
        const std::vector<Change> estimates = estimate_steps(given, std::move(estimated), found);
        if (estimates.empty()) continue;
        const std::string scenario(input["periods"].cell(row, "scenario"));
        std::vector<Change> steps = scenario_changes(input, scenario);
        steps.insert(steps.end(), estimates.begin(), estimates.end());
        give_period_a_scenario(input, row, scenario.empty() ? "estimates" : scenario, steps);
    }
    return warnings;
}

}  // namespace

std::vector<model::Problem> add_estimates(model::Input& input, const model::policy::History& history) {
    const bool has_periods = !input["periods"].empty();
    if (!model::policy::may_estimate_inputs(input, history) &&
        !(has_periods && may_add_fill_rate(input["scenario_changes"])))
        return {};
    if (model::has_errors(model::validate(input))) return {};
    if (!has_periods) return estimate_beside_fill_rates(input, history, 1).warnings;
    if (model::has_errors(check_periods(input))) return {};
    return estimate_each_period(input, history);
}

}  // namespace entrepot::etl
