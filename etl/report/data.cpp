#include "etl/report/data.hpp"

#include <nlohmann/json.hpp>

#include "etl/report/period_data.hpp"
#include "etl/report/query_json.hpp"
#include "etl/report/stress_data.hpp"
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
                                "WHERE run_id = $1 AND alternative = 'baseline' ORDER BY rule, subject, period",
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
    return query_json(
        connection,
        "SELECT component, p.cost_per_year AS cost, a.alternative_cost AS before FROM entrepot.plan_weighted_costs p "
        "LEFT JOIN (SELECT * FROM entrepot.plan_component_savings WHERE alternative = 'baseline') a "
        "USING (run_id, component) WHERE run_id = $1",
        {facts.run.run_id});
}

void add_other_runs(db::Connection& connection, const std::string& network, json& data) {
    data["scenarios"] =
        query_json(connection,
                   "SELECT scenario, run_id, total_cost, gap, cost_change, cost_change_share, "
                   "open_warehouses, open_plants, co2_tonnes, unserved_units, note FROM entrepot.scenario_summary "
                   "WHERE network = $1 AND sweep IS NULL AND total_cost IS NOT NULL ORDER BY scenario <> 'base', 1",
                   {network});
    data["without_plan"] = query_json(connection, queries::scenarios_without_plan, {network});
    data["sweeps"] =
        query_json(connection,
                   "SELECT sweep, parameter, value, status, total_cost, lower_bound, open_warehouses, "
                   "co2_tonnes, unserved_units, idle_warehouses, is_stale, may_be_cheapest, run_id, "
                   "mean_delivery_days, share_within_1_day, share_within_2_days, mean_delivery_km, warehouse_names "
                   "FROM entrepot.sweep_curves WHERE network = $1 ORDER BY sweep, value",
                   {network});
}

}  // namespace

std::string report_data(db::Connection& connection, const Facts& facts, bool us_units) {
    json data{{"run_id", facts.run.run_id},
              {"has_plan", facts.run.has_plan()},
              {"us_units", us_units},
              {"before_label", facts.reference ? json(facts.reference->label) : json()},
              {"sites", sites_json(facts.sites)},
              {"items", items_json(facts.input["items"])},
              {"costs", costs_json(connection, facts)},
              {"problems", problems_json(connection, facts)}};
    data["iterations"] = query_json(connection,
                                    "SELECT seconds, phase, lower_bound, best_cost FROM entrepot.run_iterations "
                                    "WHERE run_id = $1 ORDER BY iteration",
                                    {facts.run.run_id});
    add_periods(connection, facts, data);
    if (facts.stress) data["stress"] = stress_json(connection, *facts.stress);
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
