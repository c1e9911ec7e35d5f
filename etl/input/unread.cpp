#include "etl/input/unread.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "etl/files/header.hpp"
#include "etl/files/names.hpp"
#include "etl/files/text.hpp"

namespace entrepot::etl {
namespace {

using SourceColumn = SourceTable::Column;

constexpr const char* some_values_sql = R"(
    SELECT DISTINCT word FROM (SELECT lower(trim({}::text COLLATE "C")) AS word {} LIMIT 10000) words
    WHERE word <> '' ORDER BY 1)";

bool is_number_column(const SourceColumn& column) {
    return column.type.starts_with("int") || column.type.starts_with("float") || column.type == "numeric" ||
           column.type == "money";
}

/// A schema is full of other tables, and "lines" is one letter from "lanes". So a name alone is enough only if it is
/// the singular, or differs in punctuation. Any other likeness needs half the columns that the table requires.
bool may_stand_for(const std::string& relation, const std::vector<SourceColumn>& columns,
                   const model::TableSpec& table) {
    const std::string key = files::name_key(relation);
    const std::string known = files::name_key(table.name);
    if (key == known || key + "s" == known || key == known + "s") return true;
    if (!files::looks_like(relation, table.name)) return false;
    int lead_of_present = 0;
    for (const model::ColumnSpec& wanted : table.columns) {
        const auto is_it = [&](const SourceColumn& column) { return files::is_misspelling(column.name, wanted.name); };
        if (wanted.required()) lead_of_present += std::ranges::any_of(columns, is_it) ? 1 : -1;
    }
    return lead_of_present >= 0;
}

void warn_of_relations(db::Connection& connection, const std::string& schema,
                       const std::map<std::string_view, SourceTable>& tables, std::vector<model::Problem>& warnings) {
    for (const auto& [relation, columns] : other_relations(connection, schema)) {
        std::vector<std::string_view> suspects;
        for (const model::TableSpec& table : model::input_tables()) {
            if (may_stand_for(relation, columns, table)) suspects.push_back(table.name);
        }
        if (suspects.empty()) continue;
        // Beside the table itself, it is most likely what that view is made from.
        const std::string_view meant = files::nearest_name(relation, suspects);
        if (tables.contains(meant)) continue;
        warnings.push_back(model::doubt(
            {.table = relation,
             .message = fmt::format("is not read, so the plan is made without it; did you mean {0}? If not, move it to "
                                    "another schema, or add an empty {0}",
                                    meant)}));
    }
}

/// The column of ours that this one's name suggests. Only numbers may have more or fewer words than ours, since text
/// such as status_remark is seldom meant for the plan.
const model::ColumnSpec* named_alike(const SourceTable& table, const SourceColumn& column) {
    std::vector<std::string_view> suspects;
    for (const model::ColumnSpec& known : table.spec().columns) {
        if (known.name == "name") continue;  // no plan depends on it
        const bool wants_numbers = known.type == model::ValueType::number || known.type == model::ValueType::integer;
        const bool alike = wants_numbers && is_number_column(column) ? files::looks_like(column.name, known.name)
                                                                     : files::has_same_words(column.name, known.name);
        if (table.has(known.name) ? files::is_slip_beside(column.name, known.name) : alike)
            suspects.push_back(known.name);
    }
    if (suspects.empty()) return nullptr;
    return &table.spec().columns[table.spec().find(files::nearest_name(column.name, suspects)).value_or(0)];
}

/// A column that is not read need not be readable, so a failure gives no values.
std::vector<std::string> some_values(db::Connection& connection, const SourceTable& table, const SourceColumn& column) {
    std::vector<std::string> values;
    connection.execute("SAVEPOINT unread");
    try {
        for (const db::Row& row :
             connection.query(fmt::format(some_values_sql, db::quote_name(column.name), table.rows_sql())))
            values.push_back(row[0].string());
    } catch (const db::SqlError& error) {
        if (error.state() == db::state::cancelled) throw;
        connection.execute("ROLLBACK TO unread");
    }
    connection.execute("RELEASE unread");
    return values;
}

/// Advice if most of the column's values are keywords of a column that the table lacks, or if it is a flag that is
/// named for one, such as is_open. Otherwise empty.
std::string keyword_advice(db::Connection& connection, const SourceTable& table, const SourceColumn& column) {
    if (is_number_column(column)) return "";
    for (const model::ColumnSpec& known : table.spec().columns) {
        if (known.keywords.empty() || table.has(known.name)) continue;
        const auto is_keyword = [&](const std::string& word) {
            return std::ranges::any_of(known.keywords,
                                       [&](std::string_view each) { return files::ascii_lower(each) == word; });
        };
        if (column.type == "bool") {
            const std::string key = files::name_key(column.name);
            if (!is_keyword(key.starts_with("is") ? key.substr(2) : key)) continue;
            return fmt::format("if it stands for {}, give that as one of {}.", known.name,
                               fmt::join(known.keywords, ", "));
        }
        std::vector<std::string> values = some_values(connection, table, column);
        const std::size_t others = std::erase_if(values, std::not_fn(is_keyword));
        if (values.size() > others)
            return fmt::format("it holds {}: did you mean {}?", fmt::join(values, ", "), known.name);
    }
    return "";
}

void warn_of_columns(db::Connection& connection, const SourceTable& table, std::vector<model::Problem>& warnings) {
    const std::string table_name(table.spec().name);
    std::vector<std::string> numbers;
    std::vector<std::string> others;
    for (const SourceColumn& column : table.columns()) {
        const std::string name = files::ascii_lower(column.name);
        if (name == "network" || table.spec().find(name)) continue;
        const model::ColumnSpec* meant = named_alike(table, column);
        const std::string advice = meant != nullptr ? files::column_suggestion(column.name, *meant)
                                                    : keyword_advice(connection, table, column);
        if (advice.empty()) {
            (is_number_column(column) ? numbers : others).push_back(column.name);
            continue;
        }
        warnings.push_back(model::doubt(
            {.table = table_name,
             .column = column.name,
             .message = fmt::format("not read, so the plan is made without it; {} If not, leave it out of the view",
                                    advice)}));
    }
    const auto unknown = [&](const std::vector<std::string>& names, std::string_view more) -> model::Problem {
        return {.severity = model::Severity::warning,
                .table = table_name,
                .column = fmt::format("{}", fmt::join(names, ", ")),
                .message = fmt::format("not read, as entrepot has no such column{}", more)};
    };
    if (!numbers.empty()) {
        warnings.push_back(model::doubt(unknown(
            numbers, ", so the plan is made without these numbers. Rename them in the view, or leave them out")));
    }
    if (!others.empty()) warnings.push_back(unknown(others, ""));
}

}  // namespace

std::vector<model::Problem> unread_warnings(db::Connection& connection, const std::string& schema,
                                            const std::map<std::string_view, SourceTable>& tables) {
    std::vector<model::Problem> warnings;
    warn_of_relations(connection, schema, tables, warnings);
    for (const auto& [name, table] : tables) warn_of_columns(connection, table, warnings);
    return warnings;
}

}  // namespace entrepot::etl
