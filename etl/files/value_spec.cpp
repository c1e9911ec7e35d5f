#include "etl/files/value_spec.hpp"

#include "etl/files/names.hpp"

namespace entrepot::etl::files {
namespace {

const model::ColumnSpec* find_by_key(const std::vector<model::ColumnSpec>& specs, std::string_view name) {
    const std::string key = name_key(name);
    for (const model::ColumnSpec& spec : specs) {
        if (name_key(spec.name) == key) return &spec;
    }
    return nullptr;
}

const model::ColumnSpec* changed_column(const model::Table& changes, std::size_t row, std::string_view name) {
    const model::TableSpec* table = model::find_table(changes.cell(row, "table_name"));
    if (table == nullptr) return nullptr;
    const model::ColumnSpec* column = find_by_key(table->columns, name);
    return column == nullptr && table->name == "settings" ? find_by_key(model::input_settings(), name) : column;
}

const model::ColumnSpec* change_value_spec(const model::Table& changes, std::size_t row) {
    static const model::ColumnSpec factor{"factor", model::ValueType::number, "", "", {-model::largest_number}};
    if (changes.cell(row, "operation") == "multiply") return &factor;
    const model::ColumnSpec* column = changed_column(changes, row, changes.cell(row, "column_name"));
    if (column == nullptr || column->name != "value") return column;
    const std::string_view filter = changes.cell(row, "filter");
    return find_by_key(model::input_settings(), filter.substr(filter.find('=') + 1));
}

}  // namespace

const model::ColumnSpec& value_spec(const model::Table& table, std::size_t row, std::size_t column) {
    const model::ColumnSpec& own = table.spec().columns[column];
    if (own.name != "value") return own;
    const model::ColumnSpec* named = table.spec().name == "settings" ? model::find_setting(table.cell(row, "setting"))
                                                                     : change_value_spec(table, row);
    return named != nullptr ? *named : own;
}

std::string_view catalog_spelling(const model::Table& table, std::size_t row, std::size_t column,
                                  std::string_view text) {
    const std::string_view name = table.spec().columns[column].name;
    const model::ColumnSpec* named = name == "setting"       ? find_by_key(model::input_settings(), text)
                                     : name == "column_name" ? changed_column(table, row, text)
                                                             : nullptr;
    return named != nullptr ? named->name : text;
}

}  // namespace entrepot::etl::files
