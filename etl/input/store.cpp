#include "etl/input/store.hpp"

#include <fmt/core.h>

#include <cmath>

#include "etl/db/locks.hpp"
#include "etl/db/problems.hpp"
#include "etl/db/schema.hpp"
#include "etl/input/snapshot.hpp"
#include "model/input/assemble.hpp"
#include "model/input/input_error.hpp"

namespace entrepot::etl {
namespace {

// Fewer changed rows than this do not mislead the query planner, or take space worth reclaiming.
constexpr std::size_t rows_worth_tidying = 5000;

db::Value stored_value(const model::ColumnSpec& column, std::string_view text) {
    if (column.type != model::ValueType::integer || text.empty()) return db::null_if_empty(text);
    return std::llround(model::parse_number(text).value_or(0));  // PostgreSQL does not read 1e3 as an integer
}

void copy_input_table(db::Connection& connection, const std::string& network, const model::Table& table) {
    const model::TableSpec& spec = table.spec();
    std::vector<std::string> names{"network"};
    for (const model::ColumnSpec& column : spec.columns) names.emplace_back(column.name);
    db::CopyWriter writer(connection, fmt::format("entrepot.{}", spec.name), names);
    std::vector<db::Value> values(names.size(), network);
    for (std::size_t row = 0; row < table.size(); ++row) {
        for (std::size_t column = 0; column < spec.columns.size(); ++column) {
            values[column + 1] = stored_value(spec.columns[column], table.cell(row, column));
        }
        writer.add_row(values);
    }
    writer.finish();
}

}  // namespace

void store_input(db::Connection& connection, const std::string& network, const model::Input& input,
                 const std::vector<model::Problem>& warnings, const std::vector<model::Problem>& notes) {
    if (network.empty()) throw UsageError("a network's name must not be empty");
    if (std::vector<model::Problem> problems = model::check_rows(input); model::has_errors(problems)) {
        throw model::InputError(std::move(problems));
    }
    std::vector<std::string> much_changed;
    db::Transaction transaction(connection);
    lock_until_commit(connection, {"import", network});
    for (const model::Table& table : input.tables()) {
        const std::string_view name = table.spec().name;
        const std::size_t deleted =
            connection.query(fmt::format("DELETE FROM entrepot.{} WHERE network = $1", name), {network})
                .affected_rows();
        if (!table.empty()) copy_input_table(connection, network, table);
        if (deleted + table.size() >= rows_worth_tidying) much_changed.emplace_back(name);
    }
    connection.query("DELETE FROM entrepot.import_problems WHERE network = $1", {network});
    copy_problems(connection, "entrepot.import_problems", {{"network", network}}, warnings);
    copy_problems(connection, "entrepot.import_problems", {{"network", network}, {"is_note", true}}, notes,
                  warnings.size());
    transaction.commit();
    tidy_tables(connection, much_changed);
}

std::vector<model::Problem> load_import_warnings(db::Connection& connection, const std::string& network) {
    return problems_in(connection.query(
        "SELECT * FROM entrepot.import_problems WHERE network = $1 AND NOT is_note ORDER BY problem_number",
        {network}));
}

model::Input load_input(db::Connection& connection, const std::string& network) {
    model::Input input;
    read_in_snapshot(connection, {network}, [&] {
        for (const auto& [name, table] : find_source_tables(connection, {network}))
            input[name] = table.read(connection);
    });
    return input;
}

bool has_sites(db::Connection& connection, const std::string& network) {
    return !connection.query("SELECT 1 FROM entrepot.sites WHERE network = $1 LIMIT 1", {network}).empty();
}

std::vector<std::string> list_networks(db::Connection& connection) {
    std::vector<std::string> names;
    for (const db::Row& row : connection.query("SELECT DISTINCT network FROM entrepot.sites ORDER BY 1")) {
        names.push_back(row[0].string());
    }
    return names;
}

}  // namespace entrepot::etl
