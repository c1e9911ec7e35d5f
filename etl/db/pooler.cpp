#include "etl/db/pooler.hpp"

#include <fmt/core.h>
#include <poll.h>

#include <memory>
#include <optional>
#include <random>

namespace entrepot::etl::db {
namespace {

constexpr const char* read_mark_sql = "SELECT current_setting('entrepot.session_mark', true)";
constexpr int patience_milliseconds = 500;

/// Takes over a result. Nothing if the query failed.
std::optional<std::string> only_value(PGresult* result) {
    const std::unique_ptr<PGresult, decltype(&PQclear)> owned(result, PQclear);
    if (PQresultStatus(result) != PGRES_TUPLES_OK || PQntuples(result) != 1) return std::nullopt;
    return PQgetvalue(result, 0, 0);
}

// A full pool in session mode keeps a further client waiting, so the answer is waited for only briefly.
std::optional<std::string> mark_seen_by_another_client(const std::string& conninfo) {
    const std::unique_ptr<PGconn, decltype(&PQfinish)> other(PQconnectdb(conninfo.c_str()), PQfinish);
    if (PQsendQuery(other.get(), read_mark_sql) != 1) return std::nullopt;
    pollfd answer{.fd = PQsocket(other.get()), .events = POLLIN};
    while (PQisBusy(other.get()) != 0) {
        if (::poll(&answer, 1, patience_milliseconds) != 1 || PQconsumeInput(other.get()) != 1) return std::nullopt;
    }
    return only_value(PQgetResult(other.get()));
}

}  // namespace

Pooling detect_pooling(PGconn* connection, const std::string& conninfo) {
    // A pooler greets its client with a process number of its own making.
    const auto process = only_value(PQexec(connection, "SELECT pg_backend_pid()"));
    if (!process || *process == std::to_string(PQbackendPID(connection))) return Pooling::none;

    // A mark on a session of our own is always there for us, and never for another client.
    std::random_device random;
    const std::string mark = fmt::format("{:x}-{:x}", random(), random());
    const std::string set_mark = fmt::format("SET entrepot.session_mark = '{}'; {}", mark, read_mark_sql);
    if (only_value(PQexec(connection, set_mark.c_str())) != mark) return Pooling::session;
    const auto is_lost = [&] { return only_value(PQexec(connection, read_mark_sql)).value_or(mark) != mark; };
    if (is_lost() || mark_seen_by_another_client(conninfo) == mark) return Pooling::transaction;
    return is_lost() ? Pooling::transaction : Pooling::session;
}

}  // namespace entrepot::etl::db
