#include "etl/input/source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "model/input/input_error.hpp"

namespace entrepot::etl {
namespace {

// pg_catalog and not information_schema, which hides a table that this user may not read. That must be an error.
constexpr const char* source_columns_sql = R"(
    SELECT c.relname, a.attname, coalesce(base.typname, t.typname)
    FROM pg_class c
    JOIN pg_namespace n ON n.oid = c.relnamespace
    JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
    JOIN pg_type t ON t.oid = a.atttypid
    LEFT JOIN pg_type base ON base.oid = t.typbasetype
    WHERE n.nspname = $1 AND c.relkind IN ('r', 'v', 'm', 'f', 'p')
      AND ($2::text[] IS NULL OR lower(c.relname) = ANY ($2::text[]))
    ORDER BY a.attnum)";

// Text that is the same date under every DateStyle: the year comes first, or is in full beside the name of a month.
constexpr const char* doubtful_dates_sql = R"(
    SELECT day FROM (SELECT DISTINCT trim({}) COLLATE "C" AS day {}) days
    WHERE day <> '' AND day !~ '^([0-9]{{4}}[^0-9]|[0-9]{{8}}([^0-9]|$))'
      AND NOT (day ~* 'jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec' AND day ~ '(^|[^0-9])(19|20)[0-9]{{2}}([^0-9]|$)')
    ORDER BY 1 LIMIT 3)";

// Where extra_float_digits is 0 or less, the server's own text for a float is rounded.
constexpr const char* exact_float_sql = R"(
    CASE WHEN (SELECT current_setting('extra_float_digits')::integer > 0) OR {0}::text::{1} = {0} THEN {0}::text
         ELSE ltrim(to_char({0}::float8, '9.9999999999999999EEEE')) END)";

bool is_date_type(const std::string& type) {
    return type == "date" || type.starts_with("timestamp");
}

bool casts_to_numeric(const std::string& type) {
    static const std::set<std::string> types{"numeric", "int2", "int4", "int8", "float8"};
    return types.contains(type);
}

std::string ascii_lower(std::string_view text) {
    std::string lower(text);
    for (char& letter : lower) letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter + 32) : letter;
    return lower;
}

std::string_view without_spaces_around(std::string_view text) {
    const std::size_t first = text.find_first_not_of(" \t\r\n");
    return first == std::string_view::npos ? "" : text.substr(first, text.find_last_not_of(" \t\r\n") - first + 1);
}

std::string catalog_spelling(const model::ColumnSpec& spec, std::string_view raw) {
    if (spec.type == model::ValueType::text) return std::string(raw);
    const std::string_view text = without_spaces_around(raw);
    if (spec.type == model::ValueType::number || spec.type == model::ValueType::integer) {
        if (const auto number = model::parse_number(text)) return model::format_number(*number);
        const bool blank_is_infinite = spec.when_blank == "no limit" || spec.when_blank == "instant";
        return std::string(blank_is_infinite && text == "Infinity" ? "" : text);
    }
    const std::string lower = ascii_lower(text);
    for (const std::string_view keyword : spec.keywords) {
        if (ascii_lower(keyword) == lower) return std::string(keyword);
    }
    if (spec.type == model::ValueType::boolean) {
        if (const auto yes = model::parse_yes_no(lower)) return *yes ? "true" : "false";
    }
    return std::string(text);
}

void respell_settings(model::Table& settings) {
    for (std::size_t row = 0; row < settings.size(); ++row) {
        const model::ColumnSpec* spec =
            model::find_setting(ascii_lower(without_spaces_around(settings.cell(row, "setting"))));
        if (spec == nullptr) continue;
        settings.set(row, "setting", spec->name);
        settings.set(row, "value", catalog_spelling(*spec, settings.cell(row, "value")));
    }
}

// A name that was typed without quotes is in lower case, however the user remembers it.
std::string existing_schema(db::Connection& connection, const std::string& name) {
    const db::Result found = connection.query(
        "SELECT nspname FROM pg_namespace WHERE nspname::text IN ($1, lower($1)) ORDER BY nspname::text <> $1", {name});
    if (!found.empty()) return found.value().string();
    throw model::InputError({{.message = fmt::format("the database has no schema named \"{}\"", name)}});
}

}  // namespace

SourceTable::SourceTable(const model::TableSpec& spec, const InputSource& source, const std::string& relation,
                         std::vector<Column> columns)
    : spec_(&spec), columns_(std::move(columns)), relation_(relation), is_users_(!source.schema.empty()) {
    const Column* network = find("network");
    rows_sql_ = fmt::format(
        "FROM {} WHERE {}", relation,
        network == nullptr ? "true" : db::quote_name(network->name) + "::text = " + db::quote_text(source.network));
}

const SourceTable::Column* SourceTable::find(std::string_view column) const {
    const auto found = std::find_if(columns_.begin(), columns_.end(),
                                    [&](const Column& each) { return ascii_lower(each.name) == column; });
    return found == columns_.end() ? nullptr : &*found;
}

std::string SourceTable::text_sql(std::string_view column) const {
    const Column* found = find(column);
    if (found == nullptr) return "NULL::text";
    const std::string name = db::quote_name(found->name);
    if (found->type == "money") return name + "::numeric::text";
    if (found->type == "interval") return fmt::format("(extract(epoch FROM {})::float8 / 86400)::text", name);
    // JSON spells a date as YYYY-MM-DD under every DateStyle.
    if (is_users_ && is_date_type(found->type)) return fmt::format("(to_json({}::date) #>> '{{}}')", name);
    if (is_users_ && (found->type == "float4" || found->type == "float8"))
        return fmt::format(exact_float_sql, name, found->type);
    return name + "::text";
}

std::string SourceTable::numeric_sql(std::string_view column) const {
    const Column* found = find(column);
    if (found != nullptr && casts_to_numeric(found->type)) return db::quote_name(found->name) + "::numeric";
    return fmt::format("nullif(trim({}), '')::numeric", text_sql(column));
}

std::string SourceTable::is_negative_sql(std::string_view column) const {
    const Column* found = find(column);
    if (found != nullptr && casts_to_numeric(found->type))
        return fmt::format("coalesce({} < 0, false)", db::quote_name(found->name));
    return fmt::format("coalesce(ltrim({}) COLLATE \"C\" LIKE '-%', false)", text_sql(column));
}

std::string SourceTable::date_sql(std::string_view column) const {
    const Column* found = find(column);
    if (found != nullptr && is_date_type(found->type)) {
        return db::quote_name(found->name) + "::date";
    }
    return fmt::format("nullif(trim({}), '')::date", text_sql(column));
}

std::vector<model::Problem> SourceTable::check_text_dates(db::Connection& connection, std::string_view column) const {
    const Column* found = find(column);
    if (found == nullptr || is_date_type(found->type)) return {};
    std::vector<model::Problem> problems;
    for (const db::Row& row : connection.query(fmt::format(doubtful_dates_sql, text_sql(column), rows_sql_))) {
        problems.push_back({.table = std::string(spec_->name),
                            .column = std::string(column),
                            .value = row[0].string(),
                            .message = fmt::format(
                                "is text that does not say which part is the day, the month and the year. "
                                "Write it as YYYY-MM-DD, or give its format in the view, as in to_date({}, 'DD/MM/YY')",
                                column)});
    }
    return problems;
}

std::vector<model::Problem> SourceTable::check_columns() const {
    std::vector<model::Problem> problems;
    const std::string table(spec_->name);
    for (const model::ColumnSpec& column : spec_->columns) {
        if (!column.required() || find(column.name) != nullptr) continue;
        problems.push_back({.table = table, .column = std::string(column.name), .message = "the column is missing"});
    }
    return problems;
}

model::Table SourceTable::read(db::Connection& connection) const {
    std::vector<std::string> columns;
    std::vector<std::size_t> order;
    for (const model::ColumnSpec& column : spec_->columns) {
        columns.push_back(text_sql(column.name) + " COLLATE \"C\"");
        if (spec_->key_columns == 0 || order.size() < spec_->key_columns) order.push_back(columns.size());
    }
    const db::Result rows = connection.query(
        fmt::format("SELECT {} {} ORDER BY {}", fmt::join(columns, ", "), rows_sql_, fmt::join(order, ", ")));

    model::Table table(*spec_);
    for (const db::Row& row : rows) {
        const std::size_t index = table.add_row();
        for (std::size_t column = 0; column < columns.size(); ++column) {
            const std::string_view text = row[column].text();
            if (!text.empty()) table.set(index, column, catalog_spelling(spec_->columns[column], text));
        }
    }
    if (spec_->name == "settings") respell_settings(table);
    return table;
}

std::map<std::string, std::vector<SourceTable::Column>> other_relations(db::Connection& connection,
                                                                        const std::string& schema) {
    std::map<std::string, std::vector<SourceTable::Column>> relations;
    for (const db::Row& row :
         connection.query(source_columns_sql, {existing_schema(connection, schema), std::nullopt})) {
        if (model::find_table(ascii_lower(row[0].text())) == nullptr)
            relations[row[0].string()].push_back({row[1].string(), row[2].string()});
    }
    return relations;
}

std::map<std::string_view, SourceTable> find_source_tables(db::Connection& connection, const InputSource& source) {
    const std::string schema = source.schema.empty() ? "entrepot" : existing_schema(connection, source.schema);
    std::vector<std::string_view> names;
    for (const model::TableSpec& spec : model::input_tables()) names.push_back(spec.name);

    std::map<std::string, std::vector<SourceTable::Column>, std::greater<>> relations;  // "sites" before "Sites"
    for (const db::Row& row :
         connection.query(source_columns_sql, {schema, fmt::format("{{{}}}", fmt::join(names, ","))})) {
        relations[row[0].string()].push_back({row[1].string(), row[2].string()});
    }
    std::map<std::string_view, SourceTable> tables;
    for (auto& [relation, columns] : relations) {
        const model::TableSpec* spec = model::find_table(ascii_lower(relation));
        if (spec == nullptr) continue;
        tables.try_emplace(spec->name, *spec, source, db::quote_name(schema) + "." + db::quote_name(relation),
                           std::move(columns));
    }
    return tables;
}

}  // namespace entrepot::etl
