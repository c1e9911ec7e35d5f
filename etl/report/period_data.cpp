#include "etl/report/period_data.hpp"

#include <fmt/core.h>

#include <map>
#include <unordered_map>

#include "etl/report/query_json.hpp"
#include "etl/report/stock.hpp"
#include "etl/results/queries.hpp"
#include "etl/results/stored_run.hpp"

namespace entrepot::etl::report {
namespace {

using nlohmann::json;
using DetailsByPeriod = std::map<std::string, json>;

/// Flows are most of the page, so they hold indexes and six digits. Returns the modes' names.
json add_flows(db::Connection& connection, const Facts& facts, DetailsByPeriod& details) {
    std::unordered_map<std::string_view, std::size_t> sites;
    std::unordered_map<std::string_view, std::size_t> items;
    std::unordered_map<std::string_view, std::size_t> modes;
    for (const ReportSite& site : facts.sites) sites.emplace(site.code, sites.size());
    const model::Table& item_rows = facts.input["items"];
    for (std::size_t row = 0; row < item_rows.size(); ++row) items.emplace(item_rows.cell(row, "item"), row);

    json mode_names = json::array();
    const db::Result rows = connection.query(
        "SELECT origin, destination, mode, item, units_per_year, coalesce(tonnes_per_year, 0), period "
        "FROM entrepot.plan_flows WHERE run_id = $1 ORDER BY 1, 2, 3, 4",
        {facts.run.run_id});
    const auto rounded = [](const db::Field& field) {
        return model::parse_number(fmt::format("{:.6g}", field.number())).value_or(0);
    };
    for (const db::Row& row : rows) {
        const auto [mode, is_new] = modes.emplace(row[2].text(), modes.size());
        if (is_new) mode_names.push_back(row[2].string());
        details.at(row[6].string())["flows"].push_back({sites.at(row[0].text()), sites.at(row[1].text()), mode->second,
                                                        items.at(row[3].text()), rounded(row[4]), rounded(row[5])});
    }
    return mode_names;
}

/// Gives each period its own rows of a query, which has a column for it.
void share_out(json rows, const char* key, DetailsByPeriod& details) {
    for (auto& [period, own] : details) own[key] = json::array();
    for (json& row : rows) {
        json& list = details.at(row["period"].get<std::string>())[key];
        row.erase("period");
        list.push_back(std::move(row));
    }
}

void add_changes(db::Connection& connection, const Facts& facts, DetailsByPeriod& details) {
    // With no other run, no row matches.
    const std::vector<db::Value> pair{facts.against ? db::Value(facts.against->run_id) : std::nullopt,
                                      facts.run.run_id};
    const std::string moved =
        facts.against
            ? "SELECT * FROM entrepot.compare_customers WHERE from_run = $1 AND to_run = $2 AND change = 'moved'"
            : "SELECT *, baseline_warehouse AS from_warehouse, warehouse AS to_warehouse "
              "FROM entrepot.plan_cost_to_serve "
              "WHERE $1::bigint IS NULL AND run_id = $2 AND baseline_warehouse <> warehouse";
    share_out(query_json(connection,
                         fmt::format("SELECT from_warehouse, to_warehouse, count(DISTINCT customer) AS customers, "
                                     "sum(units_per_year) AS units_per_year, period FROM ({}) moved "
                                     "GROUP BY 1, 2, period ORDER BY 4 DESC, 1, 2",
                                     moved),
                         pair),
              "moves", details);
    share_out(query_json(connection,
                         "SELECT warehouse, product, change, stock_value_change, period FROM entrepot.compare_stock "
                         "WHERE from_run = $1 AND to_run = $2 ORDER BY abs(stock_value_change) DESC, 1, 2",
                         pair),
              "stock_changes", details);
}

constexpr const char* capacity_sql = R"(
    SELECT limit_kind, subject, site, destination, mode, item, used, capacity, unit, use_share, is_binding, is_minimum,
           period
    FROM entrepot.plan_capacity_use WHERE run_id = $1
    ORDER BY is_binding DESC, is_minimum, use_share DESC NULLS LAST, subject)";

// $2 is the other run of a pair, or NULL to compare with the baseline.
constexpr const char* periods_sql = R"(
    SELECT period, year, weight, cost_per_year AS cost, demand_per_year AS demand, unserved_units, co2_tonnes,
           open_warehouses,
           CASE WHEN $2::bigint IS NULL
               THEN (SELECT sum(cost_per_year) FROM entrepot.alternative_costs
                     WHERE (run_id, alternative, period) = ($1, 'baseline', p.period))
               ELSE (SELECT from_cost FROM entrepot.compare_periods
                     WHERE (from_run, to_run, period) = ($2, $1, p.period)) END AS before,
           ARRAY(SELECT site FROM entrepot.plan_sites WHERE (run_id, period) = ($1, p.period) AND is_open ORDER BY 1)
               AS open,
           ARRAY(SELECT site FROM entrepot.plan_sites WHERE (run_id, period) = ($1, p.period) AND is_lost ORDER BY 1)
               AS lost
    FROM entrepot.plan_periods p WHERE run_id = $1 AND period <> '' ORDER BY year, period)";

}  // namespace

void add_periods(db::Connection& connection, const Facts& facts, json& data) {
    const RunId run_id = facts.run.run_id;
    const std::string first = facts.periods.empty() ? "" : period_in_force(connection, run_id);
    DetailsByPeriod details;
    details[first]["flows"] = json::array();
    for (const ReportPeriod& period : facts.periods) details[period.name]["flows"] = json::array();
    data["modes"] = add_flows(connection, facts, details);
    add_changes(connection, facts, details);
    share_out(query_json(connection, capacity_sql, {run_id}), "capacity", details);
    share_out(query_json(connection, queries::unserved, {run_id, ""}), "unserved", details);
    add_stock(connection, run_id, first, details);

    const bool is_comparable = facts.reference && facts.reference->difference != Difference::other_input;
    json& periods = data["periods"] =
        query_json(connection, periods_sql, {run_id, facts.against ? db::Value(facts.against->run_id) : std::nullopt});
    for (json& period : periods) {
        const auto name = period["period"].get<std::string>();
        if (!is_comparable) period["before"] = nullptr;
        period["details"] = name == first ? json() : std::move(details.at(name));
    }
    data["schedule"] = query_json(connection, queries::schedule, {run_id, ""});
    for (auto& [key, value] : details.at(first).get_ref<json::object_t&>()) data[key] = std::move(value);
}

}  // namespace entrepot::etl::report
