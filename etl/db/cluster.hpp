#pragma once

#include <filesystem>

#include "etl/db/conninfo.hpp"
#include "support/process.hpp"

namespace entrepot::etl::db {

/// The files of a private PostgreSQL in HOME/data, and how to run a server on them. It listens only on a Unix socket
/// in that folder, which no other user can enter. The caller makes sure that only one process at a time uses these.
class Cluster {
public:
    /// Creates the files if they are not there. Root gives them to the account postgres, or else nobody.
    explicit Cluster(const std::filesystem::path& home);

    /// Starts a server that is no child of this process. It inherits one descriptor, and keeps that open until its last
    /// process has ended.
    void start(int inherited) const;

    /// For this process and, while it lives, its children.
    [[nodiscard]] ConnectionOptions connection_options() const;

    /// The message for a server that did not start: that its version is the wrong one, or else the end of its log.
    [[nodiscard]] std::string why_not_started() const;

private:
    [[nodiscard]] std::string log_tail() const;
    void create() const;
    [[nodiscard]] Process launch(const std::string& program, const std::filesystem::path& folder,
                                 std::vector<std::string> arguments, int inherited) const;

    std::filesystem::path home_;
    std::filesystem::path data_;
    Descriptor data_folder_;
};

/// Asks the server of a home to roll back, write out its data and end. It does not wait.
void request_shutdown(const std::filesystem::path& home);

}  // namespace entrepot::etl::db
