#pragma once

#include <map>
#include <set>

#include "etl/files/read.hpp"
#include "model/input/problem.hpp"

namespace entrepot::etl::files {

/// The problems of one table's file, and the line that each of its rows came from.
class Findings {
public:
    Findings(std::string file, const model::Table& table) : file_(std::move(file)), table_(&table) {}

    [[nodiscard]] const std::string& file() const { return file_; }

    /// Call it when the rows have moved to another table.
    void follow(const model::Table& table) { table_ = &table; }

    /// Call it for each row that is added to the table.
    void note_row(std::size_t line) { lines_.push_back(static_cast<std::uint32_t>(line)); }
    [[nodiscard]] std::size_t line_of(std::size_t row) const { return lines_[row]; }

    void at_line(model::Severity severity, std::size_t line, std::string message, std::string_view column = "");

    /// These two say how something was read, where that is sure.
    void note(std::size_t line, std::string message, std::string_view column = "");
    void note_cell(std::size_t row, std::size_t column, std::string message);

    /// The value shown is the one that the table holds now. A cell gets only its first error.
    void at_cell(model::Severity severity, std::size_t row, std::size_t column, std::string message);

    /// The same two, for a warning that may change the plan: see model::doubt.
    void doubt_line(std::size_t line, std::string message, std::string_view column = "");
    void doubt_cell(std::size_t row, std::size_t column, std::string message);

    /// Takes a problem that model::check_rows found in this table.
    void add_checked(model::Problem problem);

    /// Says that rows or a required column are missing, so that later checks would only echo that fault.
    void mark_incomplete() { incomplete_ = true; }
    [[nodiscard]] bool incomplete() const { return incomplete_; }

    /// In the order of their lines.
    [[nodiscard]] std::vector<FileProblem> list() const;

private:
    struct Entry {
        std::size_t line = 0;
        model::Problem problem;
        bool is_note = false;
    };

    [[nodiscard]] model::Problem about_cell(std::size_t row, std::size_t column, std::string message) const;
    void add(std::size_t line, model::Problem problem, bool is_note = false);

    std::string file_;
    const model::Table* table_;
    std::vector<std::uint32_t> lines_;
    std::vector<Entry> entries_;
    std::set<std::pair<std::size_t, std::string>> faulty_cells_;
    std::map<std::pair<std::string, model::Severity>, std::size_t> counts_;  // by column
    bool incomplete_ = false;
};

}  // namespace entrepot::etl::files
