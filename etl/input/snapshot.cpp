#include "etl/input/snapshot.hpp"

#include <fmt/format.h>

namespace entrepot::etl {
namespace {

constexpr int most_readings = 5;

// Every relation that the transaction has used, however deep in a view or a function, with its row in the snapshot.
constexpr std::string_view used_relations_sql = R"(
    FROM pg_locks l LEFT JOIN pg_class c ON c.oid = l.relation
    WHERE l.pid = pg_backend_pid() AND l.locktype = 'relation')";

/// Runs statements whose failure must not end the transaction, and returns that failure.
std::optional<db::SqlError> failure_of(db::Connection& connection, const std::string& statements) {
    try {
        connection.execute("SAVEPOINT attempt; " + statements + "; RELEASE attempt");
        return std::nullopt;
    } catch (const db::SqlError& error) {
        if (error.state() == db::state::cancelled) throw;
        connection.execute("ROLLBACK TO attempt; RELEASE attempt");
        return error;
    }
}

// To a snapshot from before a TRUNCATE, the table is empty. LOCK takes no snapshot, and it reaches the partitions and
// children of a table, and the tables under a view with the rights of the view's owner.
// Returns false if a loader is in the way. The caller then lets go of all its locks, well within the server's usual
// deadlock_timeout of 1 s, since a deadlock could end the loader.
bool lock_tables(db::Connection& connection, const std::map<std::string_view, SourceTable>& tables) {
    connection.execute("SET LOCAL lock_timeout = '300ms'");
    for (const auto& [name, table] : tables) {
        // Other failures are left to the reading: a materialized view cannot be locked, and yet can be read.
        const auto failure = failure_of(connection, fmt::format("LOCK {} IN ACCESS SHARE MODE", table.relation()));
        if (failure && (failure->state() == db::state::lock_timeout || failure->state() == db::state::deadlock)) {
            return false;
        }
    }
    connection.execute("SET LOCAL lock_timeout TO DEFAULT");
    return true;
}

/// The relations that were made, emptied or rewritten after the snapshot began; empty if there are none.
std::string reloaded_relations(db::Connection& connection) {
    // pg_relation_filenode answers from today's catalog, and pg_class from the snapshot's.
    return connection
        .query(fmt::format("SELECT string_agg(DISTINCT l.relation::regclass::text, ', ') {} AND (c.oid IS NULL OR "
                           "nullif(c.relfilenode, 0) <> pg_relation_filenode(l.relation))",
                           used_relations_sql))
        .value()
        .string();
}

}  // namespace

void read_in_snapshot(db::Connection& connection, const InputSource& source, const std::function<void()>& read) {
    for (int readings = 0;;) {
        const auto tables = find_source_tables(connection, source);
        const db::Transaction snapshot(connection, db::Transaction::Mode::snapshot);
        if (!lock_tables(connection, tables)) continue;
        if (!source.schema.empty()) connection.use_users_settings();
        std::exception_ptr fault;
        try {
            read();
        } catch (const model::InputError&) {
            fault = std::current_exception();  // it may come of a table that only looked empty
        }
        // A failed transaction can be asked nothing, and `read` has an error to show for it.
        const std::string reloaded = connection.transaction_has_failed() ? "" : reloaded_relations(connection);
        if (reloaded.empty()) {
            if (fault) std::rethrow_exception(fault);
            return;
        }
        if (++readings == most_readings) {
            throw Error(fmt::format("the input was reloaded each of the {} times that it was read, last of all {}",
                                    readings, reloaded));
        }
    }
}

std::vector<model::Problem> row_security_warnings(db::Connection& connection, const InputSource& source) {
    if (connection.query(fmt::format("SELECT {} AND c.relrowsecurity", used_relations_sql)).empty()) return {};
    std::vector<model::Problem> warnings;
    for (const auto& [name, table] : find_source_tables(connection, source)) {
        std::vector<std::string> columns;
        for (const model::ColumnSpec& column : table.spec().columns) columns.push_back(table.text_sql(column.name));
        // Whom a policy binds depends on the owners of the views on the way. With it off, the server says so itself.
        const auto failure = failure_of(
            connection,
            fmt::format("SET LOCAL row_security = off; SELECT count(ROW({})) {}; SET LOCAL row_security TO DEFAULT",
                        fmt::join(columns, ", "), table.rows_sql()));
        if (!failure || failure->state() != db::state::no_privilege) continue;
        warnings.push_back(model::doubt(
            {.table = std::string(name),
             .message = "row-level security may hide rows from this role, and the plan leaves out any that it hides. "
                        "Give the role BYPASSRLS, or read through a view whose owner is exempt from the policies"}));
    }
    return warnings;
}

}  // namespace entrepot::etl
