#include "etl/db/database.hpp"

#include <algorithm>
#include <array>

#include "etl/db/private_server.hpp"

namespace entrepot::etl::db {
namespace {

bool libpq_is_configured() {
    constexpr std::array names{"PGHOST", "PGHOSTADDR", "PGSERVICE", "PGDATABASE"};
    return std::any_of(names.begin(), names.end(),
                       [](const char* name) { return !environment_variable(name).empty(); });
}

}  // namespace

Database::Database(const std::string& conninfo) {
    const std::string chosen = conninfo.empty() ? environment_variable("ENTREPOT_DB") : conninfo;
    if (!chosen.empty() || libpq_is_configured()) {
        options_ = parse_conninfo(chosen);
        return;
    }
    try {
        server_ = std::make_unique<PrivateServer>(default_home());
    } catch (const std::runtime_error& error) {
        throw ConnectionLost(error.what());
    }
    options_ = server_->connection_options();
}

Database::~Database() = default;

Connection Database::connect() {
    if (server_ && !accepts_connections(options_)) server_->ensure_running();
    ConnectionOptions options = options_;
    options["client_encoding"] = "UTF8";
    // By default libpq waits for hours on a server that has gone silent.
    options.insert({{"fallback_application_name", "entrepot"},
                    {"keepalives_idle", "20"},
                    {"keepalives_interval", "5"},
                    {"keepalives_count", "3"}});
    if (environment_variable("PGCONNECT_TIMEOUT").empty()) options.emplace("connect_timeout", "10");
    return Connection(format_conninfo(options));
}

}  // namespace entrepot::etl::db
