#include "etl/batch/sweep_design.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "etl/input/extract.hpp"
#include "etl/input/period_checks.hpp"
#include "etl/input/shipment_weights.hpp"
#include "etl/scenario/change.hpp"
#include "etl/scenario/filter.hpp"
#include "etl/scenario/scenario.hpp"
#include "model/input/assemble.hpp"
#include "model/input/input_error.hpp"

namespace entrepot::etl {
namespace {

/// What a sweep varies: changes that lack only their value.
struct Variation {
    std::string parameter;
    std::vector<Change> changes;
};

Variation vary_warehouses(const SweepRequest& request) {
    if (!request.filter.empty()) throw UsageError("--filter does not go with --vary warehouses");
    return {"number of warehouses",
            {{"settings", "setting=min_warehouses", "value", "set"},
             {"settings", "setting=max_warehouses", "value", "set"}}};
}

Variation vary_freight(const model::Input& input, const std::string& filter) try {
    Variation variation{"factor on freight rates"};
    const auto multiply = [&](const char* table, std::initializer_list<const char*> columns) {
        if (!matches_any_row(input, table, filter)) return;
        for (const char* column : columns) variation.changes.push_back({table, filter, column, "multiply"});
    };
    // Lanes go first, or one that takes its price from a rate would be multiplied twice.
    const bool by_shipment = has_shipment_costs(input);
    multiply("lanes", {"cost_per_unit", "cost_per_tonne"});
    if (by_shipment) multiply("lanes", {"cost_per_shipment", "min_charge"});
    multiply("rates", {"cost_per_tonne", "cost_per_tonne_km"});
    if (by_shipment) multiply("rates", {"cost_per_shipment", "cost_per_km", "min_charge"});
    if (variation.changes.empty()) throw UsageError(fmt::format("--filter \"{}\" matches no rate and no lane", filter));
    return variation;
} catch (const BadChange& fault) {
    throw UsageError(fmt::format("--filter: {}", fault.what()));
}

Variation vary_demand(const model::Input& input, const std::string& filter) try {
    Variation variation{"factor on demand"};
    const auto multiply = [&](const char* table) {
        for (const char* column : {"mean_per_day", "std_per_day"})
            variation.changes.push_back({table, filter, column, "multiply"});
    };
    const bool in_periods = matches_any_row(input, "period_demand", filter);
    if (!in_periods || matches_any_row(input, "demand", filter)) multiply("demand");
    if (in_periods) multiply("period_demand");
    return variation;
} catch (const BadChange& fault) {
    throw UsageError(fmt::format("--filter: {}", fault.what()));
}

/// The input as a scenario's steps see it: without the period_demand rows that come from order lines.
model::Input with_given_period_demand(db::Connection& connection, const SweepRequest& request, model::Input input) {
    const auto tables = find_source_tables(connection, {request.network, request.source_schema});
    const auto given = tables.find("period_demand");
    model::Table& rows = input["period_demand"];
    if (!rows.empty()) rows = given == tables.end() ? model::Table(rows.spec()) : given->second.read(connection);
    return input;
}

Variation vary_coverage(const model::Input& input, const std::string& filter) {
    const model::Table& coverage = input["coverage"];
    if (!filter.empty()) return {"share of demand delivered in time", {{"coverage", filter, "share", "set"}}};
    if (coverage.size() != 1) throw UsageError("--vary coverage needs a delivery time, such as --filter within_days=2");
    return {fmt::format("share of demand delivered within {} days", coverage.cell(0, "within_days")),
            {{"coverage", "", "share", "set"}}};
}

Variation vary_co2(const SweepRequest& request) {
    if (!request.filter.empty()) throw UsageError("--filter does not go with --vary co2");
    return {"most tonnes of CO2 a year", {{"settings", "setting=max_co2_tonnes", "value", "set"}}};
}

Variation vary_column(const SweepRequest& request) {
    const std::size_t dot = request.vary.find('.');
    const std::string operation = request.operation.empty() ? "set" : request.operation;
    const char* prefix = operation == "multiply" ? "factor on " : (operation == "add" ? "amount added to " : "");
    return {prefix + request.vary,
            {{plain_name(request.vary.substr(0, dot)), request.filter, request.vary.substr(dot + 1), operation}}};
}

Variation variation_of(const model::Input& input, const SweepRequest& request) {
    if (request.vary.find('.') != std::string::npos) return vary_column(request);
    if (!request.operation.empty()) throw UsageError("--operation goes only with --vary TABLE.COLUMN");
    const std::string& filter = request.filter;
    if (request.vary == "warehouses") return vary_warehouses(request);
    if (request.vary == "coverage") return vary_coverage(input, filter);
    if (request.vary == "co2") return vary_co2(request);
    if (request.vary == "freight") return vary_freight(input, filter);
    if (request.vary == "service-level" || request.vary == "service_level") {
        return {"service level",
                {{"items", "kind=product" + (filter.empty() ? "" : ";" + filter), "service_level", "set"}}};
    }
    if (request.vary == "demand") return vary_demand(input, filter);
    if (model::find_setting(request.vary) != nullptr) {
        throw UsageError(fmt::format("to vary that setting, give --vary settings.{}", request.vary));
    }
    throw UsageError(fmt::format(
        "--vary takes warehouses, service-level, freight, demand, coverage, co2 or TABLE.COLUMN, and not \"{}\"",
        request.vary));
}

/// A fault is better found now than by every run of the sweep.
void check_point(model::Input input, const SweepPoint& point) {
    if (!scenario_changes(input, point.scenario).empty()) {
        throw UsageError(
            fmt::format("scenario_changes already has a scenario {}: choose another --name", point.scenario));
    }
    add_scenario(input, point.scenario, point.changes);
    std::vector<model::Problem> problems = apply_scenario(input, point.scenario);
    if (!model::has_errors(problems)) problems = model::validate(input);
    if (!model::has_errors(problems)) problems = check_periods(input);
    if (model::has_errors(problems))
        throw model::InputError(problems, fmt::format("scenario {} would not be valid", point.scenario));
}

}  // namespace

std::vector<double> sweep_range(double from, double to, double step) {
    const double steps = std::floor(std::abs(to - from) / step + 1e-9);
    if (!(step > 0) || !std::isfinite(step)) throw UsageError("--step must be above 0");
    if (!(steps < most_sweep_values)) throw UsageError(fmt::format("a sweep has at most {} values", most_sweep_values));
    std::vector<double> values;
    for (int index = 0; index <= steps; ++index) {
        // Rounded, so that 0.9 + 0.05 is 0.95 and -0.3 + 3 x 0.1 is 0.
        const double value = from + index * (to < from ? -step : step);
        const bool is_zero = std::abs(value) < 1e-12 * std::abs(from);
        values.push_back(is_zero ? 0 : model::parse_number(fmt::format("{:.12g}", value)).value_or(value));
    }
    return values;
}

Sweep design_sweep(db::Connection& connection, const SweepRequest& request) {
    if (!std::ranges::all_of(request.values, [](double value) { return std::isfinite(value); })) {
        throw UsageError("the values of a sweep must be finite numbers");
    }
    const std::set<double> values(request.values.begin(), request.values.end());
    if (values.empty() || values.size() > most_sweep_values) {
        throw UsageError(
            fmt::format("a sweep needs 1 to {} values: give --values, or --from and --to", most_sweep_values));
    }
    const auto [input, problems, base_fingerprint, history, placing] =
        extract_input(connection, {request.network, request.source_schema}, request.scenario);
    if (model::has_errors(problems)) throw model::InputError(problems);
    const std::vector<Change> already_made = scenario_changes(input, request.scenario);
    const Variation variation = variation_of(with_given_period_demand(connection, request, input), request);
    const std::string usual_name = (request.scenario == base_scenario ? "" : request.scenario + "+") + request.vary;
    Sweep sweep{request.network, request.name.empty() ? usual_name : request.name,
                variation.parameter + (request.filter.empty() ? "" : " where " + request.filter)};
    for (const double value : values) {
        const std::string text = model::format_number(value);
        SweepPoint point{value, fmt::format("{}={}", sweep.name, text), variation.changes};
        for (Change& change : point.changes) change.value = text;
        check_point(input, point);
        point.changes.insert(point.changes.begin(), already_made.begin(), already_made.end());
        sweep.points.push_back(std::move(point));
    }
    return sweep;
}

}  // namespace entrepot::etl
