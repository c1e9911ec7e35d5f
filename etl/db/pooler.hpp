#pragma once

#include <libpq-fe.h>

#include <cstdint>
#include <string>

namespace entrepot::etl::db {

/// What stands between a client and the server.
enum class Pooling : std::uint8_t {
    none,
    session,     ///< the server's session is ours while we are connected, and lives on afterwards
    transaction  ///< each transaction may get another session, which other clients get too
};

/// Behind a pooler this opens a second connection for a moment. A busy pooler in transaction mode can pass for one in
/// session mode by chance, but never the other way round.
[[nodiscard]] Pooling detect_pooling(PGconn* connection, const std::string& conninfo);

}  // namespace entrepot::etl::db
