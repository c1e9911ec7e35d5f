#include "etl/report/data.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <unordered_map>

#include "etl/report/query_json.hpp"
#include "etl/report/stock.hpp"
#include "etl/results/queries.hpp"
#include "model/input/like_problems.hpp"

namespace entrepot::etl::report {
namespace {

using nlohmann::json;

json sites_json(const std::vector<ReportSite>& sites) {
    json list = json::array();
    for (const ReportSite& site : sites) {
        list.push_back({{"code", site.code},
                        {"name", site.name},
                        {"kind", site.kind},
                        {"position", site.position ? json{site.position->longitude, site.position->latitude} : json()},
                        {"open", site.open},
                        {"size", site.size.empty() ? json() : json(site.size)},
                        {"change", site.open == site.was_open ? json() : json(site.open ? "opens" : "closes")}});
    }
    return list;
}

json items_json(const model::Table& items) {
    json list = json::array();
    for (std::size_t row = 0; row < items.size(); ++row) {
        const std::string code(items.cell(row, "item"));
        const std::string name(items.cell(row, "name"));
        list.push_back(
            {{"code", code}, {"name", name.empty() ? code : name}, {"kind", std::string(items.cell(row, "kind"))}});
    }
    return list;
}

/// Flows are most of the page, so they hold indexes and six digits.
void add_flows(db::Connection& connection, const Facts& facts, json& data) {
    std::unordered_map<std::string_view, std::size_t> sites;
    std::unordered_map<std::string_view, std::size_t> items;
    std::unordered_map<std::string_view, std::size_t> modes;
    for (const ReportSite& site : facts.sites) sites.emplace(site.code, sites.size());
    const model::Table& item_rows = facts.input["items"];
    for (std::size_t row = 0; row < item_rows.size(); ++row) items.emplace(item_rows.cell(row, "item"), row);

    json& mode_names = data["modes"] = json::array();
    json& flows = data["flows"] = json::array();
    const db::Result rows = connection.query(
        "SELECT origin, destination, mode, item, units_per_year, coalesce(tonnes_per_year, 0) "
        "FROM entrepot.plan_flows WHERE run_id = $1 ORDER BY 1, 2, 3, 4",
        {facts.run.run_id});
    const auto rounded = [](const db::Field& field) {
        return model::parse_number(fmt::format("{:.6g}", field.number())).value_or(0);
    };
    for (const db::Row& row : rows) {
        const auto [mode, is_new] = modes.emplace(row[2].text(), modes.size());
        if (is_new) mode_names.push_back(row[2].string());
        flows.push_back({sites.at(row[0].text()), sites.at(row[1].text()), mode->second, items.at(row[3].text()),
                         rounded(row[4]), rounded(row[5])});
    }
}

json problems_json(db::Connection& connection, const Facts& facts) {
    json list = json::array();
    for (model::Problem problem : model::grouped_for_reading(facts.problems)) {
        const std::string message = std::exchange(problem.message, "");
        const std::string place = model::describe(problem);
        list.push_back({{"severity", problem.severity == model::Severity::error ? "error"
                                     : problem.may_change_plan                  ? "doubt"
                                                                                : "warning"},
                        {"subject", place.substr(0, place.rfind(": "))},
                        {"message", message}});
    }
    if (facts.against) return list;
    for (json& row : query_json(connection,
                                "SELECT 'baseline' AS severity, subject, message FROM entrepot.alternative_violations "
                                "WHERE run_id = $1 AND alternative = 'baseline' ORDER BY rule, subject",
                                {facts.run.run_id})) {
        list.push_back(std::move(row));
    }
    return list;
}

json costs_json(db::Connection& connection, const Facts& facts) {
    if (facts.against) {
        return query_json(
            connection,
            "SELECT component, coalesce(to_cost, 0) AS cost, CASE WHEN NOT is_stale THEN from_cost END AS before "
            "FROM entrepot.compare_costs WHERE from_run = $1 AND to_run = $2",
            {facts.against->run_id, facts.run.run_id});
    }
    return query_json(connection,
                      "SELECT component, p.cost_per_year AS cost, a.cost_per_year AS before FROM entrepot.plan_costs p "
                      "LEFT JOIN (SELECT * FROM entrepot.alternative_costs WHERE alternative = 'baseline') a "
                      "USING (run_id, component) WHERE run_id = $1",
                      {facts.run.run_id});
}

void add_changes(db::Connection& connection, const Facts& facts, json& data) {
    // With no other run, no row matches.
    const std::vector<db::Value> pair{facts.against ? db::Value(facts.against->run_id) : std::nullopt,
                                      facts.run.run_id};
    const std::string moved =
        facts.against
            ? "SELECT * FROM entrepot.compare_customers WHERE from_run = $1 AND to_run = $2 AND change = 'moved'"
            : "SELECT *, baseline_warehouse AS from_warehouse, warehouse AS to_warehouse "
              "FROM entrepot.plan_cost_to_serve "
              "WHERE $1::bigint IS NULL AND run_id = $2 AND baseline_warehouse <> warehouse";
    data["moves"] =
        query_json(connection,
                   fmt::format("SELECT from_warehouse, to_warehouse, count(DISTINCT customer) AS customers, "
                               "sum(units_per_year) AS units_per_year FROM ({}) moved "
                               "GROUP BY 1, 2 ORDER BY 4 DESC, 1, 2",
                               moved),
                   pair);
    data["stock_changes"] =
        query_json(connection,
                   "SELECT warehouse, product, change, stock_value_change FROM entrepot.compare_stock "
                   "WHERE from_run = $1 AND to_run = $2 ORDER BY abs(stock_value_change) DESC, 1, 2",
                   pair);
}

void add_run_tables(db::Connection& connection, RunId run_id, json& data) {
    data["capacity"] = query_json(connection,
                                  "SELECT limit_kind, subject, site, destination, mode, item, used, capacity, unit, "
                                  "use_share, is_binding, is_minimum FROM entrepot.plan_capacity_use WHERE run_id = $1 "
                                  "ORDER BY is_binding DESC, is_minimum, use_share DESC NULLS LAST, subject",
                                  {run_id});
    data["unserved"] = query_json(connection, queries::unserved, {run_id});
    data["iterations"] = query_json(connection,
                                    "SELECT seconds, phase, lower_bound, best_cost FROM entrepot.run_iterations "
                                    "WHERE run_id = $1 ORDER BY iteration",
                                    {run_id});
}

void add_other_runs(db::Connection& connection, const std::string& network, json& data) {
    data["scenarios"] =
        query_json(connection,
                   "SELECT scenario, run_id, total_cost, gap, cost_change, cost_change_share, "
                   "open_warehouses, open_plants, co2_tonnes, unserved_units, note FROM entrepot.scenario_summary "
                   "WHERE network = $1 AND sweep IS NULL AND total_cost IS NOT NULL ORDER BY scenario <> 'base', 1",
                   {network});
    data["without_plan"] = query_json(connection, queries::scenarios_without_plan, {network});
    data["sweeps"] = query_json(connection,
                                "SELECT sweep, parameter, value, status, total_cost, lower_bound, open_warehouses, "
                                "co2_tonnes, unserved_units, idle_warehouses, is_stale, may_be_cheapest "
                                "FROM entrepot.sweep_curves WHERE network = $1 ORDER BY sweep, value",
                                {network});
}

}  // namespace

std::string report_data(db::Connection& connection, const Facts& facts) {
    json data{{"run_id", facts.run.run_id},
              {"has_plan", facts.run.has_plan()},
              {"before_label", facts.reference ? json(facts.reference->label) : json()},
              {"sites", sites_json(facts.sites)},
              {"items", items_json(facts.input["items"])},
              {"costs", costs_json(connection, facts)},
              {"problems", problems_json(connection, facts)}};
    add_flows(connection, facts, data);
    add_changes(connection, facts, data);
    add_run_tables(connection, facts.run.run_id, data);
    add_stock(connection, facts.run.run_id, data);
    add_other_runs(connection, facts.run.network, data);

    std::string safe;
    for (const char c : data.dump(-1, ' ', false, json::error_handler_t::replace)) {
        if (c == '<') {
            safe += "\\u003c";
        } else {
            safe += c;
        }
    }
    return safe;
}

}  // namespace entrepot::etl::report
