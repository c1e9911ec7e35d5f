#include "etl/db/locks.hpp"

#include <fmt/core.h>

#include "support/digest.hpp"

namespace entrepot::etl {
namespace {

std::string unlock_sql(const LockName& name) {
    return fmt::format("SELECT pg_advisory_unlock({})", lock_key(name));
}

}  // namespace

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

void require_own_session(const db::Connection& connection) {
    if (!connection.shares_session()) return;
    throw Error(
        "the connection goes through a pooler in transaction mode, which cannot hold the lock that keeps two runs "
        "apart. Connect to the server directly, or through a pool in session mode (pool_mode = session)");
}

void lock_session(db::Connection& connection, const LockName& name) {
    require_own_session(connection);
    // The wait is for a whole run of another command, which a limit meant for queries must not cut short.
    db::Transaction transaction(connection);
    connection.execute("SET LOCAL statement_timeout = 0; SET LOCAL lock_timeout = 0");
    connection.query("SELECT pg_advisory_lock($1)", {lock_key(name)});
    connection.undo_at_close(unlock_sql(name));
    transaction.commit();
}

bool try_lock_session(db::Connection& connection, const LockName& name) {
    require_own_session(connection);
    const bool taken = connection.query("SELECT pg_try_advisory_lock($1)", {lock_key(name)}).value().boolean();
    if (taken) connection.undo_at_close(unlock_sql(name));
    return taken;
}

std::optional<std::int64_t> lock_holder(db::Connection& connection, const LockName& name) {
    constexpr const char* sql = R"(
        SELECT min(pid) FROM pg_locks l JOIN pg_database d ON d.oid = l.database
        WHERE locktype = 'advisory' AND granted AND objsubid = 1 AND datname = current_database()
          AND (classid::bigint << 32 | objid::bigint) = $1)";
    return connection.query(sql, {lock_key(name)}).value().optional_integer();
}

std::string describe_holder(db::Connection& connection, const LockName& name) {
    // What the server does not show of another role's session is NULL, and so is left out.
    const db::Result holder = connection.query(R"(
        SELECT pid, concat_ws(', ', 'role ' || usename, 'application ' || nullif(application_name, ''),
                              'from ' || host(client_addr), state || ' since ' || date_trunc('second', state_change))
        FROM pg_stat_activity WHERE pid = $1)",
                                               {lock_holder(connection, name)});
    if (holder.empty()) return "";
    return fmt::format(
        ". Its lock is held by server process {0} ({1}). If that has outlived its command, as it can behind a pooler, "
        "end it with SELECT pg_terminate_backend({0})",
        holder[0][0].text(), holder[0][1].text());
}

}  // namespace entrepot::etl
