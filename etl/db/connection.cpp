#include "etl/db/connection.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <libpq-fe.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <stdexcept>
#include <utility>

#include "etl/db/pooler.hpp"

namespace entrepot::etl::db {
namespace {

// The order of day and month stays the user's. Poolers keep this one setting apart for each client.
constexpr const char* iso_dates = "SET DateStyle = ISO";

constexpr const char* session_settings = R"(
    SET extra_float_digits = 3;
    SET client_min_messages = error;
    SET default_transaction_isolation = 'read committed';
    SET jit = off;
    SET tcp_keepalives_idle = 60;
    SET tcp_keepalives_interval = 10)";

// This lets the server notice a killed client during a long statement, and so free its locks.
constexpr const char* check_for_killed_client =
    "SELECT set_config(name, '200', false) FROM pg_settings WHERE name = 'client_connection_check_interval'";

std::string one_line(std::string_view message) {
    if (message.starts_with("ERROR:")) message.remove_prefix(6);
    message = message.substr(0, message.find("\nLINE "));
    std::string line;
    for (const char letter : message) {
        const bool space = letter == '\n' || letter == '\t' || letter == ' ';
        if (!space || (!line.empty() && line.back() != ' ')) line += space ? ' ' : letter;
    }
    if (line.ends_with(' ')) line.pop_back();
    return line;
}

ColumnType type_of(Oid type) {
    constexpr Oid boolean = 16;
    constexpr std::array<Oid, 6> numbers{20, 21, 23, 700, 701, 1700};  // the integers, the floats, numeric
    if (type == boolean) return ColumnType::boolean;
    return std::find(numbers.begin(), numbers.end(), type) == numbers.end() ? ColumnType::text : ColumnType::number;
}

using Reply = std::unique_ptr<PGresult, decltype(&PQclear)>;

Result copy_of(const Reply& reply) {
    PGresult* result = reply.get();
    const int rows = PQntuples(result);
    const int columns = PQnfields(result);
    ResultData data;
    data.rows = rows;
    data.affected_rows = std::strtoull(PQcmdTuples(result), nullptr, 10);
    for (int column = 0; column < columns; ++column) {
        data.names.emplace_back(PQfname(result, column));
        data.types.push_back(type_of(PQftype(result, column)));
    }
    data.cells.reserve(data.rows * columns);
    for (int row = 0; row < rows; ++row) {
        for (int column = 0; column < columns; ++column) {
            const int length = PQgetlength(result, row, column);
            data.cells.push_back({data.text.size(), PQgetisnull(result, row, column) != 0 ? -1 : length});
            data.text.append(PQgetvalue(result, row, column), length);
        }
    }
    return Result(std::move(data));
}

// libpq would cut the text short there.
void refuse_nul(const std::string& text) {
    if (text.find('\0') != std::string::npos) throw UsageError("PostgreSQL cannot store text with a NUL character");
}

}  // namespace

struct Connection::Session {
    explicit Session(const std::string& conninfo) : handle(PQconnectdb(conninfo.c_str()), PQfinish) {
        if (!is_open()) throw ConnectionLost("cannot reach the database: " + one_line(PQerrorMessage(handle.get())));
        PQsetNoticeProcessor(
            handle.get(), [](void*, const char*) {}, nullptr);
        cancel_key.reset(PQgetCancel(handle.get()));
    }

    ~Session() {
        if (pooling == Pooling::none || !is_open()) return;
        for (const std::string& statement : undoing) PQclear(PQexec(handle.get(), statement.c_str()));
    }

    [[nodiscard]] bool is_open() const { return PQstatus(handle.get()) == CONNECTION_OK; }

    /// The handle, for a call that needs the server.
    [[nodiscard]] PGconn* server() const {
        if (!is_open()) throw ConnectionLost("lost the database connection");
        return handle.get();
    }

    /// Throws for a call that failed. A failure inside libpq has no result, or one with no SQLSTATE.
    [[noreturn]] void fail(const PGresult* result = nullptr) const {
        const std::string why = one_line(result ? PQresultErrorMessage(result) : PQerrorMessage(handle.get()));
        const char* field = PQresultErrorField(result, PG_DIAG_SQLSTATE);
        const std::string state = field ? field : "";
        // These are the classes for a broken connection, and for a server that is ending the session.
        if (!is_open() || state.starts_with("08") || state.starts_with("57P")) {
            throw ConnectionLost("lost the database connection: " + why);
        }
        throw SqlError(why, state);
    }

    /// Takes over a result from libpq, and throws if it is an error.
    Reply checked(PGresult* result) const {
        Reply reply(result, PQclear);
        const ExecStatusType status = PQresultStatus(result);
        if (status == PGRES_FATAL_ERROR || status == PGRES_BAD_RESPONSE) fail(result);
        return reply;
    }

    Reply execute(const std::string& script) const { return checked(PQexec(server(), script.c_str())); }

    /// Ends a COPY and gives the server's answer, or null if the end could not be sent.
    /// With a reason, the server discards the rows.
    [[nodiscard]] PGresult* end_copy(const char* reason) const {
        if (PQputCopyEnd(handle.get(), reason) != 1) return nullptr;
        PGresult* answer = PQgetResult(handle.get());
        while (PGresult* further = PQgetResult(handle.get())) PQclear(further);
        return answer;
    }

    std::unique_ptr<PGconn, decltype(&PQfinish)> handle;
    /// Made beforehand, because only one thread may use the handle.
    std::unique_ptr<PGcancel, decltype(&PQfreeCancel)> cancel_key{nullptr, PQfreeCancel};
    bool in_transaction = false;
    Pooling pooling = Pooling::none;
    std::string users_settings;  ///< statements that bring them back for one transaction
    std::vector<std::string> undoing;
};

Connection::Connection(const std::string& conninfo) : session_(std::make_unique<Session>(conninfo)) {
    session_->pooling = detect_pooling(session_->server(), conninfo);
    const Row found = query("SELECT current_setting('DateStyle'), current_setting('extra_float_digits')")[0];
    session_->users_settings = fmt::format("SET LOCAL DateStyle = {}; SET LOCAL extra_float_digits = {}",
                                           quote_text(found[0].text()), quote_text(found[1].text()));
    execute(iso_dates);
    if (shares_session()) return;  // the settings would go to other clients
    execute(session_settings);
    try {
        execute(check_for_killed_client);
    } catch (const SqlError&) {
        // A server on Windows refuses it. There, a killed client keeps its locks until its statement ends.
    }
}

Connection::Connection(Connection&& other) noexcept = default;
Connection& Connection::operator=(Connection&& other) noexcept = default;
Connection::~Connection() = default;

Result Connection::query(const std::string& sql, const std::vector<Value>& parameters) {
    std::vector<const char*> texts;
    for (const Value& parameter : parameters) {
        const std::optional<std::string>& text = parameter.text();
        if (text) refuse_nul(*text);
        texts.push_back(text ? text->c_str() : nullptr);
    }
    return copy_of(session_->checked(PQexecParams(session_->server(), sql.c_str(), static_cast<int>(texts.size()),
                                                  nullptr, texts.data(), nullptr, nullptr, 0)));
}

Result Connection::execute(const std::string& script) {
    return copy_of(session_->execute(script));
}

void Connection::use_users_settings() {
    execute(session_->users_settings);
}

bool Connection::transaction_has_failed() const {
    return PQtransactionStatus(session_->handle.get()) == PQTRANS_INERROR;
}

bool Connection::shares_session() const {
    return session_->pooling == Pooling::transaction;
}

void Connection::undo_at_close(std::string statement) {
    session_->undoing.push_back(std::move(statement));
}

void Connection::cancel() noexcept {
    // If this fails the server is out of reach, which the statement's own thread will find.
    std::array<char, 256> error{};
    PQcancel(session_->cancel_key.get(), error.data(), error.size());
}

Transaction::Transaction(Connection& connection, Mode mode) : connection_(connection) {
    Connection::Session& session = *connection.session_;
    if (session.in_transaction) throw std::logic_error("transactions do not nest");
    session.execute(fmt::format("BEGIN ISOLATION LEVEL {}{}",
                                mode == Mode::snapshot ? "REPEATABLE READ, READ ONLY" : "READ COMMITTED",
                                connection.shares_session() ? "; SET LOCAL extra_float_digits = 3" : ""));
    session.in_transaction = true;
}

Transaction::~Transaction() {
    if (!open_) return;
    Connection::Session& session = *connection_.session_;
    session.in_transaction = false;
    // This fails only if the session has ended, which rolls back too.
    PQclear(PQexec(session.handle.get(), "ROLLBACK"));
}

void Transaction::commit() {
    Connection::Session& session = *connection_.session_;
    open_ = false;
    session.in_transaction = false;
    const Reply reply = session.execute("COMMIT");
    // After a failed statement, the server answers COMMIT by rolling back, and reports no error.
    if (std::string_view(PQcmdStatus(reply.get())) == "ROLLBACK") {
        throw SqlError("the transaction was rolled back, because a statement in it failed", "25P02");
    }
}

CopyWriter::CopyWriter(Connection& connection, const std::string& table, const std::vector<std::string>& columns)
    : connection_(connection) {
    if (!connection.session_->in_transaction) throw std::logic_error("COPY needs a transaction");
    connection.session_->execute(fmt::format("COPY {} ({}) FROM STDIN", table, fmt::join(columns, ", ")));
}

CopyWriter::~CopyWriter() {
    if (open_) PQclear(connection_.session_->end_copy("the rows were not finished"));
}

void CopyWriter::add_row(std::span<const Value> values) {
    line_.clear();
    for (const Value& value : values) {
        if (const std::optional<std::string>& text = value.text()) {
            append_copy_field(line_, *text);
        } else {
            line_ += copy_null;
        }
        line_ += '\t';
    }
    line_.back() = '\n';
    refuse_nul(line_);
    const Connection::Session& session = *connection_.session_;
    if (PQputCopyData(session.server(), line_.data(), static_cast<int>(line_.size())) != 1) session.fail();
}

void CopyWriter::finish() {
    if (!std::exchange(open_, false)) return;
    connection_.session_->checked(connection_.session_->end_copy(nullptr));
}

}  // namespace entrepot::etl::db
