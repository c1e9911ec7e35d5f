#include "etl/files/sheet.hpp"
#include "etl/files/text.hpp"

namespace entrepot::etl::files {
namespace {

void append_csv_field(std::string& csv, std::string_view text) {
    // Excel splits at semicolons in many countries, where "a;=b" without quotes would start a formula.
    if (text.find_first_of(",;\t\"\r\n") == std::string_view::npos) {
        csv += text;
        return;
    }
    csv += '"';
    for (const char c : text) csv.append(c == '"' ? 2 : 1, c);
    csv += '"';
}

}  // namespace

std::string csv_text(const Sheet& sheet) {
    std::string csv;
    for (const SheetColumn& column : sheet.columns) csv += (csv.empty() ? "" : ",") + column.name;
    csv += '\n';
    for (std::size_t row = 0; row < sheet.rows; ++row) {
        for (std::size_t column = 0; column < sheet.columns.size(); ++column) {
            if (column > 0) csv += ',';
            const SheetCell cell = sheet.cell(row, column);
            if (cell.type == SheetType::text) {
                append_csv_field(csv, guard_text(cell.text));
            } else {
                csv += cell.text;
            }
        }
        csv += '\n';
    }
    return csv;
}

}  // namespace entrepot::etl::files
