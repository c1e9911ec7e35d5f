#pragma once

#include "etl/files/codes.hpp"
#include "etl/files/header.hpp"

namespace entrepot::etl::files {

/// A table with sites, products or months across the top. Weeks and quarters go as months do. Each of its cells becomes
/// a record: the other columns of its row, then the label above it, then the cell. A blank gives no record, but under a
/// month.
class Across {
public:
    /// `named` is the row that would be the header of an ordinary table.
    [[nodiscard]] static std::optional<Across> find(std::span<const HeldRow> rows, HeaderRow named,
                                                    const TablePart& part, const KnownCodes& codes);

    [[nodiscard]] std::size_t header_index() const { return header_index_; }
    [[nodiscard]] std::size_t width() const { return width_; }

    /// Returns the part that takes the records. Throws Unreadable if nothing says what the cells are.
    [[nodiscard]] TablePart& prepare(TablePart& part, TableParts& parts);

    /// Of the records.
    [[nodiscard]] HeldRow header() const;
    [[nodiscard]] std::vector<HeldRow> sample(std::span<const HeldRow> rows) const;

    [[nodiscard]] bool looks_like_data(std::span<const Cell> cells) const;
    void unfold(std::size_t line, std::span<const Cell> cells, const KnownCodes& codes, const RowSink& sink);

    /// Once all rows are read.
    void report(TablePart& part) const;

private:
    struct Heading {
        std::size_t position = 0;
        std::string text;
        std::string written{};  // of a month, as the file has it
    };

    Across(std::span<const HeldRow> rows, std::size_t index, std::string_view label_column, const TablePart& part,
           const KnownCodes& codes);

    [[nodiscard]] bool is_header(std::span<const HeldRow> rows, const KnownCodes& codes) const;
    [[nodiscard]] std::vector<Cell> record(std::span<const Cell> cells, const Heading& label) const;

    std::size_t header_index_;
    std::size_t line_;
    std::size_t width_ = 0;
    std::string_view label_column_;  // destination, product, customer or month
    std::vector<Heading> keys_;      // the columns that every record of a row has
    std::vector<Heading> labels_;
    std::size_t recognised_ = 0;  // of the labels
    std::string cells_name_{matrix_cells};
    std::vector<std::string> left_out_;
    std::size_t dashes_ = 0;
};

}  // namespace entrepot::etl::files
