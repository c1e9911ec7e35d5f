#pragma once

#include <map>

#include "etl/db/connection.hpp"
#include "model/input/input_error.hpp"
#include "model/input/table.hpp"

namespace entrepot::etl {

/// Where a network's input is.
struct InputSource {
    std::string network;
    std::string schema;  ///< of the user's own tables and views; empty for entrepot's
};

/// A table or view that stands for an input table, whatever types its columns have and whichever it leaves out.
class SourceTable {
public:
    struct Column {
        std::string name;
        std::string type;  ///< as in pg_type, and of the base type for a domain
    };

    SourceTable(const model::TableSpec& spec, const InputSource& source, const std::string& relation,
                std::vector<Column> columns);

    [[nodiscard]] const model::TableSpec& spec() const { return *spec_; }
    /// Its name with its schema, quoted for SQL.
    [[nodiscard]] const std::string& relation() const { return relation_; }
    [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }
    [[nodiscard]] bool has(std::string_view column) const { return find(column) != nullptr; }

    /// "FROM ... WHERE ..." for the network's rows. More conditions may follow, each after an AND.
    [[nodiscard]] const std::string& rows_sql() const { return rows_sql_; }
    /// A catalog column as text, as numeric and as a date. One that is left out is NULL.
    [[nodiscard]] std::string text_sql(std::string_view column) const;
    [[nodiscard]] std::string numeric_sql(std::string_view column) const;
    [[nodiscard]] std::string date_sql(std::string_view column) const;
    /// A condition that is never NULL, and does not fail on text that is no number.
    [[nodiscard]] std::string is_negative_sql(std::string_view column) const;

    /// Errors for the first few values of a column of dates that are text, and leave the day, month or year in doubt.
    [[nodiscard]] std::vector<model::Problem> check_text_dates(db::Connection& connection,
                                                               std::string_view column) const;

    /// An error for each required column that is missing.
    [[nodiscard]] std::vector<model::Problem> check_columns() const;

    /// The rows in the order of their keys, spelt as model::Table wants them. A value that makes no sense stays as it
    /// is, for validation to report.
    [[nodiscard]] model::Table read(db::Connection& connection) const;

private:
    [[nodiscard]] const Column* find(std::string_view column) const;

    const model::TableSpec* spec_;
    std::vector<Column> columns_;
    std::string relation_;
    bool is_users_;  // and so is read under the user's settings
    std::string rows_sql_;
};

/// The input tables that a source has, by their names in the catalog. Throws model::InputError if there is no such
/// schema.
[[nodiscard]] std::map<std::string_view, SourceTable> find_source_tables(db::Connection& connection,
                                                                         const InputSource& source);

/// The columns of a schema's tables and views that have no name of the catalog's.
[[nodiscard]] std::map<std::string, std::vector<SourceTable::Column>> other_relations(db::Connection& connection,
                                                                                      const std::string& schema);

}  // namespace entrepot::etl
