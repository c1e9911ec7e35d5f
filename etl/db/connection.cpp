// The only file that uses libpqxx. It is written for 6.4, the version in Debian 12.

#include "etl/db/connection.hpp"

#include <algorithm>

// 6.4 has no other way to stop silent reconnects, or to COPY rows whose width is known only at run time.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
#include <pqxx/pqxx>
#include <pqxx/tablewriter>

#ifdef __SANITIZE_ADDRESS__
// libpqxx 6.4 leaks the result of a statement that finds its connection lost.
extern "C" const char* __lsan_default_suppressions() {
    return "leak:libpqxx";
}
extern "C" const char* __lsan_default_options() {
    return "print_suppressions=0";
}
#endif

namespace entrepot::etl::db {
namespace {

// The check interval lets the server notice a killed client during a long statement, and so free its locks.
constexpr const char* session_settings = R"(
    SET extra_float_digits = 3;
    SET DateStyle = 'ISO, YMD';
    SET client_min_messages = error;
    SET default_transaction_isolation = 'read committed';
    SET jit = off;
    SET tcp_keepalives_idle = 60;
    SET tcp_keepalives_interval = 10;
    SELECT set_config(name, '200', false) FROM pg_settings WHERE name = 'client_connection_check_interval')";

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

ColumnType type_of(pqxx::oid type) {
    constexpr pqxx::oid boolean = 16;
    constexpr std::array<pqxx::oid, 6> numbers{20, 21, 23, 700, 701, 1700};  // the integers, the floats, numeric
    if (type == boolean) return ColumnType::boolean;
    return std::find(numbers.begin(), numbers.end(), type) == numbers.end() ? ColumnType::text : ColumnType::number;
}

Result copy_of(const pqxx::result& result) {
    ResultData data;
    data.rows = result.size();
    data.affected_rows = result.affected_rows();
    const pqxx::row::size_type columns = result.columns();
    for (pqxx::row::size_type column = 0; column < columns; ++column) {
        data.names.emplace_back(result.column_name(column));
        data.types.push_back(type_of(result.column_type(column)));
    }
    data.cells.reserve(data.rows * columns);
    for (const auto& row : result) {
        for (pqxx::row::size_type column = 0; column < columns; ++column) {
            const pqxx::field field = row[column];
            data.cells.push_back({data.text.size(), field.is_null() ? -1 : static_cast<std::int32_t>(field.size())});
            data.text.append(field.c_str(), field.size());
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
    explicit Session(const std::string& conninfo) : connection(conninfo), silence(connection) {
        connection.inhibit_reactivation(true);
    }

    /// Calls libpqxx, and turns its exceptions into ours.
    template <class Call>
    auto guarded(const Call& call) {
        const auto lost = [](const std::exception& error) {
            // If the loss came at an earlier statement, libpqxx only says that it may not reconnect.
            const std::string why = one_line(error.what());
            const bool tells_why = why.find("reactivat") == std::string::npos;
            return ConnectionLost("lost the database connection" + (tells_why ? ": " + why : ""));
        };
        try {
            return call();
        } catch (const pqxx::insufficient_privilege& error) {
            throw SqlError(one_line(error.what()), "42501");  // libpqxx leaves this one's state out
        } catch (const pqxx::sql_error& error) {
            const std::string& state = error.sqlstate();
            if (!connection.is_open() || state.starts_with("08") || state.starts_with("57P")) throw lost(error);
            throw SqlError(one_line(error.what()), state);
        } catch (const pqxx::broken_connection& error) {
            throw lost(error);
        } catch (const pqxx::in_doubt_error& error) {
            throw lost(error);
        } catch (const std::exception& error) {
            if (!connection.is_open()) throw lost(error);
            throw;
        }
    }

    template <class Statement>
    Result run(const Statement& statement) {
        return guarded([&] {
            if (transaction) return copy_of(statement(*transaction));
            pqxx::nontransaction alone(connection);
            return copy_of(statement(alone));
        });
    }

    pqxx::connection connection;
    pqxx::quiet_errorhandler silence;
    std::unique_ptr<pqxx::work> transaction;
};

Connection::Connection(const std::string& conninfo) {
    try {
        session_ = std::make_unique<Session>(conninfo);
    } catch (const pqxx::failure& error) {
        throw ConnectionLost("cannot reach the database: " + one_line(error.what()));
    }
    execute(session_settings);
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
    return session_->run(
        [&](pqxx::transaction_base& work) { return work.exec_params(sql, pqxx::prepare::make_dynamic_params(texts)); });
}

Result Connection::execute(const std::string& script) {
    return session_->run([&](pqxx::transaction_base& work) { return work.exec(script); });
}

void Connection::cancel() noexcept {
    try {
        session_->connection.cancel_query();
    } catch (const std::exception&) {
        // The server is out of reach, which the statement's own thread will find.
    }
}

Transaction::Transaction(Connection& connection, Mode mode) : connection_(connection) {
    Connection::Session& session = *connection.session_;
    session.transaction = session.guarded([&] {
        auto work = std::make_unique<pqxx::work>(session.connection);
        if (mode == Mode::snapshot) work->exec("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY");
        return work;
    });
}

Transaction::~Transaction() {
    if (open_) connection_.session_->transaction.reset();
}

void Transaction::commit() {
    open_ = false;
    const std::unique_ptr<pqxx::work> work = std::move(connection_.session_->transaction);
    connection_.session_->guarded([&] { work->commit(); });
}

struct CopyWriter::Stream {
    Stream(pqxx::work& work, const std::string& table, const std::vector<std::string>& columns)
        : writer(work, table, columns.begin(), columns.end()) {}

    pqxx::tablewriter writer;
};

CopyWriter::CopyWriter(Connection& connection, const std::string& table, const std::vector<std::string>& columns)
    : connection_(connection) {
    Connection::Session& session = *connection.session_;
    if (!session.transaction) throw std::logic_error("COPY needs a transaction");
    stream_ = session.guarded([&] { return std::make_unique<Stream>(*session.transaction, table, columns); });
}

CopyWriter::~CopyWriter() = default;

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
    line_.pop_back();
    refuse_nul(line_);
    connection_.session_->guarded([&] { stream_->writer.write_raw_line(line_); });
}

void CopyWriter::finish() {
    connection_.session_->guarded([&] { stream_->writer.complete(); });
}

}  // namespace entrepot::etl::db

#pragma GCC diagnostic pop
