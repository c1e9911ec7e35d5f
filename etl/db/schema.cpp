#include "etl/db/schema.hpp"

#include <fmt/core.h>

#include "embedded/migrations.hpp"
#include "embedded/sql_scripts.hpp"
#include "etl/db/locks.hpp"
#include "support/version.hpp"

namespace entrepot::etl {
namespace {

constexpr const char* create_migrations_table = R"(
    CREATE TABLE entrepot.schema_migrations (
        version integer PRIMARY KEY,
        name text NOT NULL,
        applied_at timestamptz NOT NULL DEFAULT now()
    );
    COMMENT ON TABLE entrepot.schema_migrations IS 'The migrations that entrepot init has applied.';
    COMMENT ON COLUMN entrepot.schema_migrations.version IS 'Number of the migration.';
    COMMENT ON COLUMN entrepot.schema_migrations.name IS 'Its file in sql/migrations.';
    COMMENT ON COLUMN entrepot.schema_migrations.applied_at IS 'When it was applied.')";

int version_of(const EmbeddedFile& migration) {
    return std::stoi(std::string(migration.name));
}

int newest_version() {
    return version_of(embedded::migrations().back());
}

// Reads the catalog as a table: to_regclass could answer from a cache that is older than the lock we waited for.
int stored_version(db::Connection& connection) {
    if (connection.query("SELECT FROM pg_tables WHERE schemaname = 'entrepot' AND tablename = 'schema_migrations'")
            .empty()) {
        return 0;
    }
    const auto stored =
        connection.query("SELECT coalesce(max(version), 0) FROM entrepot.schema_migrations").value().integer();
    if (stored > newest_version()) {
        throw Error(
            fmt::format("the database's schema is version {}, which is newer than this entrepot {} knows (version {}). "
                        "Upgrade entrepot; nothing was changed",
                        stored, version(), newest_version()));
    }
    return static_cast<int>(stored);
}

void grant_rights(db::Connection& connection) {
    connection.execute(std::string(content_of(embedded::sql_scripts(), "roles.sql")));
}

void create_schema(db::Connection& connection) {
    // IF NOT EXISTS would need the right to create schemas, which the owner of a ready-made one may lack.
    if (connection.query("SELECT FROM pg_namespace WHERE nspname = 'entrepot'").empty()) {
        connection.execute("CREATE SCHEMA entrepot; COMMENT ON SCHEMA entrepot IS 'Supply networks and their plans.'");
    }
    connection.execute(create_migrations_table);
}

}  // namespace

SchemaChange migrate(db::Connection& connection) {
    if (stored_version(connection) == newest_version()) return {newest_version(), newest_version()};

    db::Transaction transaction(connection);
    lock_until_commit(connection, {"schema"});
    const int stored = stored_version(connection);
    if (stored == 0) create_schema(connection);
    for (const EmbeddedFile& migration : embedded::migrations()) {
        if (version_of(migration) <= stored) continue;
        connection.execute(std::string(migration.content));
        connection.query("INSERT INTO entrepot.schema_migrations (version, name) VALUES ($1, $2)",
                         {version_of(migration), migration.name});
    }
    grant_rights(connection);
    transaction.commit();
    return {stored, newest_version()};
}

std::vector<std::string> set_up_roles(db::Connection& connection) {
    db::Transaction transaction(connection);
    lock_until_commit(connection, {"schema"});
    grant_rights(connection);
    std::vector<std::string> missing;
    for (const char* role : {"entrepot_reader", "entrepot_editor", "entrepot_runner"}) {
        if (connection.query("SELECT FROM pg_roles WHERE rolname = $1", {role}).empty()) missing.emplace_back(role);
    }
    transaction.commit();
    return missing;
}

void require_schema(db::Connection& connection) {
    const int stored = stored_version(connection);
    if (stored == 0) throw Error("this database has no entrepot schema. Create it with: entrepot init");
    if (stored < newest_version()) {
        throw Error(fmt::format(
            "the database's schema is version {}, and this entrepot needs {}. Have its owner run: entrepot init",
            stored, newest_version()));
    }
}

db::Connection open_schema(db::Database& database) {
    db::Connection connection = database.connect();
    if (database.is_private()) {
        migrate(connection);
    } else {
        require_schema(connection);
    }
    return connection;
}

void tidy_tables(db::Connection& connection, const std::vector<std::string>& tables) {
    for (const std::string& table : tables) {
        connection.execute("VACUUM (ANALYZE, SKIP_LOCKED, TRUNCATE false) entrepot." + db::quote_name(table));
    }
}

}  // namespace entrepot::etl
