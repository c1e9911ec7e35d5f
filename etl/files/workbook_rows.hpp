#pragma once

#include <vector>

#include "etl/files/package.hpp"
#include "etl/files/rows.hpp"

namespace entrepot::etl::files {

/// An .xlsx workbook's sheets as rows of cells. Faults are thrown as Unreadable.
class WorkbookRows {
public:
    explicit WorkbookRows(const std::filesystem::path& path);

    [[nodiscard]] const std::vector<std::string>& sheet_names() const { return names_; }

    [[nodiscard]] bool counts_days_from_1904() const { return from_1904_; }

    /// A cell that is merged down a column gives its value to each of its rows.
    void read_sheet(std::size_t sheet, const RowSink& sink) const;

private:
    /// What a cell's number format says about its value.
    struct Format {
        bool is_date = false;
        std::size_t least_digits = 0;  ///< 5 for the format 00000
    };

    struct OwnedCell {
        std::string text;
        CellKind kind = CellKind::text;
    };

    void read_formats(const Part& styles);
    [[nodiscard]] OwnedCell read_cell(pugi::xml_node cell, std::size_t line) const;
    [[nodiscard]] OwnedCell read_number_cell(std::string_view stored, std::string_view style) const;

    Package package_;
    std::vector<std::string> names_;
    std::vector<std::string> parts_;  // by sheet
    std::vector<std::string> strings_;
    std::vector<Format> formats_;  // by style
    bool from_1904_ = false;
    bool awaits_calculation_ = false;  // the program that wrote it left its formulas to a spreadsheet
};

}  // namespace entrepot::etl::files
