#pragma once

#include <optional>

#include "etl/db/cluster.hpp"

namespace entrepot::etl::db {

/// A share in the private PostgreSQL of a home folder. Any number of processes may hold one. The server starts with
/// the first and stops after the last, even if that one is killed.
class PrivateServer {
public:
    explicit PrivateServer(const std::filesystem::path& home);
    PrivateServer(const PrivateServer&) = delete;
    PrivateServer& operator=(const PrivateServer&) = delete;
    ~PrivateServer();

    /// Returns once the server accepts connections, starting it if need be. Throws ConnectionLost.
    void ensure_running();

    [[nodiscard]] ConnectionOptions connection_options() const { return cluster_->connection_options(); }
    [[nodiscard]] const std::filesystem::path& home() const { return home_; }

private:
    void start_keeper() const;

    std::filesystem::path home_;
    Descriptor locks_;
    std::optional<Cluster> cluster_;
};

/// ENTREPOT_HOME, or else ~/.local/share/entrepot.
[[nodiscard]] std::filesystem::path default_home();

}  // namespace entrepot::etl::db
