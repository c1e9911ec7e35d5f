#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace entrepot::etl::files {

enum class SheetType { text, number, boolean, date };

/// Spelt as model::Table spells values. Empty for a blank.
struct SheetCell {
    std::string_view text;
    SheetType type = SheetType::text;
};

/// All but the name matter to workbooks only.
struct SheetColumn {
    std::string name;
    std::string note;                  ///< shown when a cell of the column is selected
    std::string format;                ///< an Excel number format
    std::vector<std::string> choices;  ///< offered in a list
};

/// A table to write, as a CSV file or a workbook's sheet. It refers to data that someone else holds.
struct Sheet {
    std::string name;
    std::vector<SheetColumn> columns;
    std::size_t rows = 0;
    std::function<SheetCell(std::size_t row, std::size_t column)> cell;
};

/// UTF-8 with commas and decimal points. Text goes through guard_text.
[[nodiscard]] std::string csv_text(const Sheet& sheet);

/// Rows that a sheet has room for, below its header.
inline constexpr std::size_t most_sheet_rows = 1'048'575;

enum class Precision {
    spreadsheet,  ///< 16 digits
    exact         ///< a number that needs 17 digits is written as text
};

/// A table too long for one sheet goes on over further ones. Text is never written as a formula.
void write_workbook(const std::vector<Sheet>& sheets, const std::filesystem::path& path, Precision precision);

}  // namespace entrepot::etl::files
