#include "etl/files/write_input.hpp"

#include <fmt/format.h>

#include <array>

#include "etl/files/output.hpp"
#include "etl/files/sheet.hpp"
#include "etl/files/text.hpp"
#include "etl/files/value_spec.hpp"
#include "model/input/assemble.hpp"
#include "support/errors.hpp"

namespace entrepot::etl::files {
namespace {

std::string allowed_numbers(const model::ColumnSpec& spec) {
    const model::Range& range = spec.range;
    std::string words = spec.type == model::ValueType::integer ? "A whole number" : "A number";
    if (range.least > -1e9) words += fmt::format(" {} {:g}", range.least_allowed ? "from" : "above", range.least);
    if (range.most < 1e9) words += fmt::format(" {} {:g}", range.most_allowed ? "to" : "to below", range.most);
    return words;
}

std::string allowed_values(const model::ColumnSpec& spec) {
    switch (spec.type) {
        case model::ValueType::text:
            return spec.refers_to.empty() ? "Text" : fmt::format("A code from {}", spec.refers_to);
        case model::ValueType::keyword:
            return fmt::format("One of {}", fmt::join(spec.keywords, ", "));
        case model::ValueType::boolean:
            return "Yes or no";
        case model::ValueType::date:
            return "A date";
        default:
            return allowed_numbers(spec);
    }
}

SheetColumn input_column(const model::ColumnSpec& spec) {
    const std::string blank = spec.required() ? "Required" : fmt::format("Blank: {}", spec.when_blank);
    SheetColumn column{std::string(spec.name), fmt::format("{}. {}. {}.", spec.meaning, allowed_values(spec), blank)};
    column.choices.assign(spec.keywords.begin(), spec.keywords.end());
    // In a column formatted as text, a spreadsheet keeps 00123 and does not take 3-1 for a date.
    if (spec.type == model::ValueType::text && spec.name != "value") column.format = "@";
    if (spec.type == model::ValueType::date) column.format = "yyyy-mm-dd";
    return column;
}

SheetCell input_cell(const model::Table& table, std::size_t row, std::size_t column) {
    const model::ColumnSpec& spec = value_spec(table, row, column);
    const std::string_view text = table.cell(row, column);
    // A setting's value is free text to the database, so it may not be what its setting asks for.
    const bool numeric = spec.type == model::ValueType::number || spec.type == model::ValueType::integer;
    if (numeric && model::parse_number(text)) return {text, SheetType::number};
    if (spec.type == model::ValueType::boolean && !model::check_value(spec, text)) return {text, SheetType::boolean};
    if (spec.type == model::ValueType::date && !model::check_value(spec, text)) return {text, SheetType::date};
    return {text};
}

Sheet input_sheet(const model::Table& table) {
    Sheet sheet{std::string(table.spec().name), {}, table.size(), [&table](std::size_t row, std::size_t column) {
                    return input_cell(table, row, column);
                }};
    for (const model::ColumnSpec& column : table.spec().columns) sheet.columns.push_back(input_column(column));
    return sheet;
}

Sheet guide_sheet() {
    std::vector<std::array<std::string, 5>> rows;
    const auto add = [&](std::string_view table, std::string name, const model::ColumnSpec& spec) {
        rows.push_back({std::string(table), std::move(name), std::string(spec.meaning), allowed_values(spec),
                        std::string(spec.required() ? "(required)" : spec.when_blank)});
    };
    rows.push_back({"", "", "Fill in sites, items, demand, and rates or lanes. The other sheets may stay empty."});
    rows.push_back({"", "", "Give all money in one currency. Then: entrepot plan THIS.xlsx --to FOLDER"});
    for (const model::TableSpec& table : model::input_tables()) {
        rows.emplace_back();
        rows.push_back({std::string(table.name), "", std::string(table.meaning)});
        for (const model::ColumnSpec& column : table.columns) add(table.name, std::string(column.name), column);
        if (table.name != "settings") continue;
        for (const model::ColumnSpec& one : model::input_settings())
            add(table.name, fmt::format("setting {}", one.name), one);
    }
    return {"guide",
            {{"sheet"}, {"column"}, {"meaning and unit"}, {"allowed values"}, {"a blank means"}},
            rows.size(),
            [rows](std::size_t row, std::size_t column) { return SheetCell{rows[row][column]}; }};
}

}  // namespace

Paths write_input_folder(const model::Input& input, const std::filesystem::path& folder) {
    OutputFiles files(folder);
    for (const model::Table& table : input.tables()) {
        const std::string_view name = table.spec().name;
        const std::string file = fmt::format("{}.csv", name);
        const bool needed = name == "sites" || name == "items" || name == "demand";
        if (needed || !table.empty() || exists(folder / file)) files.add(file, csv_text(input_sheet(table)));
    }
    return files.commit();
}

Paths write_input_workbook(const model::Input& input, const std::filesystem::path& file) {
    std::vector<Sheet> sheets{guide_sheet()};
    for (const model::Table& table : input.tables()) {
        if (table.size() > most_sheet_rows) {
            throw UsageError(fmt::format("{} has {} rows, and a sheet holds {}; write a folder of CSV files instead",
                                         table.spec().name, table.size(), most_sheet_rows));
        }
        sheets.push_back(input_sheet(table));
    }
    OutputFiles files(file.parent_path());
    write_workbook(sheets, files.draft(file.filename()), Precision::exact);
    return files.commit();
}

bool is_workbook_name(const std::filesystem::path& path) {
    return ascii_lower(path.extension().string()) == ".xlsx";
}

Paths write_input(const model::Input& input, const std::filesystem::path& path) {
    return is_workbook_name(path) ? write_input_workbook(input, path) : write_input_folder(input, path);
}

}  // namespace entrepot::etl::files
