#pragma once

#include "tests/support/program.hpp"

namespace entrepot::support {

/// A process's living children, theirs, and so on.
[[nodiscard]] std::vector<pid_t> descendants_of(pid_t ancestor);

/// False for a process that has ended, even if nobody has waited for it yet.
[[nodiscard]] bool is_alive(pid_t process);

/// With spaces between its words.
[[nodiscard]] std::string command_line_of(pid_t process);

/// To files and pipes, by the calls that have returned.
[[nodiscard]] std::size_t bytes_written_by(pid_t process);

/// Waits until a run's log shows a first plan.
[[nodiscard]] bool has_first_plan(Running& run);

/// Makes a launch run as the account nobody if the tests run as root. Otherwise the user is ordinary already.
[[nodiscard]] Launch as_ordinary_user(Launch launch);

/// Lets that user read and write in a folder.
void give_to_ordinary_user(const std::filesystem::path& folder);

}  // namespace entrepot::support
