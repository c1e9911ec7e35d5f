#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace entrepot::etl::db {

/// libpq's connection options, by keyword.
using ConnectionOptions = std::map<std::string, std::string>;

/// Reads keyword=value pairs, a postgresql:// URI, or a bare database name.
/// Throws UsageError, whose message never quotes the text, as it may hold a password.
[[nodiscard]] ConnectionOptions parse_conninfo(const std::string& conninfo);

[[nodiscard]] std::string format_conninfo(const ConnectionOptions& options);

/// Whether a word of a command line looks as if it holds a password.
[[nodiscard]] bool may_hold_password(std::string_view word);

/// A PG* variable that is set, and the option that undoes it.
struct ConnectionVariable {
    std::string name;
    std::string keyword;
    std::string default_value;
};

/// Those of libpq's variables in the environment that say where a server is, or how to trust it and log in.
[[nodiscard]] std::vector<ConnectionVariable> variables_about_servers();

/// Whether a server answers there and accepts connections.
[[nodiscard]] bool accepts_connections(const ConnectionOptions& options);

}  // namespace entrepot::etl::db
