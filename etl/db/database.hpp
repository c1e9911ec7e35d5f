#pragma once

#include <memory>

#include "etl/db/connection.hpp"
#include "etl/db/conninfo.hpp"

namespace entrepot::etl::db {

class PrivateServer;

/// The database in use: the connection string given, else ENTREPOT_DB, else libpq's own variables, else the private
/// server, which then runs for as long as this object lives. It must outlive its connections.
class Database {
public:
    explicit Database(const std::string& conninfo = "");
    Database(const Database&) = delete;
    Database& operator=(const Database&) = delete;
    ~Database();

    /// A new session. It does not look at the schema: see etl::open_schema. Throws ConnectionLost.
    [[nodiscard]] Connection connect();

    [[nodiscard]] bool is_private() const { return server_ != nullptr; }

    /// Only what the user chose, or what reaches the private server. It may hold a password.
    [[nodiscard]] const ConnectionOptions& options() const { return options_; }

private:
    ConnectionOptions options_;
    std::unique_ptr<PrivateServer> server_;
};

}  // namespace entrepot::etl::db
