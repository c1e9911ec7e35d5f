#include <fmt/core.h>
#include <xlsxwriter.h>

#include <algorithm>
#include <map>
#include <memory>

#include "etl/files/sheet.hpp"
#include "etl/files/text.hpp"
#include "model/input/table.hpp"
#include "support/errors.hpp"

namespace entrepot::etl::files {
namespace {

void require_written(lxw_error result) {
    if (result != LXW_NO_ERROR) throw Error(fmt::format("cannot write the workbook: {}", lxw_strerror(result)));
}

/// Readers take _x0041_ for the letter A, unless its underscore is written that way too.
std::string with_escapes_escaped(std::string text) {
    for (std::size_t at = 0; (at = text.find("_x", at)) != std::string::npos; at += 2) {
        if (std::min(text.find_first_not_of("0123456789abcdefABCDEF", at + 2), text.size()) < at + 6) continue;
        text.insert(at + 1, "x005F_");
        at += 6;
    }
    return text;
}

/// XML cannot hold U+FFFE or U+FFFF, and the library escapes only control characters.
std::string with_noncharacters_escaped(std::string text) {
    for (const auto& [bytes, escape] : {std::pair{"\xEF\xBF\xBE", "_xFFFE_"}, {"\xEF\xBF\xBF", "_xFFFF_"}}) {
        for (std::size_t at = 0; (at = text.find(bytes, at)) != std::string::npos;) text.replace(at, 3, escape);
    }
    return text;
}

double column_width(const Sheet& sheet, std::size_t column) {
    std::size_t widest = sheet.columns[column].name.size() + 3;  // room for the filter's button
    for (std::size_t row = 0; row < std::min<std::size_t>(sheet.rows, 200); ++row) {
        const SheetCell cell = sheet.cell(row, column);
        widest = std::max(widest, cell.type == SheetType::number ? std::min<std::size_t>(cell.text.size() + 4, 16)
                                                                 : cell.text.size());
    }
    return static_cast<double>(std::clamp<std::size_t>(widest, 10, 80) + 1);
}

class WorkbookWriter {
public:
    WorkbookWriter(const std::filesystem::path& path, Precision precision) : precision_(precision) {
        std::string scratch = std::filesystem::absolute(path).parent_path();
        lxw_workbook_options options{.constant_memory = LXW_TRUE, .tmpdir = scratch.data()};
        book_.reset(workbook_new_opt(path.c_str(), &options));
        if (!book_) throw std::bad_alloc();
        heading_ = workbook_add_format(book_.get());
        format_set_bold(heading_);
        format_set_font_color(heading_, LXW_COLOR_WHITE);
        format_set_bg_color(heading_, 0x1F3A52);
    }

    void add(const Sheet& sheet) {
        for (std::size_t first = 0; first == 0 || first < sheet.rows; first += most_sheet_rows) {
            const std::string name =
                first == 0 ? sheet.name : fmt::format("{} {}", sheet.name, first / most_sheet_rows + 1);
            lxw_worksheet* page = workbook_add_worksheet(book_.get(), name.c_str());
            if (page == nullptr) throw Error(fmt::format("cannot write the sheet {}", name));
            const std::size_t rows = std::min(sheet.rows - first, most_sheet_rows);
            for (std::size_t column = 0; column < sheet.columns.size(); ++column) lay_out(page, sheet, column);
            worksheet_freeze_panes(page, 1, 0);
            if (rows > 0) require_written(worksheet_autofilter(page, 0, 0, rows, sheet.columns.size() - 1));
            for (std::size_t row = 0; row < rows; ++row) {
                for (std::size_t column = 0; column < sheet.columns.size(); ++column) {
                    require_written(write_cell(page, row + 1, column, sheet.cell(first + row, column)));
                }
            }
        }
    }

    void close() { require_written(workbook_close(book_.release())); }

private:
    lxw_format* number_format(const std::string& code) {
        if (code.empty()) return nullptr;
        lxw_format*& format = formats_[code];
        if (format == nullptr) {
            format = workbook_add_format(book_.get());
            format_set_num_format(format, code.c_str());
        }
        return format;
    }

    void lay_out(lxw_worksheet* page, const Sheet& sheet, lxw_col_t index) {
        SheetColumn column = sheet.columns[index];  // the library takes its texts as mutable
        require_written(
            worksheet_set_column(page, index, index, column_width(sheet, index), number_format(column.format)));
        require_written(worksheet_write_string(page, 0, index, column.name.c_str(), heading_));
        if (column.note.empty()) return;
        lxw_data_validation rule{};
        rule.validate = LXW_VALIDATION_TYPE_ANY;
        rule.input_title = column.name.data();
        rule.input_message = column.note.data();
        std::vector<char*> choices;
        for (std::string& choice : column.choices) choices.push_back(choice.data());
        if (!choices.empty()) {
            choices.push_back(nullptr);
            rule.validate = LXW_VALIDATION_TYPE_LIST;
            rule.value_list = choices.data();
        }
        require_written(worksheet_data_validation_range(page, 0, index, most_sheet_rows, index, &rule));
    }

    lxw_error write_cell(lxw_worksheet* page, lxw_row_t row, lxw_col_t column, SheetCell cell) {
        if (cell.text.empty()) return LXW_NO_ERROR;
        if (cell.type == SheetType::boolean)
            return worksheet_write_boolean(page, row, column, cell.text == "true", nullptr);
        // Spreadsheets have no dates before 1900.
        if (cell.type == SheetType::date && cell.text.size() == 10 && cell.text >= "1901") {
            const auto part = [&](std::size_t at, std::size_t size) {
                return std::stoi(std::string(cell.text, at, size));
            };
            lxw_datetime date{part(0, 4), part(5, 2), part(8, 2), 0, 0, 0};
            return worksheet_write_datetime(page, row, column, &date, number_format("yyyy-mm-dd"));
        }
        if (const auto number = cell.type == SheetType::number ? model::parse_number(cell.text) : std::nullopt) {
            if (precision_ == Precision::spreadsheet ||
                model::parse_number(fmt::format("{:.16g}", *number)) == number) {
                return worksheet_write_number(page, row, column, *number, nullptr);
            }
        }
        const std::string text = with_noncharacters_escaped(with_escapes_escaped(guard_sheet_text(cell.text)));
        return worksheet_write_string(page, row, column, text.c_str(), nullptr);
    }

    Precision precision_;
    std::unique_ptr<lxw_workbook, void (*)(lxw_workbook*)> book_{nullptr, &lxw_workbook_free};
    lxw_format* heading_ = nullptr;
    std::map<std::string, lxw_format*> formats_;
};

}  // namespace

void write_workbook(const std::vector<Sheet>& sheets, const std::filesystem::path& path, Precision precision) {
    WorkbookWriter writer(path, precision);
    for (const Sheet& sheet : sheets) writer.add(sheet);
    writer.close();
}

}  // namespace entrepot::etl::files
