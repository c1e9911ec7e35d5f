#pragma once

#include "etl/files/header.hpp"
#include "etl/files/values.hpp"

namespace entrepot::etl::files {

/// Turns the rows of one file or sheet into a table: finds the header, and passes the cells below it on.
class TableReader {
public:
    TableReader(std::string file, char delimiter, model::Table& table, const ReadOptions& options);
    TableReader(const TableReader&) = delete;
    TableReader& operator=(const TableReader&) = delete;

    /// Runs a function that gives rows to a sink. If it throws Unreadable, that becomes a finding.
    void read(const std::function<void(const RowSink&)>& give_rows);

    [[nodiscard]] char delimiter() const { return delimiter_; }
    [[nodiscard]] Findings& findings() { return findings_; }
    [[nodiscard]] ValueReader& values() { return values_; }

private:
    struct HeldRow {
        std::size_t line = 0;
        std::vector<std::pair<std::string, CellKind>> texts;

        [[nodiscard]] std::vector<Cell> cells() const;
    };

    void add_row(std::size_t line, std::span<const Cell> cells);
    void find_header();
    void check_title(std::size_t line, std::span<const Cell> cells);
    void check_width(std::size_t line, std::span<const Cell> cells);
    [[nodiscard]] bool is_total(std::span<const Cell> cells) const;
    void add_data(std::size_t line, std::span<const Cell> cells);

    char delimiter_;
    model::Table& table_;
    const ReadOptions& options_;
    Findings findings_;
    ValueReader values_;
    std::vector<HeldRow> held_;  // until the header is found
    Header header_;
    std::size_t usual_width_ = 0;
    std::set<std::size_t> unnamed_columns_;
    bool has_short_row_ = false;
};

}  // namespace entrepot::etl::files
