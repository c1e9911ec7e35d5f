#pragma once

#include "etl/files/across.hpp"
#include "etl/files/line_details.hpp"
#include "etl/files/line_remarks.hpp"

namespace entrepot::etl::files {

/// What the readers of all files share.
struct Reading {
    const ReadOptions& options;
    TableParts parts;
    KnownCodes codes;
    std::vector<LineDetails> line_details;
};

/// Turns the rows of one file or sheet into a part of a table: finds the header, and passes the cells below it on.
class TableReader {
public:
    /// `kind` is that of the rows, if the file's name gives it.
    TableReader(TablePart& part, std::string_view kind, Reading& reading)
        : part_(&part), kind_(kind), reading_(reading) {}

    /// Runs a function that gives rows to a sink. If it throws Unreadable, that becomes a finding.
    void read(const std::function<void(const RowSink&)>& give_rows);

private:
    void add_row(std::size_t line, std::span<const Cell> cells);
    void find_header();
    void bind(const HeldRow& header, std::span<const HeldRow> sample);
    void check_title(std::size_t line, std::span<const Cell> cells);
    void check_width(std::size_t line, std::span<const Cell> cells);
    [[nodiscard]] bool is_total(std::span<const Cell> cells) const;
    void add_data(std::size_t line, std::span<const Cell> cells);
    void add_record(std::size_t line, std::span<const Cell> cells);
    std::size_t add_values(TablePart& part, std::span<const Binding> columns, std::size_t line,
                           std::span<const Cell> cells);
    void finish();

    TablePart* part_;
    std::string_view kind_;
    Reading& reading_;
    std::vector<HeldRow> held_;  // until the header is found
    Header header_;
    std::optional<Across> across_;
    std::optional<LineDetails> details_;
    LineRemarks remarks_;
    std::vector<bool> named_;  // the file's columns that have a name, up to the last
    std::size_t usual_width_ = 0;
    std::set<std::size_t> unnamed_columns_;
    bool has_short_row_ = false;
    std::string joined_;
};

}  // namespace entrepot::etl::files
