#pragma once

#include <atomic>
#include <nlohmann/json_fwd.hpp>

#include "etl/db/database.hpp"
#include "model/input/problem.hpp"
#include "support/deadline.hpp"

namespace entrepot::cli {

/// What every command shares: the global flags, the database and the terminal.
/// Results go to standard output; progress, warnings and errors go to standard error.
class Context {
public:
    std::string conninfo;  ///< --db, which may hold a password
    bool quiet = false;
    bool json = false;
    ExitCode exit_code = ExitCode::success;
    Deadline clock;  ///< runs from the start of the command

    /// Opened on first use. From then on a child process that runs entrepot finds the same database by itself.
    [[nodiscard]] etl::db::Database& database();
    /// A session on a schema that is ready for use.
    [[nodiscard]] etl::db::Connection connect();

    /// A line of the result for people. Nothing with --quiet or --json.
    void say(std::string_view text) const;
    /// The result for scripts, on one line. Nothing without --json.
    void say_json(const nlohmann::ordered_json& result) const;
    /// A line of progress. Nothing with --quiet.
    void note(std::string_view text) const;
    /// Errors and warnings; with --quiet, only the warnings that may have changed the plan. Like warnings are grouped,
    /// and a long list is cut short, with a hint of where the rest is.
    void report(const std::vector<model::Problem>& problems, std::string_view where_the_rest_is = "") const;
    /// Prints why the command failed, whatever the flags, and sets the exit code.
    void fail(ExitCode code, std::string_view message);

private:
    std::unique_ptr<etl::db::Database> database_;
};

/// "3 warnings, of which 1 may affect the plan".
[[nodiscard]] std::string count_warnings(const std::vector<model::Problem>& warnings);

[[nodiscard]] nlohmann::ordered_json text_or_null(const std::string& text);
/// What --json prints for a command that ends in an exception.
[[nodiscard]] nlohmann::ordered_json failure_json(const std::exception& error);
[[nodiscard]] nlohmann::ordered_json to_json(const std::vector<model::Problem>& problems);

/// Writes to standard error whatever the flags, and leaves the exit code alone.
void alert(std::string_view message);

/// From now on SIGTERM and SIGINT set this flag and do not end the process. A second Ctrl-C does end it.
const std::atomic<bool>& catch_stop_signals();

}  // namespace entrepot::cli
