#pragma once

#include <filesystem>
#include <string>

namespace entrepot::etl::db {

/// The path of one of PostgreSQL's programs, or empty. It looks in ENTREPOT_PG_BIN, then in Debian's folders, which
/// are not on cron's PATH, then on PATH. Of Debian's it takes the major version given, or else the newest.
[[nodiscard]] std::filesystem::path find_postgres_program(const std::string& name, const std::string& major = "");

/// The major version that one of those programs gives for itself, such as "15"; empty if it gives none.
[[nodiscard]] std::string major_version_of_program(const std::filesystem::path& program);

}  // namespace entrepot::etl::db
