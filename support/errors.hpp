#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace entrepot {

enum class ExitCode : std::uint8_t {
    success = 0,
    failed = 1,
    invalid = 2,
    infeasible = 3,
    no_plan = 4,
    database_unreachable = 5,
    already_running = 6,
    stale_plan = 7
};

/// A failure whose message is meant for the user. main prints it and exits with its code.
class Error : public std::runtime_error {
public:
    explicit Error(const std::string& message, ExitCode code = ExitCode::failed)
        : std::runtime_error(message), code_(code) {}

    [[nodiscard]] ExitCode code() const { return code_; }

private:
    ExitCode code_;
};

/// Flags or arguments that make no sense, or that name nothing.
class UsageError : public Error {
public:
    explicit UsageError(const std::string& message) : Error(message, ExitCode::invalid) {}
};

[[nodiscard]] inline ExitCode exit_code_of(const std::exception& error) {
    const auto* known = dynamic_cast<const Error*>(&error);
    return known == nullptr ? ExitCode::failed : known->code();
}

[[nodiscard]] inline std::string message_of(const std::exception& error) {
    return dynamic_cast<const std::bad_alloc*>(&error) == nullptr ? error.what() : "ran out of memory";
}

}  // namespace entrepot
