#pragma once

#include <initializer_list>
#include <memory>
#include <span>

#include "etl/db/result.hpp"
#include "etl/db/value.hpp"
#include "support/errors.hpp"

namespace entrepot::etl::db {

/// The server cannot be reached, or the session has ended and its locks with it. A commit may or may not have happened.
class ConnectionLost : public Error {
public:
    explicit ConnectionLost(const std::string& message) : Error(message, ExitCode::database_unreachable) {}
};

/// The values of SqlError::state that callers act on.
namespace state {
inline constexpr std::string_view deadlock = "40P01";
inline constexpr std::string_view no_privilege = "42501";
inline constexpr std::string_view lock_timeout = "55P03";
inline constexpr std::string_view cancelled = "57014";
}  // namespace state

/// The server refused a statement.
class SqlError : public Error {
public:
    SqlError(const std::string& message, std::string state) : Error(message), state_(std::move(state)) {}

    /// The five-character SQLSTATE.
    [[nodiscard]] const std::string& state() const { return state_; }

private:
    std::string state_;
};

/// One session, in UTF-8 with ISO dates and exact floats. It never reconnects by itself.
/// A statement belongs to the open Transaction if there is one, and else commits alone.
class Connection {
public:
    explicit Connection(const std::string& conninfo);
    Connection(Connection&& other) noexcept;
    Connection& operator=(Connection&& other) noexcept;
    ~Connection();

    /// One statement, whose $1, $2... are the parameters.
    Result query(const std::string& sql, const std::vector<Value>& parameters = {});
    /// Any number of statements. The result is the last one's.
    Result execute(const std::string& script);

    /// For the rest of the transaction, dates and floats turn into text as in the user's own sessions.
    void use_users_settings();
    /// Whether a statement in the open transaction has failed, so that the server takes no more.
    [[nodiscard]] bool transaction_has_failed() const;

    /// Whether a pooler in transaction mode lends the server's session to other clients between our transactions.
    [[nodiscard]] bool shares_session() const;
    /// Behind a pooler the server's session outlives this connection, so the statement is run before it closes.
    void undo_at_close(std::string statement);

    /// Asks the server to stop the current statement. Another thread may call it.
    void cancel() noexcept;

private:
    friend class Transaction;
    friend class CopyWriter;
    struct Session;
    std::unique_ptr<Session> session_;
};

/// Rolls back unless it is committed. Transactions do not nest.
class Transaction {
public:
    enum class Mode : std::uint8_t {
        write,
        snapshot  ///< read only and repeatable read: every query sees the same moment
    };

    explicit Transaction(Connection& connection, Mode mode = Mode::write);
    Transaction(const Transaction&) = delete;
    Transaction& operator=(const Transaction&) = delete;
    ~Transaction();

    void commit();

    [[nodiscard]] Connection& connection() const { return connection_; }

private:
    Connection& connection_;
    bool open_ = true;
};

/// Sends rows to a table by COPY, inside a Transaction. The connection can do nothing else until finish.
class CopyWriter {
public:
    /// The table and columns go into the statement as they are: "entrepot.plan_costs", {"run_id", "component"}.
    CopyWriter(Connection& connection, const std::string& table, const std::vector<std::string>& columns);
    CopyWriter(const CopyWriter&) = delete;
    CopyWriter& operator=(const CopyWriter&) = delete;
    ~CopyWriter();

    void add_row(std::span<const Value> values);
    void add_row(std::initializer_list<Value> values) { add_row(std::span(values.begin(), values.size())); }
    /// Must be called: the server's objections to the rows come from here.
    void finish();

private:
    Connection& connection_;
    std::string line_;
    bool open_ = true;
};

}  // namespace entrepot::etl::db
