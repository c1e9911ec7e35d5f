#pragma once

#include "etl/db/connection.hpp"

namespace entrepot::etl {

/// What an advisory lock guards, such as {"run", network, scenario}.
using LockName = std::vector<std::string_view>;

enum class LockMode : std::uint8_t { exclusive, shared };

/// The lock's key for PostgreSQL's advisory lock functions.
[[nodiscard]] std::int64_t lock_key(const LockName& name);

/// Waits for a lock that the open transaction then holds.
void lock_until_commit(db::Connection& connection, const LockName& name, LockMode mode = LockMode::exclusive);

/// Throws Error behind a pooler in transaction mode, where a session's lock would keep nobody out, and stay behind.
void require_own_session(const db::Connection& connection);

/// Waits for a lock, and holds it until the connection closes. It and try_lock_session require a session of our own.
void lock_session(db::Connection& connection, const LockName& name);

/// Takes a lock until the connection closes, if it is free.
[[nodiscard]] bool try_lock_session(db::Connection& connection, const LockName& name);

/// The server process that holds a lock in this database, if one does.
[[nodiscard]] std::optional<std::int64_t> lock_holder(db::Connection& connection, const LockName& name);

/// A sentence that names the holder of a lock, with a full stop and a space before it; empty if there is none.
[[nodiscard]] std::string describe_holder(db::Connection& connection, const LockName& name);

[[nodiscard]] inline bool is_locked(db::Connection& connection, const LockName& name) {
    return lock_holder(connection, name).has_value();
}

}  // namespace entrepot::etl
