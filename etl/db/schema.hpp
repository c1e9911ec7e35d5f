#pragma once

#include "etl/db/database.hpp"

namespace entrepot::etl {

struct SchemaChange {
    int from_version = 0;  ///< 0 if there was no schema
    int to_version = 0;
};

/// Creates or upgrades the schema in one transaction, and gives the roles their rights to what is new.
/// If it is up to date this only reads, so any user may call it. Throws Error if it is newer than this binary.
SchemaChange migrate(db::Connection& connection);

/// Makes the roles if this user may, and gives those that exist their rights. Returns the ones that are missing.
std::vector<std::string> set_up_roles(db::Connection& connection);

/// Throws Error, saying what to do, unless the schema is the version that this binary was built for.
void require_schema(db::Connection& connection);

/// A session on a schema that is ready for use. The private database is migrated without asking; no other is.
[[nodiscard]] db::Connection open_schema(db::Database& database);

/// Vacuums and analyses those of the tables that this user owns, outside any transaction. The private server does not
/// run for long enough to do so by itself.
void tidy_tables(db::Connection& connection, const std::vector<std::string>& tables);

}  // namespace entrepot::etl
