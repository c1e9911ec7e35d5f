#include "etl/db/problems.hpp"

namespace entrepot::etl {

void copy_problems(db::Connection& connection, const std::string& table,
                   const std::vector<std::pair<std::string, db::Value>>& owner,
                   const std::vector<model::Problem>& problems, std::size_t numbered_so_far) {
    std::vector<std::string> columns{"problem_number", "severity", "table_name", "row_key",
                                     "column_name",    "value",    "message",    "may_change_plan"};
    for (const auto& [column, value] : owner) columns.push_back(column);
    db::CopyWriter writer(connection, table, columns);
    std::size_t number = numbered_so_far;
    for (const model::Problem& problem : problems) {
        std::vector<db::Value> row{++number,
                                   problem.severity == model::Severity::error ? "error" : "warning",
                                   db::null_if_empty(problem.table),
                                   db::null_if_empty(problem.key),
                                   db::null_if_empty(problem.column),
                                   db::null_if_empty(problem.value),
                                   problem.message,
                                   problem.may_change_plan};
        for (const auto& [column, value] : owner) row.push_back(value);
        writer.add_row(row);
    }
    writer.finish();
}

std::vector<model::Problem> problems_in(const db::Result& rows) {
    std::vector<model::Problem> problems;
    for (const db::Row& row : rows) {
        problems.push_back({row["severity"].text() == "error" ? model::Severity::error : model::Severity::warning,
                            row["table_name"].string(), row["row_key"].string(), row["column_name"].string(),
                            row["value"].string(), row["message"].string(), std::nullopt,
                            row["may_change_plan"].boolean()});
    }
    return problems;
}

}  // namespace entrepot::etl
