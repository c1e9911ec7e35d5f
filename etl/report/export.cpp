#include "etl/report/export.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "etl/files/output.hpp"
#include "etl/files/sheet.hpp"
#include "etl/report/page.hpp"
#include "etl/results/stress_queries.hpp"
#include "etl/results/stress_totals.hpp"

namespace entrepot::etl::report {
namespace {

using files::Sheet;
using files::SheetCell;
using files::SheetType;

struct ResultTable {
    std::string_view relation;
    std::string_view file;
    std::string_view order;
    bool is_about_periods = false;  ///< a workbook of a plan with none leaves it out
};

// In the order of the workbook's sheets.
constexpr std::array<ResultTable, 22> result_tables{{
    {"plan_policies_to_load", "plan_policies_to_load", "warehouse, product", true},
    {"plan_periods", "plan_periods", "year, period", true},
    {"plan_schedule", "plan_schedule", "year, change, kind DESC, site", true},
    {"plan_weighted_costs", "plan_weighted_costs", "cost_per_year DESC, component", true},
    {"plan_policies", "plan_policies", "period, warehouse, product"},
    {"plan_sites", "plan_sites", "year, period, is_open DESC, kind DESC, site"},
    {"plan_costs", "plan_costs", "period, cost_per_year DESC, component"},
    {"plan_policy_totals", "plan_policy_totals", "period, warehouse"},
    {"plan_inventory", "plan_inventory", "period, warehouse, product"},
    {"plan_flows", "plan_flows", "period, origin, destination, mode, item"},
    {"plan_unserved", "plan_unserved", "period, customer, product"},
    {"plan_stock", "plan_stock", "period, warehouse, product"},
    {"plan_capacity_use", "plan_capacity_use", "period, is_minimum, use_share DESC NULLS LAST, limit_kind, subject"},
    {"plan_sourcing", "plan_sourcing", "period, site, item"},
    {"plan_transport", "plan_transport", "period, leg, mode"},
    {"plan_cost_to_serve", "plan_cost_to_serve", "period, customer, product, warehouse, mode"},
    {"plan_savings", "plan_savings", "alternative"},
    {"plan_site_changes", "plan_site_changes", "alternative, change, site"},
    {"plan_service", "plan_service", "alternative, within_days"},
    {"runs", "run", "run_id"},
    {"run_problems", "run_problems", "problem_number"},
    {"run_iterations", "run_iterations", "iteration"},
}};

/// How a workbook shows a column's numbers. It holds them in full.
std::string display_format(std::string_view column, const db::Result& rows, std::size_t index) {
    if (rows.column_type(index) != db::ColumnType::number || column.ends_with("itude")) return "";
    if (column == "year" || column == "first_year" || column == "last_year") return "";
    if (column == "weight") return "0.0000";
    if (column == "gap" || column == "gap_of_avoidable") return "0.0000%";
    if (column == "target" || column.ends_with("service_level") || column.ends_with("_share") ||
        column.ends_with("_rate"))
        return "0.0%";
    for (const db::Row& row : rows) {
        if (row[index].text().find('.') != std::string_view::npos) return "#,##0.00";
    }
    return column.ends_with("_id") ? "" : "#,##0";
}

Sheet result_sheet(std::string_view name, const db::Result& rows) {
    Sheet sheet{std::string(name), {}, rows.size()};
    for (std::size_t index = 0; index < rows.column_names().size(); ++index) {
        const std::string& column = rows.column_names()[index];
        sheet.columns.push_back({.name = column, .format = display_format(column, rows, index)});
    }
    sheet.cell = [rows](std::size_t row, std::size_t column) -> SheetCell {
        const db::Field field = rows[row][column];
        if (field.is_null() || rows.column_type(column) == db::ColumnType::text) return {field.text()};
        if (rows.column_type(column) == db::ColumnType::number) return {field.text(), SheetType::number};
        return {field.boolean() ? "true" : "false", SheetType::boolean};
    };
    return sheet;
}

/// Puts `period` straight after the first column, where a reader sees it without scrolling.
void bring_period_forward(Sheet& sheet) {
    const auto found = std::ranges::find_if(sheet.columns, [](const auto& column) { return column.name == "period"; });
    const auto place = static_cast<std::size_t>(found - sheet.columns.begin());
    if (found == sheet.columns.end() || place <= 1) return;
    std::rotate(sheet.columns.begin() + 1, found, found + 1);
    sheet.cell = [cell = std::move(sheet.cell), place](std::size_t row, std::size_t column) {
        if (column == 1) return cell(row, place);
        return cell(row, column == 0 || column > place ? column : column - 1);
    };
}

std::vector<Sheet> load_results(db::Connection& connection, RunId run_id) {
    std::vector<Sheet> sheets;
    for (const auto& [relation, file, order, is_about_periods] : result_tables) {
        const std::string sql = fmt::format("SELECT * FROM entrepot.{} WHERE run_id = $1 ORDER BY {}", relation, order);
        sheets.push_back(result_sheet(file, connection.query(sql, {run_id})));
    }
    const std::int64_t stress_id = find_stress_test(connection, run_id).value_or(StressTotals()).stress_id;
    sheets.push_back(result_sheet("stress_summary", connection.query(queries::stress_cases, {stress_id})));
    sheets.push_back(result_sheet("stress_unserved", connection.query(queries::stress_unserved, {stress_id})));
    return sheets;
}

}  // namespace

double seconds_to_export(const model::Input& input, const ExportOptions& options) {
    // A plan has a flow and a cost to serve for each demand. Order lines give at most a demand each.
    const double pairs = static_cast<double>(input["sites"].size()) * static_cast<double>(input["items"].size());
    const double demands = std::min(
        pairs, static_cast<double>(input["demand"].size() + input["period_demand"].size() + input["orders"].size()));
    const auto periods = static_cast<double>(std::max<std::size_t>(input["periods"].size(), 1));
    return periods * demands *
           ((options.csv ? 1.5e-5 : 0) + (options.workbook ? 6e-5 : 0) + (options.report ? 1e-5 : 0));
}

std::vector<std::filesystem::path> export_plan(db::Connection& connection, RunId run_id,
                                               const std::filesystem::path& folder, const ExportOptions& options) {
    std::vector<Sheet> sheets;
    std::string page;
    bool has_periods = false;
    {
        const db::Transaction snapshot(connection, db::Transaction::Mode::snapshot);
        if (const RunRecord run = load_run(connection, run_id); !run.has_plan()) {
            throw UsageError(fmt::format("run {} has no plan to export: its status is {}", run_id, name(run.status)));
        }
        has_periods = !period_names(connection, run_id).empty();
        if (options.csv || options.workbook) sheets = load_results(connection, run_id);
        if (options.report) page = report_page(connection, {.run = run_id, .units = options.units});
    }
    files::OutputFiles output(folder);
    if (options.csv) {
        // Empty tables too, so that no file of an earlier export passes for part of this one.
        for (const Sheet& sheet : sheets) output.add(sheet.name + ".csv", csv_text(sheet));
    }
    for (const ResultTable& table : result_tables) {
        if (table.is_about_periods && !has_periods)
            std::erase_if(sheets, [&](const Sheet& sheet) { return sheet.name == table.file; });
    }
    std::erase_if(sheets, [](const Sheet& sheet) { return sheet.name.starts_with("stress_") && sheet.rows == 0; });
    if (has_periods) std::ranges::for_each(sheets, bring_period_forward);
    if (options.workbook) write_workbook(sheets, output.draft("plan.xlsx"), files::Precision::spreadsheet);
    if (options.report) output.add("report.html", page);
    return output.commit();
}

}  // namespace entrepot::etl::report
