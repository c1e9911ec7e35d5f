#include "etl/files/findings.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "etl/files/limits.hpp"
#include "etl/files/text.hpp"

namespace entrepot::etl::files {

void Findings::at_line(model::Severity severity, std::size_t line, std::string message, std::string_view column) {
    add(line, {.severity = severity, .column = std::string(column), .message = std::move(message)});
}

model::Problem Findings::about_cell(std::size_t row, std::size_t column, std::string message) const {
    return {.column = std::string(table_->spec().columns[column].name),
            .value = std::string(table_->cell(row, column)),
            .message = std::move(message),
            .row = row};
}

void Findings::at_cell(model::Severity severity, std::size_t row, std::size_t column, std::string message) {
    model::Problem problem = about_cell(row, column, std::move(message));
    problem.severity = severity;
    add(lines_[row], std::move(problem));
}

void Findings::note(std::size_t line, std::string message, std::string_view column) {
    add(line, {.severity = model::Severity::warning, .column = std::string(column), .message = std::move(message)},
        true);
}

void Findings::note_cell(std::size_t row, std::size_t column, std::string message) {
    model::Problem problem = about_cell(row, column, std::move(message));
    problem.severity = model::Severity::warning;
    add(lines_[row], std::move(problem), true);
}

void Findings::doubt_line(std::size_t line, std::string message, std::string_view column) {
    add(line, model::doubt({.column = std::string(column), .message = std::move(message)}));
}

void Findings::doubt_cell(std::size_t row, std::size_t column, std::string message) {
    add(lines_[row], model::doubt(about_cell(row, column, std::move(message))));
}

void Findings::add_checked(model::Problem problem) {
    const std::size_t line = problem.row ? lines_[*problem.row] : 0;
    add(line, std::move(problem));
}

void Findings::add(std::size_t line, model::Problem problem, bool is_note) {
    const bool cell_error = problem.row && problem.severity == model::Severity::error;
    if (cell_error && faulty_cells_.contains({*problem.row, problem.column})) return;
    if (++counts_[{problem.column, problem.severity}] > most_problems_per_column) return;
    if (cell_error) faulty_cells_.emplace(*problem.row, problem.column);
    entries_.push_back({line, std::move(problem), is_note});
}

std::vector<FileProblem> Findings::list() const {
    const std::string table(table_->spec().name);
    std::vector<FileProblem> problems;
    for (Entry entry : entries_) {
        model::Problem& problem = entry.problem;
        problem.table = table;
        problem.key = problem.row ? excerpt(table_->key(*problem.row)) : excerpt(problem.key);
        problem.column = excerpt(problem.column);
        problem.value = excerpt(problem.value);
        problems.push_back({file_, entry.line, std::move(problem), entry.is_note});
    }
    std::stable_sort(problems.begin(), problems.end(), [](const auto& a, const auto& b) { return a.line < b.line; });
    for (const auto& [kind, count] : counts_) {
        if (count <= most_problems_per_column) continue;
        const std::string message = fmt::format("has more problems than the {} listed", most_problems_per_column);
        problems.push_back({file_, 0, {kind.second, table, "", excerpt(kind.first), "", message}});
    }
    return problems;
}

}  // namespace entrepot::etl::files
