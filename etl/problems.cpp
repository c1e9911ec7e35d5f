#include "etl/problems.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace entrepot::etl {

void append(std::vector<model::Problem>& problems, const std::vector<model::Problem>& more) {
    problems.insert(problems.end(), more.begin(), more.end());
}

std::string summarise_errors(const std::vector<model::Problem>& problems) {
    const auto is_error = [](const model::Problem& problem) { return problem.severity == model::Severity::error; };
    const auto first = std::find_if(problems.begin(), problems.end(), is_error);
    if (first == problems.end()) return "";
    const auto others = std::count_if(first + 1, problems.end(), is_error);
    return model::describe(*first) + (others > 0 ? fmt::format(" (and {} more)", others) : "");
}

void copy_problems(db::Connection& connection, const std::string& table,
                   const std::vector<std::pair<std::string, db::Value>>& owner,
                   const std::vector<model::Problem>& problems) {
    std::vector<std::string> columns{"problem_number", "severity", "table_name", "row_key",
                                     "column_name",    "value",    "message"};
    for (const auto& [column, value] : owner) columns.push_back(column);
    db::CopyWriter writer(connection, table, columns);
    std::size_t number = 0;
    for (const model::Problem& problem : problems) {
        std::vector<db::Value> row{++number,
                                   problem.severity == model::Severity::error ? "error" : "warning",
                                   db::null_if_empty(problem.table),
                                   db::null_if_empty(problem.key),
                                   db::null_if_empty(problem.column),
                                   db::null_if_empty(problem.value),
                                   problem.message};
        for (const auto& [column, value] : owner) row.push_back(value);
        writer.add_row(row);
    }
    writer.finish();
}

}  // namespace entrepot::etl
