#include "etl/input/recorded.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "etl/db/locks.hpp"
#include "etl/input/order_days.hpp"
#include "model/input/period_rows.hpp"
#include "support/digest.hpp"

namespace entrepot::etl {
namespace {

constexpr std::string_view history_table = "order_days";

// Columns that are all blank are left out, so a fingerprint outlives the addition of a column to the catalog.
std::vector<std::size_t> columns_in_use(const model::Table& table) {
    std::vector<std::size_t> used;
    for (std::size_t column = 0; column < table.spec().columns.size(); ++column) {
        std::size_t row = 0;
        while (row < table.size() && table.cell(row, column).empty()) ++row;
        if (row < table.size() || column == 0) used.push_back(column);
    }
    return used;
}

std::string sorted_lines(const model::Table& table, const std::vector<std::size_t>& columns) {
    std::vector<std::string> lines(table.size());
    for (std::size_t row = 0; row < table.size(); ++row) {
        for (const std::size_t column : columns) {
            const std::string_view text = table.cell(row, column);
            if (text.empty()) lines[row] += db::copy_null;
            db::append_copy_field(lines[row], text);
            lines[row] += column == columns.back() ? '\n' : '\t';
        }
    }
    std::sort(lines.begin(), lines.end());
    std::string content;
    for (const std::string& line : lines) content += line;
    return content;
}

model::Table changes_that_periods_use(const model::Input& input) {
    const model::Table& changes = input["scenario_changes"];
    model::Table used(changes.spec());
    for (std::size_t row = 0; row < changes.size(); ++row) {
        if (!model::is_scenario_of_a_period(input["periods"], changes.cell(row, "scenario"))) continue;
        const std::size_t added = used.add_row();
        for (std::size_t column = 0; column < changes.spec().columns.size(); ++column)
            used.set(added, column, changes.cell(row, column));
    }
    return used;
}

std::string history_lines(const model::policy::History& history) {
    std::string content;
    for (const model::policy::DemandHistory& lines : history.demands) {
        db::append_copy_field(content, lines.customer);
        content += '\t';
        db::append_copy_field(content, lines.product);
        content += fmt::format("\t{}\t{}\n", history.days, days_text(lines.days));
    }
    return content;
}

std::vector<std::string> take_recorded_row(std::string_view& content) {
    const std::string_view line = content.substr(0, content.find('\n'));
    content.remove_prefix(std::min(content.size(), line.size() + 1));
    return db::split_copy_line(line);
}

void read_recorded_table(std::string names, std::string_view content, model::Table& table) {
    std::replace(names.begin(), names.end(), ',', '\t');
    const std::vector<std::string> columns = db::split_copy_line(names);
    while (!content.empty()) {
        const std::vector<std::string> fields = take_recorded_row(content);
        const std::size_t row = table.add_row();
        for (std::size_t index = 0; index < columns.size(); ++index) table.set(row, columns[index], fields.at(index));
    }
}

}  // namespace

RecordedInput::RecordedInput(const model::Input& input, const model::policy::History& history) {
    const model::Table changes = changes_that_periods_use(input);
    for (const model::Table& given : input.tables()) {
        const model::Table& table = &given.spec() == &changes.spec() ? changes : given;
        if (table.empty()) continue;
        const std::vector<std::size_t> columns = columns_in_use(table);
        std::vector<std::string_view> names;
        names.reserve(columns.size());
        for (const std::size_t column : columns) names.push_back(table.spec().columns[column].name);

        tables_.push_back(
            {table.spec().name, fmt::format("{}", fmt::join(names, ",")), table.size(), sorted_lines(table, columns)});
    }
    if (!history.empty()) {
        tables_.push_back({history_table, "customer,product,window_days,units_by_day", history.demands.size(),
                           history_lines(history)});
    }
    Digest whole;
    for (TableText& text : tables_) {
        Digest digest;
        digest.add(text.name);
        digest.add(text.columns);
        digest.add(text.content);
        text.digest = digest.finish();
        whole.add(text.digest);
    }
    fingerprint_ = whole.finish();
}

// Tables go in the catalog's order, so two runs that store the same ones cannot deadlock.
void RecordedInput::store(db::Transaction& transaction) const {
    db::Connection& connection = transaction.connection();
    lock_until_commit(connection, {"recordings"}, LockMode::shared);
    if (!connection.query("SELECT FROM entrepot.recorded_inputs WHERE fingerprint = $1", {fingerprint_}).empty())
        return;
    for (const TableText& table : tables_) {
        if (connection.query("SELECT FROM entrepot.recorded_tables WHERE digest = $1", {table.digest}).empty()) {
            connection.query(
                R"(INSERT INTO entrepot.recorded_tables (digest, table_name, column_names, row_count, content)
                                VALUES ($1, $2, $3, $4, $5) ON CONFLICT DO NOTHING)",
                {table.digest, table.name, table.columns, table.rows, table.content});
        }
        connection.query(
            "INSERT INTO entrepot.recorded_inputs (fingerprint, digest) VALUES ($1, $2) ON CONFLICT DO NOTHING",
            {fingerprint_, table.digest});
    }
}

model::Input load_recorded_input(db::Connection& connection, const std::string& fingerprint) {
    const db::Result tables = connection.query(
        R"(SELECT table_name, column_names, content
           FROM entrepot.recorded_inputs JOIN entrepot.recorded_tables USING (digest)
           WHERE fingerprint = $1 AND table_name <> $2)",
        {fingerprint, history_table});
    if (tables.empty()) throw Error("the run's input is not recorded");
    model::Input input;
    for (const db::Row& table : tables) read_recorded_table(table[1].string(), table[2].text(), input[table[0].text()]);
    return input;
}

model::policy::History load_recorded_history(db::Connection& connection, const std::string& fingerprint) {
    model::policy::History history;
    for (const db::Row& table : connection.query(
             R"(SELECT content FROM entrepot.recorded_inputs JOIN entrepot.recorded_tables USING (digest)
                WHERE fingerprint = $1 AND table_name = $2)",
             {fingerprint, history_table})) {
        for (std::string_view content = table[0].text(); !content.empty();) {
            const std::vector<std::string> fields = take_recorded_row(content);
            history.days = std::stoi(fields.at(2));
            history.demands.push_back({fields.at(0), fields.at(1), parse_days(fields.at(3))});
        }
    }
    return history;
}

void remove_unused_recordings(db::Transaction& transaction) {
    lock_until_commit(transaction.connection(), {"recordings"});
    transaction.connection().execute(R"(
        DELETE FROM entrepot.recorded_inputs i
        WHERE NOT EXISTS (SELECT FROM entrepot.runs r WHERE r.input_fingerprint = i.fingerprint);
        DELETE FROM entrepot.recorded_tables t
        WHERE NOT EXISTS (SELECT FROM entrepot.recorded_inputs i WHERE i.digest = t.digest))");
}

}  // namespace entrepot::etl
