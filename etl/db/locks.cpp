#include "etl/db/locks.hpp"

#include "support/digest.hpp"

namespace entrepot::etl {

std::int64_t lock_key(const LockName& name) {
    Digest digest;
    digest.add("entrepot");
    for (const std::string_view part : name) digest.add(part);
    return std::stoll(digest.finish().substr(0, 15), nullptr, 16);
}

void lock_until_commit(db::Connection& connection, const LockName& name, LockMode mode) {
    connection.query(
        mode == LockMode::shared ? "SELECT pg_advisory_xact_lock_shared($1)" : "SELECT pg_advisory_xact_lock($1)",
        {lock_key(name)});
}

void lock_session(db::Connection& connection, const LockName& name) {
    connection.query("SELECT pg_advisory_lock($1)", {lock_key(name)});
}

bool try_lock_session(db::Connection& connection, const LockName& name) {
    return connection.query("SELECT pg_try_advisory_lock($1)", {lock_key(name)}).value().boolean();
}

std::optional<std::int64_t> lock_holder(db::Connection& connection, const LockName& name) {
    constexpr const char* sql = R"(
        SELECT min(pid) FROM pg_locks l JOIN pg_database d ON d.oid = l.database
        WHERE locktype = 'advisory' AND granted AND objsubid = 1 AND datname = current_database()
          AND (classid::bigint << 32 | objid::bigint) = $1)";
    return connection.query(sql, {lock_key(name)}).value().optional_integer();
}

}  // namespace entrepot::etl
